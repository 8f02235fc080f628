"""The studies of this package, with the longest jobs first so that the short ones fill the gaps."""

from yearclass.analysis.studies.effective_prior import EFFECTIVE_PRIOR
from yearclass.analysis.studies.fixed_k import FIXED_K
from yearclass.analysis.studies.growth_refits import GROWTH_REFITS
from yearclass.analysis.studies.hindcast import HINDCAST
from yearclass.analysis.studies.jitter import JITTER
from yearclass.analysis.studies.profile import PROFILE
from yearclass.analysis.studies.retrospective import RETROSPECTIVE
from yearclass.analysis.studies.reweighting import REWEIGHTING
from yearclass.analysis.studies.simulation import SIMULATION

STUDIES = (
    EFFECTIVE_PRIOR,
    GROWTH_REFITS,
    FIXED_K,
    SIMULATION,
    REWEIGHTING,
    RETROSPECTIVE,
    HINDCAST,
    PROFILE,
    JITTER,
)
