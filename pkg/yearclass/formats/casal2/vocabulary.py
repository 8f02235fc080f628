"""The Casal2 commands that the import knows, with their types and subcommands."""

from __future__ import annotations

from yearclass.formats.casal.blocks import Block
from yearclass.formats.casal.estimates import PRIORS

HARMLESS = ("report", "assert", "minimiser", "mcmc", "simulate")
"""They choose what Casal2 prints, or tune its algorithms."""

RECRUITMENTS = {
    "recruitment_beverton_holt": "beverton-holt",
    "recruitment_ricker": "ricker",
    "recruitment_constant": "none",
}
MORTALITIES = ("mortality_instantaneous", "mortality_constant_rate")
INDICES = ("biomass", "abundance")
SHAPES = {
    "constant": ("constant", {"height": "c"}),
    "knife_edge": ("knife-edge", {}),
    "all_values": ("values", {}),
    "all_values_bounded": ("values", {}),
    "logistic": ("logistic", {"a50": "a50", "ato95": "ato95"}),
    "inverse_logistic": ("inverse-logistic", {"a50": "a50", "ato95": "ato95"}),
    "logistic_producing": ("logistic-producing", {"a50": "a50", "ato95": "ato95"}),
    "double_normal": ("double-normal", {"peak": "mu", "left": "sigma_l", "right": "sigma_r"}),
    "double_exponential": ("double-exponential", {key: key for key in ("x0", "y0", "y1", "y2")}),
}
"""For each selectivity: our shape, and the subcommand of each number that can be estimated."""
LIKELIHOODS = ("lognormal", "multinomial", "dirichlet_multinomial")

TYPES = {
    "initialisation_phase": ("derived", "iterative"),
    "process": ("ageing", *RECRUITMENTS, *MORTALITIES, "transition_category"),
    "derived_quantity": INDICES,
    "selectivity": tuple(SHAPES),
    "age_length": ("von_bertalanffy", "schnute", "data", "none"),
    "length_weight": ("basic", "none"),
    "catchability": ("free", "nuisance"),
    "observation": (
        *INDICES,
        *("proportions_at_age", "proportions_at_length"),
        *("process_removals_by_age", "process_removals_by_length"),
    ),
    "likelihood": LIKELIHOODS,
    "ageing_error": ("none", "normal", "off_by_one", "data"),
    "estimate": tuple(prior.replace("-", "_") for prior in PRIORS),
    "additional_prior": ("vector_average", "vector_smoothing", "lognormal", "uniform_log"),
    "penalty": ("process",),
    "project": ("constant", "lognormal", "lognormal_empirical", "empirical_sampling"),
}
_SUBCOMMANDS = {
    "model": (
        "(start|final|projection_final)_year|m(in|ax)_age|age_plus|initialisation_phases"
        "|time_steps|length_(bins|plus)|base_weight_units|threads"
    ),
    "categories": "format|names|age_lengths",
    "time_step": "processes",
    "initialisation_phase": "casal_ini?tialisation_switch|years|lambda|convergence_years",
    "process": (
        "categories|proportions|[br]0|age|ssb|ssb_offset|steepness|b0_ini?tialisation_phase"
        "|recruitment_multipliers|standardise_(ycs_)?years|ycs_(values|years)|m|biomass"
        "|time_step_(proportions|ratio)|relative_m_by_age|selectivities|table (catches|method)"
        "|from|to"
    ),
    "derived_quantity": "time_step|categories|selectivities|time_step_proportion(_method)?",
    "selectivity": "[celhv]|alpha|a50|ato95|mu|sigma_[lr]|[xy][012]|length_based|intervals",
    "age_length": (
        "time_step_proportions|distribution|cv_(first|last)|by_length|length_weight|linf|k|t0"
        "|y[12]|tau[12]|a|b|(in|ex)ternal_gaps|time_step_measurements_were_made|table data"
        "|casal_switch|compatibility_option"
    ),
    "length_weight": "units|a|b",
    "catchability": "q|(lower|upper)_bound",
    "observation": (
        "time_step|time_step_proportion|categories|selectivities|catchability|years|obs"
        "|likelihood|error_value|process_errors?|delta|tolerance|table (obs|error_values)"
        "|m(in|ax)_age|plus_group|length_(bins|plus)|ageing_error|method_of_removal|sum_to_one"
        "|mortality_(instantaneous_)?process|(likelihood|error_value)_multiplier"
        "|simulation_likelihood|simulated_data_sum_to_one"
    ),
    "likelihood": "theta",
    "ageing_error": "cv|k|p[12]|table table|tolerance",
    "estimate": "parameter|same|(lower|upper)_bound|estimation_phase|mcmc(_fixed)?|mu|cv|sigma|a|b",
    "additional_prior": "parameter|method|k|multiplier|log_scale|(lower|upper)_bound|r|mu|cv",
    "penalty": "multiplier|log_scale",
    "profile": "parameter|steps|(lower|upper)_bound",
    "project": "parameter|years|multiplier|values|sigma|mean|(start|final)_year",
}
VOCABULARY = {
    **dict.fromkeys(HARMLESS, ".*"),
    **{command: f"type|label|{keys}" for command, keys in _SUBCOMMANDS.items()},
}


def kind(block: Block) -> str:
    """A block's type, which is refused unless the import has it."""
    return block.choice("type", TYPES[block.command])
