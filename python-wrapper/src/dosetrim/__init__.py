"""Dose-response curves from observational data, with smooth trimming and valid intervals.

Start with `dose_response`. To change settings without refitting, call `cross_fit` once and then
`estimate_curve` or `estimate_effect`.
"""

from ._cross_fit import cross_fit, dose_response
from ._errors import BridgeError, DosetrimError, DosetrimWarning, InputError
from ._estimate import estimate_curve, estimate_effect, sweep_settings
from ._follow_up import compare_doses, covariate_profile, project_curve, read_result, write_result
from ._nuisances import Nuisances, nuisances, read_nuisances, write_nuisances
from ._result import Result
from ._simulate import simulate_data
from ._sitrep import __version__, sitrep

__all__ = [
    "BridgeError",
    "DosetrimError",
    "DosetrimWarning",
    "InputError",
    "Nuisances",
    "Result",
    "__version__",
    "compare_doses",
    "covariate_profile",
    "cross_fit",
    "dose_response",
    "estimate_curve",
    "estimate_effect",
    "nuisances",
    "project_curve",
    "read_nuisances",
    "read_result",
    "simulate_data",
    "sitrep",
    "sweep_settings",
    "write_nuisances",
    "write_result",
]
