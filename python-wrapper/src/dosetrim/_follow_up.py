"""What can be done with results: contrasts, projections, pooling, profiles and files."""

import os
from collections.abc import Iterable

import pandas as pd
from numpy.typing import ArrayLike

from ._analysis import Analysis
from ._bridge import call, user_path
from ._errors import InputError
from ._frames import plain_label
from ._result import Result, make_result, to_frame


def checked(result: object) -> Result:
    """An analysis stands for its effect."""
    if isinstance(result, Analysis):
        return result._part("effect")
    if not isinstance(result, Result):
        raise InputError(
            f"`result` is a {type(result).__name__}, but must come from estimate_curve, "
            "estimate_effect, dose_analysis, dose_response or read_result."
        )
    return result


def compare_doses(
    result: Result | Analysis, at: ArrayLike | None = None, reference: float | str | None = None
) -> pd.DataFrame:
    """Differences between points of a curve, with standard errors.

    The retained populations differ between doses, so a difference can be significant where the
    treatment does nothing. `estimate_effect` compares doses in one population. Groups are kept
    apart, and ratios give their ratios.

    Args:
        result: An estimated curve, or an analysis, which stands for its effect.
        at: Doses of its table. The default is all of them.
        reference: A dose of its table. The default is the middle one, or the first level.

    Example:
        >>> import dosetrim
        >>> fitted = dosetrim.cross_fit(dosetrim.simulate_data(500), "y", "a", folds=2)
        >>> curve = dosetrim.estimate_curve(fitted, at=[0.3, 0.7], bandwidth=0.1)
        >>> len(dosetrim.compare_doses(curve, at=0.7, reference=0.3))
        1
    """
    return to_frame(call("compare", result=checked(result)._payload, at=at, reference=reference))


def project_curve(result: Result | Analysis, degree: int = 1) -> pd.DataFrame:
    """The least-squares polynomial through the estimates, with standard errors.

    Every dose counts equally. On a curve the retained populations differ between doses, so a slope
    need not be an effect: see `estimate_effect`, whose result can be projected too. Each group gets
    its own polynomial, and that of ratios is for their logarithm.

    Example:
        >>> import dosetrim
        >>> fitted = dosetrim.cross_fit(dosetrim.simulate_data(500), "y", "a", folds=2)
        >>> curve = dosetrim.estimate_curve(fitted, bandwidth=0.2)
        >>> list(dosetrim.project_curve(curve, degree=2)["term"])
        ['intercept', 'dose', 'dose^2']
    """
    return to_frame(call("project", result=checked(result)._payload, degree=degree))


def pool_results(results: Iterable[Result | Analysis]) -> Result:
    """Combines the results from several imputed data sets by Rubin's rules.

    They must share their doses and settings: estimate the first, and give its `settings` to the
    rest. The table adds `df`, and `fmi`, the fraction of missing information. The pooled result
    has no nuisances, so use the profile, balance and bounds on one of the results themselves.

    Example:
        >>> import dosetrim
        >>> sets = [dosetrim.simulate_data(300, seed) for seed in range(3)]
        >>> fits = [dosetrim.cross_fit(data, "y", "a", folds=2) for data in sets]
        >>> first = dosetrim.estimate_curve(fits[0], at=[0.3, 0.7])
        >>> curves = [dosetrim.estimate_curve(fit, **first.settings) for fit in fits]
        >>> list(dosetrim.pool_results(curves).table.columns[-2:])
        ['df', 'fmi']
    """
    each = results if isinstance(results, Iterable) else [results]
    return make_result(call("pool", results=[checked(result)._payload for result in each]), None)


def compare_groups(result: Result | Analysis, reference: object = None) -> Result:
    """Each group of a result less one of them, at every dose; or for ratios, over it.

    Its `global_p_value` tests that the groups agree at every dose.

    Args:
        result: A result or an analysis that was estimated with `by`.
        reference: The label of a group. The default is the first.

    Example:
        >>> import dosetrim
        >>> data = dosetrim.simulate_data(600).assign(sex=["f", "m"] * 300)
        >>> effect = dosetrim.estimate_effect(dosetrim.cross_fit(data, "y", "a"), 0.7, by="sex")
        >>> list(dosetrim.compare_groups(effect).table["group"])
        ['m']
    """
    label = plain_label(reference)
    payload = call("compare_groups", result=checked(result)._payload, reference=label)
    return make_result(payload, None)


def covariate_profile(result: Result | Analysis) -> pd.DataFrame:
    """How trimming changes who is studied.

    For each covariate and dose: `mean_retained` is its mean in the population that the estimate
    describes, and `retained_difference` is that less `mean_everyone`, in standard deviations.
    `mean_before`, `mean_after` and `std_difference` are the paper's profile, which looks only at
    the subjects who received a dose near that one. An analysis stands for its effect, and a pooled
    one gives the means over its data sets.

    Example:
        >>> import dosetrim
        >>> fitted = dosetrim.cross_fit(dosetrim.simulate_data(500), "y", "a", folds=2)
        >>> curve = dosetrim.estimate_curve(fitted, bandwidth=0.2)
        >>> list(dosetrim.covariate_profile(curve).columns[-3:])
        ['mean_everyone', 'mean_retained', 'retained_difference']
    """
    return to_frame(checked(result)._follow_up("profile"))


def write_result(result: Result | Analysis, path: str | os.PathLike[str]) -> None:
    """Writes the table, covariance, settings and tuning paths, but not the nuisances.

    R and Python both read the file. A failure leaves any old file whole.

    Example:
        >>> import dosetrim
        >>> fitted = dosetrim.cross_fit(dosetrim.simulate_data(500), "y", "a", folds=2)
        >>> curve = dosetrim.estimate_curve(fitted, bandwidth=0.2)
        >>> dosetrim.write_result(curve, "curve.arrow")
    """
    call("write_result", result=checked(result)._payload, path=user_path(path))


def read_result(path: str | os.PathLike[str]) -> Result:
    """Reads a file that `write_result` wrote, in either language.

    Example:
        >>> import dosetrim
        >>> fitted = dosetrim.cross_fit(dosetrim.simulate_data(500), "y", "a", folds=2)
        >>> dosetrim.write_result(dosetrim.estimate_curve(fitted, bandwidth=0.2), "curve.arrow")
        >>> dosetrim.read_result("curve.arrow").settings["bandwidth"]
        0.2
    """
    return make_result(call("read_result", path=user_path(path)), None)
