"""The default learner: a cross-validated blend of penalised smooth models and a forest.

Its R twin is in r-wrapper/R/stack.R, and docs/learners.md describes both.
"""

from collections.abc import Callable
from itertools import combinations_with_replacement
from typing import Any

import numpy as np
from scipy.optimize import nnls
from sklearn.ensemble import RandomForestRegressor
from sklearn.linear_model import GammaRegressor, LogisticRegression, Ridge

from ._scratch import Floats

Predict = Callable[[Floats], Floats]
Member = Callable[[Floats, Floats, Floats], Predict]

# The prior scale of the curved terms and of the products in each smooth member.
_SMOOTH_SCALES = ((0.0, 0.0), (0.3, 0.0), (5.0, 0.0), (1.0, 0.1))
_WAVES = np.arange(1, 11)
_MOST_PAIRED_COLUMNS = 12
_MOST_ROWS_PER_TREE = 20_000


def fit_stack(
    x: Floats, y: Floats, weights: Floats, family: str, inner: Floats, seed: int
) -> Predict:
    """`family` is "gaussian", "binomial" or "variance", and `inner` labels the validation folds."""
    centre, spread = x.mean(axis=0), x.std(axis=0)
    spread[np.ptp(x, axis=0) == 0] = np.inf
    offset = float(y.mean()) if family == "gaussian" else 0.0
    scale = {"gaussian": float(y.std()), "binomial": 1.0, "variance": float(y.mean())}[family]

    def standardise(rows: Floats) -> Floats:
        return _rounded((rows - centre) / spread)

    z, target = standardise(x), _rounded((y - offset) / scale)
    smooth = [_smooth(_Basis(z), family, *scales) for scales in _SMOOTH_SCALES]
    shares = _shares([_mean, *smooth, _forest(20, seed)], z, target, weights, inner)
    members = zip(shares, [_mean, *smooth, _forest(60, seed)], strict=True)
    fits = [(share, member(z, target, weights)) for share, member in members if share > 0]

    def predict(rows: Floats) -> Floats:
        standard = standardise(rows)
        blend: Floats = np.sum([share * fit(standard) for share, fit in fits], axis=0)
        return offset + scale * blend

    return predict


def _rounded(values: Floats) -> Floats:
    """A change of unit leaves rounding errors, which could otherwise move a tree's splits."""
    return np.round(values * 2.0**20) / 2.0**20


def _shares(members: list[Member], z: Floats, y: Floats, weights: Floats, inner: Floats) -> Floats:
    """The non-negative shares, summing to 1, whose blend has the least held-out squared error."""
    errors = np.zeros((len(y), len(members)))
    for label in np.unique(inner):
        held = inner == label
        kept = ~held if not held.all() else held
        for column, member in enumerate(members):
            fit = (member if np.ptp(y[kept]) > 0 else _mean)(z[kept], y[kept], weights[kept])
            errors[held, column] = fit(z[held]) - y[held]
    # Scaling a solution scales its errors, so one row that asks for a sum of 1 fixes the ratios.
    system = np.vstack([errors * np.sqrt(weights / weights.sum())[:, None], np.ones(len(members))])
    shares: Floats = nnls(system, np.append(np.zeros(len(y)), 1.0), maxiter=1000)[0]
    return shares / float(shares.sum())


class _Basis:
    """Straight lines, cosines scaled as a spline's penalty would have them, and products."""

    def __init__(self, z: Floats) -> None:
        self._range = z.min(axis=0), z.max(axis=0)
        low, high = np.quantile(z, [0.005, 0.995], axis=0)
        columns = range(z.shape[1])
        self._curved = [j for j in columns if high[j] > low[j] and len(np.unique(z[:, j])) > 2]
        self._low, self._width = low[self._curved], (high - low)[self._curved]
        # The last column is the dose in the outcome model, and pairs with everything.
        paired = self._curved if len(columns) > _MOST_PAIRED_COLUMNS else list(columns)
        pairs = set(combinations_with_replacement(paired[:_MOST_PAIRED_COLUMNS], 2))
        self._pairs = np.array(sorted(pairs | {(j, columns[-1]) for j in columns})).T

    def __call__(self, z: Floats, curves: float, products: float) -> Floats:
        z = np.clip(z, *self._range)
        blocks = [z]
        if curves:
            place = np.clip((z[:, self._curved] - self._low) / self._width, 0, 1)
            waves = np.cos(np.pi * place[:, :, None] * _WAVES) / _WAVES**2
            blocks.append(curves * waves.reshape(len(z), -1))
        if products:
            tamed = np.clip(z, -4, 4)
            blocks.append(products * tamed[:, self._pairs[0]] * tamed[:, self._pairs[1]])
        return np.hstack(blocks)


def _mean(z: Floats, y: Floats, weights: Floats) -> Predict:
    mean = np.average(y, weights=weights)
    return lambda rows: np.full(len(rows), mean)


def _smooth(basis: _Basis, family: str, curves: float, products: float) -> Member:
    def fit(z: Floats, y: Floats, weights: Floats) -> Predict:
        model: Any = Ridge(alpha=1.0)
        if family == "binomial":
            model = LogisticRegression(C=1.0, solver="newton-cholesky")
        elif family == "variance":
            # Squared residuals are noisy, so they get a firmer penalty.
            model = GammaRegressor(alpha=10 / weights.sum(), solver="newton-cholesky")
            y = np.maximum(y, 1e-6)
        model.fit(basis(z, curves, products), y, sample_weight=weights)
        if family == "binomial":
            return lambda rows: np.asarray(model.predict_proba(basis(rows, curves, products))[:, 1])
        most = y.max() if family == "variance" else np.inf
        return lambda rows: np.minimum(model.predict(basis(rows, curves, products)), most)

    return fit


def _forest(trees: int, seed: int) -> Member:
    def fit(z: Floats, y: Floats, weights: Floats) -> Predict:
        drawn = min(len(y), _MOST_ROWS_PER_TREE)
        forest = RandomForestRegressor(
            trees,
            min_samples_leaf=max(3, round(drawn**0.4 / 2)),
            max_features=(z.shape[1] + 1) // 2,
            max_samples=drawn,
            random_state=seed,
        )
        predict: Predict = forest.fit(z, y, sample_weight=weights).predict
        return predict

    return fit
