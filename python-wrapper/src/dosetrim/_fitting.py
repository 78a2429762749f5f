"""Runs the engine's steps: each fits a learner to the other folds, and predicts one fold."""

from collections import defaultdict
from dataclasses import dataclass
from functools import partial

import numpy as np
from joblib import Parallel, delayed

from . import _scratch
from ._bridge import Json, call
from ._design import Design
from ._learners import Learner, Training
from ._progress import Bar
from ._scratch import Floats
from ._stack import Predict

_BLOCK_NUMBERS = 1 << 19


@dataclass(frozen=True)
class Fit:
    """The out-of-fold columns, each step's predictor for each fold, and the floor of the sd."""

    columns: dict[str, Floats]
    predictors: list[list[Predict]]
    min_sd: float


def run_steps(design: Design, estimators: Json, progress: bool | None, keep: bool = False) -> Fit:
    """`keep` asks for the predictors, which take the learners' columns of the covariates."""
    plan, fold = design.plan, design.columns["fold"]
    learners = {
        name: Learner(name, estimator, plan["seed"], "weights" in design.columns)
        for name, estimator in estimators.items()
    }
    predictions: dict[str, list[Floats]] = defaultdict(list)
    predictors: list[list[Predict]] = []
    for step in plan["steps"]:
        target = design.columns[step["target"]]
        if step["residual_of"]:
            target = (target - predictions[step["residual_of"]][0]) ** 2
        work = partial(
            _run_fold, design, learners[f"{step['learner']}_learner"], step, target, keep
        )
        jobs = (delayed(work)(index + 1) for index in range(plan["folds"]))
        activity, whole = f"fitting the {step['learner']} learner", np.empty(0)
        predictors.append([])
        with Bar(progress) as bar:
            bar.show(activity, 0.0)
            outcomes = Parallel(plan["workers"], return_as="generator")(jobs)
            for done, (part, kept) in enumerate(outcomes, 1):
                whole = np.empty((len(fold), *part.shape[1:])) if done == 1 else whole
                whole[fold == done] = part
                predictors[-1] += kept
                bar.show(activity, done / plan["folds"])
        predictions[step["name"]].append(whole)
    columns = {name: side_by_side(each) for name, each in predictions.items()}
    parts, min_sd = _finish(design, columns)
    return Fit(columns | parts, predictors, min_sd)


def side_by_side(predictions: list[Floats]) -> Floats:
    return predictions[0] if len(predictions) == 1 else np.column_stack(predictions)


def _run_fold(
    design: Design, learner: Learner, step: Json, target: Floats, keep: bool, fold: int
) -> tuple[Floats, list[Predict]]:
    plan, columns = design.plan, design.columns
    weights, held_out = columns[step["weights"]], columns["fold"] == fold
    training = ~held_out & (weights > 0)
    used = np.array(plan["learner_columns"], dtype=int)
    x = columns["covariates"][np.ix_(training, used)]
    names = [plan["covariates"][column] for column in used]
    if step["predict_at"] == "grid":
        x, names = np.hstack([x, columns["doses"][training]]), names + plan["dose_columns"]
    clusters = columns["cluster"][training] if "cluster" in columns else None
    dose_count = len(names) - len(used)
    rows = Training(x, names, weights[training], columns["inner"][training], dose_count, clusters)
    if step["family"] == "multinomial":
        predict = learner.fit_levels(rows, target[training], len(plan["grid"]))
    else:
        predict = learner.fit(rows, target[training], step["family"])
    if step["predict_at"] == "grid":
        predict = partial(_over_grid, predict, np.array(plan["node_columns"]).T)
    part = predict(columns["covariates"][np.ix_(held_out, used)])
    return part, [predict] if keep else []


def _over_grid(predict: Predict, nodes: Floats, x: Floats) -> Floats:
    """Predicts a block of subjects at a time, so that memory stays near that of the result."""
    if hasattr(predict, "over_nodes"):
        return np.asarray(predict.over_nodes(x, nodes))
    mu = np.empty((len(x), len(nodes)))
    step = max(1, _BLOCK_NUMBERS // (len(nodes) * (x.shape[1] + nodes.shape[1])))
    for start in range(0, len(x), step):
        block = x[start : start + step]
        crossed = np.hstack([np.repeat(block, len(nodes), axis=0), np.tile(nodes, (len(block), 1))])
        mu[start : start + step] = predict(crossed).reshape(len(block), len(nodes))
    return mu


def _finish(design: Design, columns: dict[str, Floats]) -> tuple[dict[str, Floats], float]:
    """Has the engine make the density from the predictions, leaving out those over the grid."""
    names = [step["name"] for step in design.plan["steps"] if step["predict_at"] != "grid"]
    given = {"treatment": design.columns["treatment"], **{name: columns[name] for name in names}}
    widths = {name: values[0].size for name, values in given.items()}
    kind = design.plan["treatment_type"]
    with _scratch.temporary() as path, _scratch.temporary() as target:
        _scratch.write(path, given)
        reply = call("finish", path=path, target=target, treatment_type=kind, widths=widths)
        return _scratch.read(target), reply["min_sd"]
