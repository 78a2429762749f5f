"""Dose-response curves from observational data, with smooth trimming and valid intervals.

Start with `dose_analysis` and `write_report`. For one step at a time, call `cross_fit` once and
then `estimate_effect`, `estimate_curve`, `estimate_slope` or `estimate_trend`.
"""

from ._analysis import Analysis
from ._checks import confounding_bounds, covariate_balance
from ._cross_fit import cross_fit, dose_response
from ._dose_analysis import dose_analysis
from ._errors import BridgeError, DosetrimError, DosetrimWarning, InputError
from ._estimate import (
    estimate_curve,
    estimate_effect,
    estimate_slope,
    estimate_trend,
    sweep_settings,
)
from ._follow_up import (
    compare_doses,
    compare_groups,
    covariate_profile,
    pool_results,
    project_curve,
    read_result,
    write_result,
)
from ._nuisances import Nuisances, nuisances, read_nuisances, write_nuisances
from ._report import write_report
from ._result import Result
from ._simulate import simulate_data
from ._sitrep import __version__, sitrep

__all__ = [
    "Analysis",
    "BridgeError",
    "DosetrimError",
    "DosetrimWarning",
    "InputError",
    "Nuisances",
    "Result",
    "__version__",
    "compare_doses",
    "compare_groups",
    "confounding_bounds",
    "covariate_balance",
    "covariate_profile",
    "cross_fit",
    "dose_analysis",
    "dose_response",
    "estimate_curve",
    "estimate_effect",
    "estimate_slope",
    "estimate_trend",
    "nuisances",
    "pool_results",
    "project_curve",
    "read_nuisances",
    "read_result",
    "simulate_data",
    "sitrep",
    "sweep_settings",
    "write_nuisances",
    "write_report",
    "write_result",
]
