"""Validates the members on held-out rows, shares the blend among them, and refits."""

from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np
from numpy.random import RandomState

from .._scratch import Floats
from ._basis import Prior
from ._predictor import Blend, Units, one_thread
from ._sample import MIN_VARIANCE, Indices, Predict, Sample, draw_rows
from ._screen import is_wide, select_covariates
from ._shares import blend_shares
from ._smooth import PRIORS, WIDE_PRIORS, SmoothMembers
from ._trees import fit_trees

# Past this, one held-out fold is enough to choose the shares, and the trees are boosted.
_MAX_SMALL_ROWS = 5000
# The most rows for validation, and for trees.
_MAX_DRAWN_ROWS = 300_000
# Trees are slow to predict over the grid, which a smaller share does not repay.
_MIN_TREE_SHARE = 0.05
# Trees with this share are joined by one more set, for which no fold is held out.
_MIN_SHARE_TO_REFIT = 0.25


def fit_stack(
    x: Floats,
    y: Floats,
    weights: Floats,
    family: str,
    inner: Floats,
    seed: int,
    dose_count: int = 1,
) -> Blend:
    """`family` is "gaussian", "binomial" or "variance", and `inner` labels the validation folds.

    The last `dose_count` columns of `x` are never screened out. `y` must vary.
    """
    x_units = Units(x.mean(axis=0), np.where(np.ptp(x, axis=0) > 0, x.std(axis=0), np.inf))
    centre = y.mean() if family == "gaussian" else 0.0
    spread = {"gaussian": y.std(), "binomial": 1.0, "variance": y.mean()}[family]
    y_units = Units(np.array([centre]), np.array([spread]))
    target = y_units.standardise(y)
    if family == "variance":
        target = np.maximum(target, MIN_VARIANCE)
    sample = Sample(x_units.standardise(x), target, weights, family, dose_count)
    priors = WIDE_PRIORS if is_wide(sample) else PRIORS
    large, random = len(y) > _MAX_SMALL_ROWS, RandomState(seed)
    with one_thread():
        errors, held_weights, trees = _validate(sample, priors, inner, large, random)
        shares = blend_shares(errors, held_weights)
        covariates = select_covariates(sample, random)
        if shares[-1] < _MIN_TREE_SHARE or not trees:
            shares, trees = np.append(blend_shares(errors[:-1], held_weights), 0.0), []
        elif shares[-1] >= _MIN_SHARE_TO_REFIT:
            drawn = sample.take(draw_rows(len(y), _MAX_DRAWN_ROWS, random))
            trees.append(fit_trees(drawn, covariates, large, random))
        # The mean is always fitted, so that there is a smooth member.
        used = (shares[:-1] > 0) | (np.arange(len(priors)) == 0)
        smooth = SmoothMembers(sample, covariates, list(compress(priors, used)))
    return Blend(x_units, y_units, smooth, shares[:-1][used], trees, shares[-1])


def _validate(
    sample: Sample, priors: Sequence[Prior], inner: Floats, large: bool, random: RandomState
) -> tuple[Floats, Floats, list[Predict]]:
    """The held-out errors (members by rows, the trees last), their weights, and each split's trees.

    Screening is repeated in each split, so that the errors include its own.
    """
    errors, weights, trees = [], [], []
    for kept, held in _splits(inner, large, random):
        training, z = sample.take(kept), sample.z[held]
        if np.ptp(training.y) == 0:
            predictions = np.full((len(priors) + 1, len(held)), training.y[0])
        else:
            covariates = select_covariates(training, random)
            trees.append(fit_trees(training, covariates, large, random))
            smooth = SmoothMembers(training, covariates, priors)
            predictions = np.vstack([smooth.predict(z), trees[-1](z)])
        errors.append(predictions - sample.y[held])
        weights.append(sample.weights[held])
    return np.hstack(errors), np.concatenate(weights), trees


def _splits(inner: Floats, large: bool, random: RandomState) -> Iterator[tuple[Indices, Indices]]:
    """The rows to fit and the rows to hold out. Large data hold out the fold nearest a third."""
    rows = draw_rows(len(inner), _MAX_DRAWN_ROWS, random)
    # A lone cluster has to be split.
    folds = inner[rows] if np.ptp(inner[rows]) > 0 else np.arange(len(rows)) % 3
    labels, counts = np.unique(folds, return_counts=True)
    for label in [labels[np.abs(counts - len(rows) / 3).argmin()]] if large else labels:
        yield rows[folds != label], rows[folds == label]
