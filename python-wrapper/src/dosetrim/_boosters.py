"""Gives LightGBM and XGBoost column names that they accept.

Only the booster sees the changed names, so the steps and members around it still select by name.
"""

import re
from collections.abc import Callable
from functools import wraps
from typing import Any

import numpy as np
import pandas as pd

from ._nested import override, parts

# LightGBM turns a space into "_", which can make two names the same.
_REFUSED = {"lightgbm": re.compile(r'[",:\[\]{}\s]'), "xgboost": re.compile(r"[\[\]<]")}
_PREDICTORS = ("predict", "predict_proba", "decision_function")


def rename_for_boosters(model: Any, names: list[str]) -> None:
    for part in parts(model):
        packages = {base.__module__.partition(".")[0] for base in type(part).__mro__}
        for package, refused in _REFUSED.items():
            if package in packages and any(refused.search(name) for name in names):
                _rename_inside(part, refused)


def _accepted(x: Any, refused: re.Pattern[str]) -> Any:
    if not isinstance(x, pd.DataFrame):
        return x
    names = [str(name) for name in x.columns]
    for place, name in enumerate(names):
        if refused.search(name):
            plain = refused.sub("_", name)
            while plain in names:
                plain += "_"
            names[place] = plain
    return x.set_axis(names, axis=1)


def _rename_inside(booster: Any, refused: re.Pattern[str]) -> None:
    base = type(booster)

    def renaming(method: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(method)
        def call(self: Any, X: Any, *arguments: Any, **keywords: Any) -> Any:
            return method(self, _accepted(X, refused), *arguments, **keywords)

        return call

    @wraps(base.fit)
    def fit(self: Any, X: Any, *arguments: Any, **keywords: Any) -> Any:
        fitted = base.fit(self, _accepted(X, refused), *arguments, **keywords)
        if isinstance(X, pd.DataFrame):
            self._given_names = np.asarray(X.columns, dtype=object)
        return fitted

    # A selector copies these names from the booster, and checks later frames against them.
    given_names = property(lambda self: self._given_names, lambda *_: None, lambda _: None)
    methods = {name: renaming(getattr(base, name)) for name in _PREDICTORS if hasattr(base, name)}
    override(booster, fit=fit, feature_names_in_=given_names, **methods)
