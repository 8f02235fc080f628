"""The CASAL commands that the import knows, each with a pattern for its subcommands."""

_ANY = ".*"
_SEX = "(_male|_female)?"
_GROUP = "(all|(fe)?male|((fe)?male_)?(im)?mature)"
_ERRORS = r"years|dist|r|cv|cvs?_\d+|\d+|cv_process_error|do_bootstrap"
_SIGHTING = "step|proportion_mortality|area|all_areas|ogive|mature_only|stock"
_CLASSES = (
    r"at_size|sexed|sum_to_one|plus_group|min_class|max_class|class_mins|ageing_error"
    r"|n|n_\d+|n_process_error"
)
_PENALTY = "label|multiplier|lower_bound|upper_bound"
_SINGLE = (
    "size_based min_age max_age plus_group sex_partition mature_partition n_areas area_names "
    "n_stocks stock_names n_tags n_growthpaths initial current final y_enter standardise_ycs "
    "use_mean_ycs rinitial_is_deviate randomisation_method first_random_year selectivity_names "
    "size_at_age_type size_at_age_years size_at_age_step size_at_age_dist size_at_age_miss "
    "weightless_model estimator q_method"
)

HARMLESS = (
    *("max_iters", "max_evals", "max_iters_intermediate", "max_evals_intermediate", "grad_tol"),
    *("mcmc", "comment", "n_quant", "n_equilibrium"),
)
"""They tune CASAL's algorithms, or serve only features that are refused."""

MODEL = {
    **dict.fromkeys(_SINGLE.split(), ""),
    **dict.fromkeys(HARMLESS, _ANY),
    "annual_cycle": (
        "time_steps|recruitment_(time|areas)|age?ing_time|growth_props|m_props|baranov"
        "|spawning_(time|part_mort|areas|all_areas|ps?|use_total_b)|midmortality_partition"
        "|fishery_(names|times|areas)|n_migrations|migration_(names|times)|migrate_(from|to)"
        "|n_maturations|maturation_times"
    ),
    "initialization": f"[br](0|mean|initial)|cinitial{_SEX}",
    "recruitment": (
        "ycs|ycs_years|n_rinitial|sr|steepness|p_male|first_free|last_free|sigma_r|rho|year_range"
        "|simulation_(sr|steepness)"
    ),
    "natural_mortality": f"(ogive_)?{_GROUP}|avg|diff",
    "maturity_props": "all|male|female",
    "maturation": "rates_(all|male|female)|area|stock",
    "migration": "rates_(all|male|female)|prop|migrators|stock",
    "fishery": "years|catches|selectivity|[uf]_max|future_(years|catches|constant_catches)",
    "selectivity": _GROUP,
    "size_at_age": rf"(k|t0|linf|y[12]|tau[12]|a|b|cv[12]?){_SEX}|by_length|(all|(fe)?male)_\d+",
    "size_weight": f"[ab]{_SEX}|type|verify_size_weight",
    "abundance": f"{_ERRORS}|{_SIGHTING}|biomass",
    "relative_abundance": f"{_ERRORS}|{_SIGHTING}|biomass|q|curvature",
    "numbers_at": f"{_ERRORS}|{_SIGHTING}|{_CLASSES}",
    "relative_numbers_at": f"{_ERRORS}|{_SIGHTING}|{_CLASSES}|q|curvature",
    "proportions_at": f"{_ERRORS}|{_SIGHTING}|{_CLASSES}",
    "catch_at": f"{_ERRORS}|{_CLASSES}|fishery",
    "ageing_error": r"type|c|k|p1|p2|\d+",
    "q": "q",
    "estimate": "parameter|same|phase|(lower|upper)_bound|mcmc_fixed|prior|mu|cv|stdev|m|s|a|b",
    "profile": "parameter|element|n|l|u",
    "catch_limit_penalty": "label|multiplier|fishery|log_scale",
    "vector_average_penalty": f"{_PENALTY}|vector|k|l|m",
    "vector_smoothing_penalty": f"{_PENALTY}|vector|r|log_scale",
    "ogive_smoothing_penalty": f"{_PENALTY}|ogive|r",
}

_PRINTING = (
    "comment print quantities print_sizebased_ogives_at print_sizebased_ogives_in n_projections "
    "abundance numbers_at proportions_at catch_at selectivity_at"
)
OUTPUT = {
    **dict.fromkeys(_PRINTING.split(), _ANY),
    **dict.fromkeys(("per_recruit", "deterministic_msy", "csp", "mcy_cay"), _ANY),
    "deterministic_yields_mortality_rate": "",
    "catch_split": "",
    "b_pre": "step|proportion_mortality|area|mature_only|selectivity",
}
