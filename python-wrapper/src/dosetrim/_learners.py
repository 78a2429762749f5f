"""Fits a user's scikit-learn estimator to the rows outside a fold."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import sklearn
from sklearn.base import BaseEstimator, clone, is_classifier

from ._boosters import rename_for_boosters
from ._errors import InputError, warn
from ._scratch import Floats, Predict
from ._seeds import numpy_seeded, set_seeds
from ._splitters import give_clusters
from ._weights import WeightRoute

_MAX_CHARACTERS = 600


@dataclass(frozen=True)
class Training:
    """The rows that a learner is fitted to."""

    x: Floats
    names: list[str]
    weights: Floats
    clusters: Floats | None
    seed: int


def in_words(estimator: Any) -> str:
    """For a paper's methods: its class with the parameters that were changed, on one line."""
    text = re.sub(r" at 0x\w+", "", " ".join(repr(estimator).split()))
    # The boosters' packages print each of their many parameters, set or not.
    text = re.sub(r"\w+=None(, )?", "", text).replace(", )", ")")
    return text if len(text) <= _MAX_CHARACTERS else type(estimator).__name__


class Learner:
    """`argument` names it in messages."""

    def __init__(self, argument: str, estimator: Any, weighted: bool) -> None:
        self._argument, self._estimator, self._weighted = argument, estimator, weighted
        if isinstance(estimator, type) or not (
            hasattr(estimator, "fit") and _may_have(estimator, "predict")
        ):
            raise InputError(
                f"`{argument}` is {estimator!r}, but must be a scikit-learn estimator, "
                "such as LinearRegression()."
            )
        if weighted:
            self._warn_of_unweighted()

    def fit(self, rows: Training, y: Floats, family: str) -> Predict:
        if np.ptp(y) == 0 or not rows.names:
            mean = y[0] + np.average(y - y[0], weights=rows.weights)
            return lambda x: np.full(len(x), mean)
        if family == "binomial" and classifies(self._estimator):
            probabilities = self._fit_classifier(rows, y, 2)
            return lambda x: probabilities(x)[:, 1]
        if _is_classifier(self._estimator):
            raise self._not_a_regressor(family)
        model = self._fit_estimator(rows, y)
        if not hasattr(self._estimator, "predict") and hasattr(model, "classes_"):
            # Only the fit has shown that a search chose a classifier.
            if family != "binomial" or not hasattr(model, "predict_proba"):
                raise self._not_a_regressor(family)
            return lambda x: self._predict(model, "predict_proba", x, rows.names, 2)[:, 1]
        return lambda x: self._predict(model, "predict", x, rows.names, 1)[:, 0]

    def fit_levels(self, rows: Training, codes: Floats, levels: int) -> Predict:
        """A classifier's probability of each level."""
        if np.ptp(codes) == 0 or not rows.names:
            shares = np.bincount(codes.astype(int), rows.weights, levels) / rows.weights.sum()
            return lambda x: np.tile(shares, (len(x), 1))
        return self._fit_classifier(rows, codes, levels)

    def _not_a_regressor(self, family: str) -> InputError:
        return InputError(
            f"`{self._argument}` is a classifier, but must be a regressor"
            + (" or have predict_proba." if family == "binomial" else " for these data.")
        )

    def _warn_of_unweighted(self) -> None:
        with self._blamed():
            route = WeightRoute(clone(self._estimator, safe=False))
        learner = f"`{self._argument}` ({type(self._estimator).__name__})"
        fault = "cannot take weights, so it is fitted without them"
        if route.weighted:
            members = ", ".join(dict.fromkeys(route.unweighted))
            fault = f"has members that cannot take weights, and are fitted without them: {members}"
        if route.unweighted:
            message = f"{learner} {fault}. The estimates still use them."
            warn({"code": "unweighted_learner", "level": "note", "message": message})

    def _fit_classifier(self, rows: Training, codes: Floats, levels: int) -> Predict:
        seen, compact = np.unique(codes.astype(int), return_inverse=True)
        model = self._fit_estimator(rows, compact)
        if not hasattr(model, "predict_proba"):
            raise self._not_a_regressor("binomial")

        def predict(x: Floats) -> Floats:
            probabilities = np.zeros((len(x), levels))
            probabilities[:, seen] = self._predict(model, "predict_proba", x, rows.names, len(seen))
            return probabilities

        return predict

    def _fit_estimator(self, rows: Training, y: Any) -> Any:
        with self._blamed(), sklearn.config_context(enable_metadata_routing=False):
            model = clone(self._estimator, safe=False)
            set_seeds(model, rows.seed)
            keyword = WeightRoute(model).keyword if self._weighted else None
            rename_for_boosters(model, rows.names)
            x = give_clusters(model, pd.DataFrame(rows.x, columns=rows.names), rows.clusters)
            with numpy_seeded(rows.seed):
                model.fit(x, y.copy(), **({keyword: rows.weights} if keyword else {}))
        return model

    def _predict(self, model: Any, method: str, x: Floats, names: list[str], width: int) -> Floats:
        with self._blamed():
            values = np.asarray(getattr(model, method)(pd.DataFrame(x, columns=names)), dtype=float)
        if values.size != len(x) * width or not np.isfinite(values).all():
            raise InputError(
                f"`{self._argument}` must give a finite prediction for each of {len(x)} rows, "
                f"but gave {int(np.isfinite(values).sum())} finite values."
            )
        return values.reshape(len(x), width)

    @contextmanager
    def _blamed(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            raise InputError(f"`{self._argument}` failed: {error}") from error


def classifies(estimator: Any) -> bool:
    """Whether it can predict the probability of each class."""
    return hasattr(estimator, "predict_proba") or (
        _is_classifier(estimator) and _may_have(estimator, "predict_proba")
    )


def _is_classifier(estimator: Any) -> bool:
    # A pipeline that ends in a search's placeholder cannot say what it is.
    with suppress(AttributeError):
        return isinstance(estimator, BaseEstimator) and is_classifier(estimator)
    return False


def _may_have(estimator: Any, method: str) -> bool:
    """A stack or a search may hide a method of its class until it is fitted."""
    return hasattr(estimator, method) or hasattr(type(estimator), method)
