"""Curves, effects, slopes, trends and sweeps. A setting left as None takes the default."""

import inspect
import os
from typing import TypeAlias

import pandas as pd
from numpy.typing import ArrayLike

from ._bridge import Json, call, refuse_unknown
from ._frames import plain_settings
from ._nuisances import Nuisances, held_in, source
from ._result import Result, make_result, to_frame

Source: TypeAlias = Nuisances | Result | str | os.PathLike[str]


def checked_settings(settings: Json, *also_known: str) -> Json:
    known = (*SETTINGS, *also_known)
    refuse_unknown({name: None for name in settings if name not in known}, known)
    return settings


def _effect_given_in(nuisances: object) -> Json | None:
    """With it, the engine can say where a step's settings leave those of an analysis."""
    effect = getattr(nuisances, "effect", None)
    return effect._payload if isinstance(effect, Result) else None


def estimate(operation: str, nuisances: Source, settings: Json, progress: bool | None) -> Result:
    request: Json = {"settings": plain_settings(settings), "analysis": _effect_given_in(nuisances)}
    nuisances = held_in(nuisances)
    where = source(nuisances)
    payload = call(operation, progress=progress, nuisances=where, **request)
    return make_result(payload, nuisances if "checksum" in where else where["path"])


def estimate_curve(
    nuisances: Source,
    at: ArrayLike | None = None,
    *,
    threshold: ArrayLike | None = None,
    trim: float | None = None,
    softness: ArrayLike | None = None,
    epsilon: ArrayLike | None = None,
    bandwidth: ArrayLike | None = None,
    kernel: str | None = None,
    estimator: str | None = None,
    quadrature: str | None = None,
    level: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    debias: bool | None = None,
    interval: str | None = None,
    by: str | ArrayLike | None = None,
    zero_threshold: float | None = None,
    min_threshold: float | None = None,
    smoother: str | None = None,
    group_order: ArrayLike | None = None,
    **unknown: object,
) -> Result:
    """The mean outcome at each dose, among the subjects who could plausibly have received it.

    Intervals are for an average over nearby doses, or with `debias` or the spline for the dose
    itself. Who is retained changes with the dose, so to ask whether the dose matters use
    `estimate_effect`.

    Args:
        nuisances: From `cross_fit` or `nuisances`, a result that holds some, or the path of a
            file, which is streamed. An analysis gives only its nuisances: to keep its settings,
            use its `update`.
        at: The doses. The default is 25 steps over the middle 90% of the doses, or every level.
        threshold: Subjects whose density at a dose is below it are trimmed there. One number, or
            one for each dose. The default is 0.05 / sd(dose), or 0.1 / levels.
        trim: In place of `threshold`, the share to trim at each dose.
        softness: How gradually subjects are trimmed, on the scale of the log density. The default
            is 0.25. Several candidates, or "auto", choose it by entropy.
        epsilon: In place of `softness`, the paper's indicator on the scale of the density.
        bandwidth: The kernel's width, or the spline's equivalent of it. Several candidates, or
            "auto" (the default), choose it from the data.
        kernel: "gaussian" (the default) or "epanechnikov".
        estimator: "trimmed" (the default), or for comparison "untrimmed", "plugin", "dr_subset"
            or "ratio_eif".
        quadrature: "exact" (the default), or "grid" for the authors' sum over the nodes.
        level: The confidence level. The default is 0.95.
        seed: For the simulation behind the bands. The default is 0.
        threads: The default is every core. The result does not depend on it.
        progress: Whether long passes show a bar. By default they do in a terminal or notebook.
        debias: Whether to correct the bias of smoothing. It widens intervals by about a third, and
            is off by default.
        interval: "normal" (the default), or "t", which is wider where a few subjects or clusters
            carry the variance, and adds the column `df`.
        by: A covariate with at most 20 values, or a label for each subject. The table then runs
            through the doses within each `group`.
        zero_threshold: For a semicontinuous dose, the threshold for the probability of 0. The
            default is a tenth of the share with that dose.
        min_threshold: With `trim`, a dose whose threshold is below this has no estimate. An
            automatic `epsilon` sets it where it must.
        smoother: "kernel" (the default), or "spline", which is more precise and suits counted,
            rounded and heaped doses. The spline ignores `debias`, `kernel` and `quadrature`. With
            `trim`, another `estimator` or a threshold for each dose, the kernel stands in for it.
        group_order: The labels of `by` in the order wanted. The default is that of a categorical
            column, and otherwise sorted.

    Example:
        >>> import dosetrim
        >>> fitted = dosetrim.cross_fit(dosetrim.simulate_data(500), "y", "a", folds=2)
        >>> curve = dosetrim.estimate_curve(fitted, at=[0.3, 0.7], trim=0.2, bandwidth=0.1)
        >>> list(curve.table["retained"].round(6))
        [0.8, 0.8]
    """
    arguments = dict(locals())
    refuse_unknown(unknown, SETTINGS)
    settings = {name: arguments[name] for name in SETTINGS}
    return estimate("estimate_curve", nuisances, settings, progress)


SETTINGS = tuple(
    name
    for name in inspect.signature(estimate_curve).parameters
    if name not in ("nuisances", "progress", "unknown")
)


def estimate_effect(
    nuisances: Source,
    at: ArrayLike | None = None,
    reference: float | str | None = None,
    *,
    progress: bool | None = None,
    contrast: str | None = None,
    **settings: object,
) -> Result:
    """The effect of each dose against a reference, among the subjects retained at both.

    It is zero wherever the treatment does nothing. The table adds `reference`, `p_value`, and the
    two means `mean_at_dose` and `mean_at_reference`. `global_p_value` tests for no effect at any
    dose, and under the spline `nonlinear_p_value` tests for a straight line.

    Args:
        nuisances: As for `estimate_curve`.
        at: As for `estimate_curve`.
        reference: The default is the median dose, the first level, or 0 if semicontinuous.
        progress: As for `estimate_curve`.
        contrast: "difference" (the default), "ratio" or "odds_ratio".
        **settings: Those of `estimate_curve`, with one fixed `threshold` and no `trim`.

    Example:
        >>> import dosetrim
        >>> fitted = dosetrim.cross_fit(dosetrim.simulate_data(500), "y", "a", folds=2)
        >>> effect = dosetrim.estimate_effect(fitted, at=[0.3, 0.5], reference=0.5, bandwidth=0.1)
        >>> float(effect.table["estimate"][1])
        0.0
    """
    own = {"at": at, "reference": reference, "contrast": contrast}
    return estimate("estimate_effect", nuisances, checked_settings(settings, *own) | own, progress)


def estimate_slope(
    nuisances: Source,
    at: ArrayLike | None = None,
    *,
    progress: bool | None = None,
    **settings: object,
) -> Result:
    """The effect of one more unit of dose, among the subjects who could have received that dose.

    It averages each subject's own slope, so it is zero wherever the treatment does nothing. The
    table adds `p_value`, and `global_p_value` tests for no slope at any dose.

    Args:
        nuisances: As for `estimate_curve`, but not of a discrete treatment.
        at: As for `estimate_curve`, but without the 0 of a semicontinuous dose.
        progress: As for `estimate_curve`.
        **settings: Those of `estimate_curve`, with no `trim`. Use the spline or `debias`.

    Example:
        >>> import dosetrim
        >>> fitted = dosetrim.cross_fit(dosetrim.simulate_data(500), "y", "a", folds=2)
        >>> len(dosetrim.estimate_slope(fitted, at=[0.3, 0.5], debias=True).table)
        2
    """
    return estimate("estimate_slope", nuisances, checked_settings(settings) | {"at": at}, progress)


TREND_SETTINGS = ("by", "level", "interval", "group_order", "seed", "threads")


def estimate_trend(
    nuisances: Source,
    by: str | ArrayLike | None = None,
    level: float | None = None,
    interval: str | None = None,
    *,
    group_order: ArrayLike | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    **unknown: object,
) -> Result:
    """One number for all doses: the average effect of one more unit, with a row for each group.

    Each subject counts by how much their dose could vary, so it needs no overlap and trims nobody.
    It is the coefficient of the partially linear model. On the log scale it is per doubling, and
    for a semicontinuous dose it is among the positive doses. The labels of an ordered categorical
    column count 1 a level. Three or more labels with no order have no trend.

    Args:
        nuisances: As for `estimate_curve`.
        by: As for `estimate_curve`.
        level: As for `estimate_curve`.
        interval: As for `estimate_curve`.
        group_order: As for `estimate_curve`.
        seed: As for `estimate_curve`. A band covers all groups at once.
        threads: As for `estimate_curve`.
        progress: As for `estimate_curve`.

    Example:
        >>> import dosetrim
        >>> fitted = dosetrim.cross_fit(dosetrim.simulate_data(500), "y", "a", folds=2)
        >>> list(dosetrim.estimate_trend(fitted).table.columns[:4])
        ['estimate', 'std_error', 'conf_low', 'conf_high']
    """
    arguments = dict(locals())
    refuse_unknown(unknown, TREND_SETTINGS)
    settings = {name: arguments[name] for name in TREND_SETTINGS}
    return estimate("estimate_trend", nuisances, settings, progress)


def sweep_settings(
    nuisances: Source,
    threshold: ArrayLike | None = None,
    *,
    progress: bool | None = None,
    **settings: object,
) -> pd.DataFrame:
    """The curve under every combination of settings, as one long table, with no refitting.

    Args:
        nuisances: As for `estimate_curve`.
        threshold: The thresholds to try.
        progress: As for `estimate_curve`.
        **settings: Those of `estimate_curve`. Each value of `trim`, `softness`, `epsilon` and
            `bandwidth` is tried in turn, where `estimate_curve` would choose among them.

    Example:
        >>> import dosetrim
        >>> fitted = dosetrim.cross_fit(dosetrim.simulate_data(500), "y", "a", folds=2)
        >>> len(dosetrim.sweep_settings(fitted, [0.1, 0.2], bandwidth=[0.1, 0.2, 0.3], at=0.5))
        6
    """
    given = {**plain_settings(checked_settings(settings)), "threshold": threshold}
    where = source(held_in(nuisances))
    request: Json = {"settings": given, "analysis": _effect_given_in(nuisances)}
    return to_frame(call("sweep", progress=progress, nuisances=where, **request))
