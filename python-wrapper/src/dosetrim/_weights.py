"""Brings the weights to every model inside a learner that can take them.

scikit-learn's metadata routing is off but for the few meta-estimators that have no other way. It
would hand a stack's final estimator the weights whether it takes them or not.
"""

import dis
import inspect
import re
from typing import Any

import sklearn
from sklearn.base import is_classifier
from sklearn.calibration import CalibratedClassifierCV
from sklearn.compose import TransformedTargetRegressor
from sklearn.ensemble import BaggingClassifier, BaggingRegressor
from sklearn.feature_selection import RFE
from sklearn.linear_model import RANSACRegressor
from sklearn.metrics import get_scorer
from sklearn.pipeline import Pipeline
from sklearn.utils.metadata_routing import MetadataRequest

from ._nested import is_frozen, override, settings

_WEIGHTS = "sample_weight"


class WeightRoute:
    """Prepares a model, which must be our own copy, to be fitted with weights.

    Attributes:
        keyword: The keyword through which its `fit` takes them, or None.
        weighted: The names of the models in it that use them.
        unweighted: The names of those that do not.
    """

    def __init__(self, model: Any) -> None:
        self.weighted: list[str] = []
        self.unweighted: list[str] = []
        self.keyword = self._follow(model)

    def _follow(self, part: Any) -> str | None:
        if not hasattr(part, "fit"):
            # A placeholder, for a default model or a search's candidates.
            return _WEIGHTS
        if is_frozen(part):
            return self._end_at(part)
        if isinstance(part, Pipeline):
            step, last = part.steps[-1]
            inner = self._follow(last)
            return inner and f"{step}__{inner}"
        taker = _weight_parameter(part)
        if taker is None or not _reads(part.fit, taker):
            return self._end_at(part)
        own = _is_scikit_learns(part)
        if (members := _members(part)) and (own or taker != _WEIGHTS):
            for member in members:
                _take_weights_as(member, self._follow(member))
            if "final_estimator" in settings(part) and part.final_estimator is None:
                self.weighted.append("the final estimator")
            return _WEIGHTS
        wrapped = getattr(part, "estimator", getattr(part, "regressor", None))
        if wrapped is None:
            return self._end_at(part)
        if isinstance(part, CalibratedClassifierCV | RANSACRegressor):
            _take_weights_as(wrapped, self._follow(wrapped))
            return _WEIGHTS
        if _forwards_weights(part) and _weight_parameter(wrapped) != _WEIGHTS:
            self.unweighted.append(type(part).__name__)
            return None
        if taker == _WEIGHTS:
            # Bagging and boosting draw their rows by weight.
            return self._end_at(part)
        inner = self._follow(wrapped)
        if inner is None:
            return None
        self._follow_candidates(part, inner)
        if own and not _hands_keywords_on(part):
            _take_weights_as(wrapped, inner)
            _fit_with_routing(part, wrapped)
            return _WEIGHTS
        return inner

    def _follow_candidates(self, search: Any, keyword: str) -> None:
        """A search may put other models in the place of the one that takes the weights."""
        for grid in _grids(search):
            candidates = grid.get(keyword.removesuffix(f"__{_WEIGHTS}"))
            for candidate in candidates if isinstance(candidates, list | tuple) else ():
                _take_weights_as(candidate, self._follow(candidate))

    def _end_at(self, model: Any) -> str | None:
        taker = _weight_parameter(model)
        # The other keywords of scikit-learn's own models, such as LarsCV, are for their splitters.
        only_routed = taker != _WEIGHTS and _is_scikit_learns(model)
        if taker is None or (only_routed and not isinstance(model, TransformedTargetRegressor)):
            self.unweighted.append(type(model).__name__)
            return None
        (self.weighted if _reads(model.fit, taker) else self.unweighted).append(
            type(model).__name__
        )
        return _WEIGHTS


def _weight_parameter(part: Any) -> str | None:
    """The parameter of `fit` that would receive the weights: their own, or the one for the rest."""
    parameters = inspect.signature(part.fit).parameters
    if _WEIGHTS in parameters:
        return _WEIGHTS
    return next((p.name for p in parameters.values() if p.kind is p.VAR_KEYWORD), None)


def _reads(method: Any, parameter: str) -> bool:
    """False for a method that accepts a parameter and never looks at it."""
    code = getattr(inspect.unwrap(method), "__code__", None)
    if code is None or parameter not in code.co_varnames or "locals" in code.co_names:
        return True
    # From Python 3.13 one instruction can load two variables.
    loaded = (step.argval for step in dis.get_instructions(code) if "LOAD" in step.opname)
    return any(parameter in (names if isinstance(names, tuple) else [names]) for names in loaded)


def _is_scikit_learns(part: Any) -> bool:
    return str(getattr(part.fit, "__module__", "")).startswith("sklearn.")


def _forwards_weights(part: Any) -> bool:
    """Before scikit-learn 1.8, bagging gives the weights to its model, which must name them."""
    release = tuple(map(int, re.findall(r"\d+", sklearn.__version__)[:2]))
    return release < (1, 8) and isinstance(part, BaggingClassifier | BaggingRegressor)


def _hands_keywords_on(part: Any) -> bool:
    """Whether one of scikit-learn's wrappers does so with routing off."""
    is_search = hasattr(part, "_run_search")
    return is_search or isinstance(part, TransformedTargetRegressor) or type(part) is RFE


def _members(part: Any) -> list[Any]:
    """The models of a stack or a vote, without those that are dropped."""
    pairs = getattr(part, "estimators", None)
    if not isinstance(pairs, list | tuple):
        return []
    members = [pair[-1] if isinstance(pair, list | tuple) else pair for pair in pairs]
    return [m for m in [*members, getattr(part, "final_estimator", None)] if hasattr(m, "fit")]


def _grids(part: Any) -> list[dict[str, Any]]:
    """A search's grids. Any other estimator has none."""
    for name in ("param_grid", "param_distributions"):
        if name in settings(part):
            grids = getattr(part, name)
            return [grids] if isinstance(grids, dict) else list(grids)
    return []


def _take_weights_as(member: Any, keyword: str | None) -> None:
    """Makes `fit` take `sample_weight`, and hand it on as `keyword`, or drop it for None."""
    if not hasattr(member, "fit") or is_frozen(member):
        return
    if keyword == _WEIGHTS and _weight_parameter(member) == _WEIGHTS:
        return
    base = type(member)

    def fit(self: Any, X: Any, y: Any, sample_weight: Any = None, **keywords: Any) -> Any:
        if keyword is not None and sample_weight is not None:
            keywords[keyword] = sample_weight
        return base.fit(self, X, y, **keywords)

    override(member, fit=fit)


def _fit_with_routing(part: Any, wrapped: Any) -> None:
    """Turns routing on for `part` alone. To it, `wrapped` is one model that wants weights."""

    def request(self: Any) -> Any:
        wanted = MetadataRequest(owner=type(self).__name__)
        wanted.fit.add_request(param=_WEIGHTS, alias=True)
        return wanted

    override(wrapped, get_metadata_routing=request, fit=_routed_fit(wrapped, False))
    override(part, fit=_routed_fit(part, True))
    if "scoring" in settings(part):
        # Routing refuses a scorer that has not said whether it wants the weights.
        part.scoring = get_scorer(part.scoring or ("accuracy" if is_classifier(wrapped) else "r2"))
        if hasattr(part.scoring, "set_score_request"):
            with sklearn.config_context(enable_metadata_routing=True):
                part.scoring.set_score_request(sample_weight=True)


def _routed_fit(part: Any, routing: bool) -> Any:
    base = type(part)

    def fit(self: Any, X: Any, y: Any, sample_weight: Any = None, **keywords: Any) -> Any:
        if sample_weight is not None:
            keywords[_WEIGHTS] = sample_weight
        with sklearn.config_context(enable_metadata_routing=routing):
            return base.fit(self, X, y, **keywords)

    return fit
