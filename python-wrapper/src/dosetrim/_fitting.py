"""Fits each fold's learners on the other folds, and predicts that fold."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from joblib import Parallel, delayed
from numpy.typing import NDArray

from . import _scratch
from ._bridge import Json, call
from ._design import Design
from ._learners import Learner, Training
from ._progress import Bar
from ._scratch import Floats
from ._stack import Predict

_BLOCK_NUMBERS = 1 << 19


@dataclass(frozen=True)
class Learners:
    outcome: Learner
    treatment: Learner
    variance: Learner

    @classmethod
    def of(cls, estimators: Json, design: Design) -> "Learners":
        seed, weighted = design.plan["seed"], design.weights is not None
        names = ("outcome_learner", "treatment_learner", "variance_learner")
        return cls(*(Learner(name, estimators[name], seed, weighted) for name in names))


class FoldFitter:
    """The models of one fold. Their predictors take the learners' columns of the covariates."""

    def __init__(self, design: Design, learners: Learners, fold: int) -> None:
        self._design, self._learners, self._plan = design, learners, design.plan
        self._training = (design.fold != fold) & (design.learner_weights > 0)
        self.held_out = design.fold == fold

    def covariates(self, rows: NDArray[np.bool_]) -> Floats:
        return self._design.covariates[np.ix_(rows, self._plan["learner_columns"])]

    def outcome(self) -> Predict:
        plan, design = self._plan, self._design
        rows = self._rows(_dose_columns(design.treatment[self._training], plan))
        family = "binomial" if plan["binary_outcome"] else "gaussian"
        predict = self._learners.outcome.fit(rows, design.outcome[self._training], family)
        return lambda x: _over_grid(predict, x, plan)

    def treatment(self) -> Predict:
        doses, grid = self._design.treatment[self._training], self._plan["grid"]
        if self._plan["treatment_type"] == "discrete":
            codes = np.searchsorted(grid, doses).astype(float)
            return self._learners.treatment.fit_levels(self._rows(), codes, len(grid))
        return self._learners.treatment.fit(self._rows(), doses, "gaussian")

    def variance(self, means: Floats) -> Predict:
        """`means` holds every row's out-of-fold mean dose."""
        squares = (self._design.treatment - means)[self._training] ** 2
        return self._learners.variance.fit(self._rows(), squares, "variance")

    def _rows(self, doses: Floats | None = None) -> Training:
        x = self.covariates(self._training)
        names = [self._plan["covariates"][column] for column in self._plan["learner_columns"]]
        if doses is not None:
            x, names = np.hstack([x, doses]), names + self._plan["dose_columns"]
        design = self._design
        weights, inner = design.learner_weights[self._training], design.inner[self._training]
        return Training(x, names, weights, inner)


def _dose_columns(doses: Floats, plan: Json) -> Floats:
    if plan["treatment_type"] == "discrete":
        return np.asarray(doses[:, None] == np.array(plan["grid"][1:]), dtype=float)
    return doses[:, None]


def _over_grid(predict: Predict, x: Floats, plan: Json) -> Floats:
    """Predicts a block of subjects at a time, so that memory stays near that of the result."""
    nodes = _dose_columns(np.array(plan["grid"]), plan)
    mu = np.empty((len(x), len(nodes)))
    step = max(1, _BLOCK_NUMBERS // (len(nodes) * (x.shape[1] + nodes.shape[1])))
    for start in range(0, len(x), step):
        block = x[start : start + step]
        crossed = np.hstack([np.repeat(block, len(nodes), axis=0), np.tile(nodes, (len(block), 1))])
        mu[start : start + step] = predict(crossed).reshape(len(block), len(nodes))
    return mu


def _predict_held_out(fitter: FoldFitter, fit: Callable[[FoldFitter], Predict]) -> Floats:
    return fit(fitter)(fitter.covariates(fitter.held_out))


def predict_out_of_fold(design: Design, learners: Learners, progress: bool | None) -> Json:
    """The parts of the nuisances that come from the learners."""
    plan = design.plan
    fitters = [FoldFitter(design, learners, fold + 1) for fold in range(plan["folds"])]

    def across_folds(name: str, fit: Callable[[FoldFitter], Predict]) -> Floats:
        jobs = (delayed(_predict_held_out)(fitter, fit) for fitter in fitters)
        whole: Any = None
        with Bar(progress) as bar:
            bar.show(f"fitting the {name} learner", 0.0)
            for done, part in enumerate(Parallel(plan["workers"], return_as="generator")(jobs)):
                whole = np.empty((plan["rows"], *part.shape[1:])) if whole is None else whole
                whole[fitters[done].held_out] = part
                bar.show(f"fitting the {name} learner", (done + 1) / len(fitters))
        return np.asarray(whole)

    treatment = across_folds("treatment", FoldFitter.treatment)
    if plan["treatment_type"] == "discrete":
        parts, _ = density({"chances": treatment}, len(plan["grid"]))
    else:
        variance = across_folds("variance", lambda fitter: fitter.variance(treatment))
        parts, _ = density({"treatment": design.treatment, "mean": treatment, "variance": variance})
        parts["density_mean"] = treatment
    return {**parts, "mu": across_folds("outcome", FoldFitter.outcome)}


def density(predictions: dict[str, Floats], levels: int | None = None) -> tuple[Json, Json]:
    """The density's columns, and the engine's account of them."""
    with _scratch.temporary() as path, _scratch.temporary() as target:
        _scratch.write(path, predictions)
        account = call("density", path=path, target=target, levels=levels)
        return _scratch.read(target), account
