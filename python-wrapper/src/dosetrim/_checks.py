"""What a reviewer asks of a result: was it balanced, and what if a confounder is hidden."""

from typing import Any

import pandas as pd

from ._analysis import Analysis
from ._bridge import Json
from ._estimate import Source
from ._follow_up import checked
from ._nuisances import held_in, source
from ._result import Result, to_frame


def covariate_balance(result: Result | Analysis) -> pd.DataFrame:
    """Whether weighting makes the subjects near each dose resemble all who are retained there.

    For each covariate and dose, `difference_before` and `difference_after` are the mean near that
    dose, before and after weighting, less the mean of the retained, in standard deviations.
    `std_error` is that of the second, and `effective_n` is how many subjects or clusters it rests
    on. A difference is noisy, so judge it by both 0.1 and its error. The summary does so. An
    analysis stands for its effect, and a pooled one gives the means over its data sets.

    Example:
        >>> import dosetrim
        >>> curve = dosetrim.dose_response(dosetrim.simulate_data(500), "y", "a", bandwidth=0.2)
        >>> list(dosetrim.covariate_balance(curve).columns)
        ['covariate', 'dose', 'difference_before', 'difference_after', 'std_error', 'effective_n']
    """
    return to_frame(checked(result)._follow_up("balance"))


def confounding_bounds(
    result: Result | Analysis,
    outcome_share: float | None = None,
    dose_share: float | None = None,
    correlation: float | None = None,
    benchmark: Source | Analysis | None = None,
) -> pd.DataFrame:
    """How far a confounder that you did not measure could move each estimate.

    Shares of 0.03 describe one that would explain 3% of the variation in the outcome that your
    covariates and the dose leave unexplained, and 3% of the variation in the inverse probability
    weights. Who is retained, the bandwidth and the threshold are held fixed.

    `bound_low` and `bound_high` are the estimate less and plus `bias`, and `conf_low` and
    `conf_high` add sampling error. For an effect or a slope, `robustness_value` is the share of
    both at which a bound reaches no effect, and `robustness_value_interval` that for a limit.

    Args:
        result: One with its nuisances, or an analysis, which stands for its effect. The bounds of
            a pooled analysis are pooled over its data sets.
        outcome_share: The default is 0.03. It is DoubleML's `cf_y`.
        dose_share: The default is 0.03. It is DoubleML's `cf_d`.
        correlation: How closely those two parts line up. The default, 1, is the worst case.
        benchmark: In place of the shares, nuisances for the same rows that were fitted without
            some covariates. The confounder is then as strong as those, with the same shares in
            every row. A pooled analysis needs an analysis of the same data sets.

    Example:
        >>> import dosetrim
        >>> fitted = dosetrim.cross_fit(dosetrim.simulate_data(500), "y", "a", folds=2)
        >>> bounds = dosetrim.confounding_bounds(dosetrim.estimate_effect(fitted, at=0.7))
        >>> bool((bounds["bound_low"] < bounds["estimate"]).all())
        True
    """
    shares = {"outcome_share": outcome_share, "dose_share": dose_share}
    return to_frame(bounds_of(result, correlation=correlation, benchmark=benchmark, **shares))


def bounds_of(
    result: Result | Analysis, benchmark: Source | Analysis | None = None, **strength: Any
) -> Json:
    where = None
    if isinstance(benchmark, Analysis):
        where = checked(benchmark)._sources("benchmark")
    elif benchmark is not None:
        where = [source(held_in(benchmark), "benchmark")]
    return checked(result)._follow_up("confounding", benchmark=where, **strength)
