"""The member for what smooth terms miss: a random forest, or on large data boosted trees."""

from typing import Any

import numpy as np
from numpy.random import RandomState
from sklearn.ensemble import HistGradientBoostingClassifier, HistGradientBoostingRegressor
from sklearn.tree import DecisionTreeRegressor

from .._scratch import Floats
from ._sample import Indices, Predict, Sample
from ._screen import MAX_SELECTED

_FOREST_TREES = 15
# Early stopping sets a tenth of the rows aside, which must hold some of each outcome.
_MIN_EVENTS_TO_STOP = 20


def fit_trees(sample: Sample, covariates: Indices, boosted: bool, random: RandomState) -> Predict:
    """Trees can find interactions that screening cannot, so they get every column if few."""
    columns = np.arange(sample.z.shape[1])
    if sample.covariate_count > MAX_SELECTED:
        columns = np.concatenate([covariates, sample.dose_columns])
    if len(columns) == 0:
        mean = np.average(sample.y, weights=sample.weights)
        return lambda z: np.full(len(z), mean)
    predict = (_boost if boosted else _grow_forest)(sample.z[:, columns], sample, random)
    return lambda z: predict(z[:, columns])


def _grow_forest(z: Floats, sample: Sample, random: RandomState) -> Predict:
    """On few rows, RandomForestRegressor takes longer to set each tree up than to grow it."""
    rows = len(z)
    narrow = np.asfortranarray(z, dtype=np.float32)
    trees = []
    for _ in range(_FOREST_TREES):
        tree = DecisionTreeRegressor(
            min_samples_leaf=max(3, round(rows**0.4 / 2)),
            max_features=(z.shape[1] + 1) // 2,
            random_state=random,
        )
        draws = np.bincount(random.randint(rows, size=rows), minlength=rows)
        trees.append(tree.fit(narrow, sample.y, draws * sample.weights, check_input=False))

    def predict(new: Floats) -> Floats:
        narrow = np.ascontiguousarray(new, dtype=np.float32)
        return np.asarray(np.mean([t.predict(narrow, check_input=False) for t in trees], axis=0))

    return predict


def _boost(z: Floats, sample: Sample, random: RandomState) -> Predict:
    y = sample.y
    settings: dict[str, Any] = {
        "learning_rate": 0.2,
        "max_iter": 60,
        "min_samples_leaf": max(20, round(len(y) ** 0.4)),
        "l2_regularization": 1.0,
        "early_stopping": True,
        "n_iter_no_change": 5,
        "random_state": random.randint(2**31 - 1),
    }
    # Equal weights would only slow the binning.
    weights = sample.weights if np.ptp(sample.weights) > 0 else None
    if sample.family == "binomial":
        settings["early_stopping"] = bool(min(y.sum(), (1 - y).sum()) >= _MIN_EVENTS_TO_STOP)
        classifier = HistGradientBoostingClassifier(**settings).fit(z, y, weights)
        return lambda new: np.asarray(classifier.predict_proba(new)[:, 1])
    if sample.family == "variance":
        regressor = HistGradientBoostingRegressor(loss="gamma", **settings).fit(z, y, weights)
        max_target = y.max()
        return lambda new: np.minimum(regressor.predict(new), max_target)
    predict: Predict = HistGradientBoostingRegressor(**settings).fit(z, y, weights).predict
    return predict
