"""Fits a scikit-learn estimator, or the default stack, behind one interface."""

import inspect
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import sklearn
from sklearn.base import BaseEstimator, clone, is_classifier
from sklearn.pipeline import Pipeline

from ._errors import InputError, warn
from ._scratch import Floats
from ._stack import Predict, fit_stack


@dataclass(frozen=True)
class Training:
    """The rows that a learner is fitted to."""

    x: Floats
    names: list[str]
    weights: Floats
    inner: Floats


class Learner:
    """`argument` names it in messages, and an estimator of None means the default."""

    def __init__(self, argument: str, estimator: Any, seed: int, weighted: bool) -> None:
        self._argument, self._estimator, self._seed = argument, estimator, seed
        self._weight_keyword = None
        if estimator is None:
            return
        if isinstance(estimator, type) or not (
            hasattr(estimator, "fit") and hasattr(estimator, "predict")
        ):
            raise InputError(
                f"`{argument}` is {estimator!r}, but must be a scikit-learn estimator, "
                "such as LinearRegression()."
            )
        if weighted:
            self._weight_keyword = _weight_keyword(estimator)
            if self._weight_keyword is None:
                warn(
                    f"`{argument}` ({type(estimator).__name__}) cannot take weights, so it is "
                    "fitted without them. The estimates still use them."
                )

    def fit(self, rows: Training, y: Floats, family: str) -> Predict:
        if np.ptp(y) == 0:
            return lambda x: np.full(len(x), y[0])
        if self._estimator is None:
            return fit_stack(rows.x, y, rows.weights, family, rows.inner, self._seed)
        if family == "binomial" and self._classifies():
            chances = self._fit_classifier(rows, y, 2)
            return lambda x: chances(x)[:, 1]
        if isinstance(self._estimator, BaseEstimator) and is_classifier(self._estimator):
            raise InputError(
                f"`{self._argument}` is a classifier, but must be a regressor"
                + (" or have predict_proba." if family == "binomial" else " for these data.")
            )
        model = self._fit_estimator(rows, y)
        return lambda x: self._predict(model.predict, x, rows.names, 1)[:, 0]

    def fit_levels(self, rows: Training, codes: Floats, levels: int) -> Predict:
        """A classifier's probability of each level."""
        if np.ptp(codes) == 0:
            return lambda x: np.tile(1.0 * (np.arange(levels) == codes[0]), (len(x), 1))
        return self._fit_classifier(rows, codes, levels)

    def _classifies(self) -> bool:
        return hasattr(self._estimator, "predict_proba")

    def _fit_classifier(self, rows: Training, codes: Floats, levels: int) -> Predict:
        seen, compact = np.unique(codes.astype(int), return_inverse=True)
        model = self._fit_estimator(rows, compact)

        def predict(x: Floats) -> Floats:
            chances = np.zeros((len(x), levels))
            chances[:, seen] = self._predict(model.predict_proba, x, rows.names, len(seen))
            return chances

        return predict

    def _fit_estimator(self, rows: Training, y: Any) -> Any:
        model = clone(self._estimator, safe=False)
        if hasattr(model, "get_params"):
            unseeded = [
                name
                for name, value in model.get_params().items()
                if name.split("__")[-1] == "random_state" and value is None
            ]
            model.set_params(**dict.fromkeys(unseeded, self._seed))
        weights = {self._weight_keyword: rows.weights} if self._weight_keyword else {}
        with self._blamed(), sklearn.config_context(enable_metadata_routing=False):
            model.fit(pd.DataFrame(rows.x, columns=rows.names), y.copy(), **weights)
        return model

    def _predict(self, method: Any, x: Floats, names: list[str], width: int) -> Floats:
        with self._blamed():
            values = np.asarray(method(pd.DataFrame(x, columns=names)), dtype=float)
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


def _weight_keyword(estimator: Any) -> str | None:
    """The keyword through which `fit` takes weights, looking inside pipelines and searches."""
    if isinstance(estimator, Pipeline):
        step, last = estimator.steps[-1]
        inner = _weight_keyword(last)
        return inner and f"{step}__{inner}"
    parameters = inspect.signature(estimator.fit).parameters
    if "sample_weight" in parameters:
        return "sample_weight"
    if not any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters.values()):
        return None
    if members := getattr(estimator, "estimators", None):
        takes = all(_weight_keyword(member) == "sample_weight" for _, member in members)
        return "sample_weight" if takes else None
    wrapped = getattr(estimator, "estimator", getattr(estimator, "regressor", None))
    return "sample_weight" if wrapped is None else _weight_keyword(wrapped)
