"""Runs the engine's steps: each fits a learner to the other folds, and predicts one fold."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from itertools import product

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
# How long a step takes that also predicts over the grid, where the others take 1.
_GRID_COST = 2


@dataclass(frozen=True)
class Fit:
    """The out-of-fold columns, each step's predictor for each fold, and the floor of the sd."""

    columns: dict[str, Floats]
    predictors: list[list[Predict]]
    min_sd: float


def run_steps(design: Design, estimators: Json, progress: bool | None, keep: bool = False) -> Fit:
    """`keep` asks for the predictors, which take the learners' columns of the covariates."""
    plan, draws = design.plan, design.plan["draws"]
    learners = {
        name: Learner(name, estimator, plan["seed"], "weights" in design.columns)
        for name, estimator in estimators.items()
    }
    splits = list(product(range(len(draws)), range(1, plan["folds"] + 1)))
    costs = [_GRID_COST if step["predict_at"] == "grid" else 1 for step in plan["steps"]]
    means: dict[str, list[Floats]] = defaultdict(list)
    by_draw: dict[str, Floats] = {}
    predictors: list[list[Predict]] = []
    with Bar(progress, whole_job=True) as bar:
        for place, step in enumerate(plan["steps"]):
            target = np.broadcast_to(design.columns[step["target"]], (len(draws), plan["rows"]))
            if step["residual_of"]:
                target = (target - by_draw[step["residual_of"]]) ** 2
            learner = learners[f"{step['learner']}_learner"]
            work = delayed(partial(_run_fold, design, step, keep))
            jobs = (work(learner.for_draw(d), target[d], draws[d], fold) for d, fold in splits)
            activity, before = f"fitting the {step['learner']} learner", sum(costs[:place])
            bar.show(activity, before / sum(costs))
            predictors.append([])
            by_draw[step["name"]], total = np.empty(target.shape), np.empty(0)
            outcomes = Parallel(plan["workers"], return_as="generator")(jobs)
            for done, (part, kept) in enumerate(outcomes):
                draw, fold = splits[done]
                rows = design.columns[draws[draw]["fold"]] == fold
                total = np.zeros((plan["rows"], *part.shape[1:])) if done == 0 else total
                total[rows] += part / len(draws)
                by_draw[step["name"]][draw, rows] = part if part.ndim == 1 else np.nan
                predictors[-1] += kept
                bar.show(activity, (before + costs[place] * (done + 1) / len(splits)) / sum(costs))
            means[step["name"]].append(total)
    columns = as_columns(plan, means)
    parts, min_sd = _finish(design, columns)
    return Fit(columns | parts, predictors, min_sd)


def as_columns(plan: Json, predictions: Mapping[str, list[Floats]]) -> dict[str, Floats]:
    """Steps that share a name give a column each. Nodes past the grid's are separate parts."""
    columns = {
        name: each[0] if len(each) == 1 else np.column_stack(each)
        for name, each in predictions.items()
    }
    columns["mu"], extra = np.hsplit(columns["mu"], [len(plan["grid"])])
    return columns | dict(zip(plan["extra_nodes"], extra.T, strict=True))


def _run_fold(
    design: Design, step: Json, keep: bool, learner: Learner, target: Floats, draw: Json, fold: int
) -> tuple[Floats, list[Predict]]:
    plan, columns = design.plan, design.columns
    weights = columns[step["default_weights" if learner.is_default else "weights"]]
    held_out = columns[draw["fold"]] == fold
    training = ~held_out & (weights > 0)
    used = np.array(plan["learner_columns"], dtype=int)
    x, new = (columns["covariates"][np.ix_(rows, used)] for rows in (training, held_out))
    names = [plan["covariates"][column] for column in used]
    if step["predict_at"] != "covariates":
        x, names = np.hstack([x, columns["doses"][training]]), names + plan["dose_columns"]
    clusters = columns["cluster"][training] if "cluster" in columns else None
    inner = columns[draw["inner"]][training]
    rows = Training(x, names, weights[training], inner, len(names) - len(used), clusters)
    if step["family"] == "multinomial":
        predict = learner.fit_levels(rows, target[training], len(plan["grid"]))
    else:
        predict = learner.fit(rows, target[training], step["family"])
    if step["predict_at"] == "grid":
        predict = partial(_over_grid, predict, np.array(plan["node_columns"]).T)
    elif step["predict_at"] == "own_dose":
        new = np.hstack([new, columns["doses"][held_out]])
    return predict(new), [predict] if keep else []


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
    plan = design.plan
    names = [step["name"] for step in plan["steps"] if step["predict_at"] != "grid"]
    given = {
        **{name: design.columns[column] for name, column in plan["finish_columns"].items()},
        **{name: columns[name] for name in names},
    }
    widths = {name: values[0].size for name, values in given.items()}
    facts = {"treatment_type": plan["treatment_type"], "layout": plan["finish_layout"]}
    with _scratch.temporary() as path, _scratch.temporary() as target:
        _scratch.write(path, given)
        reply = call("finish", path=path, target=target, widths=widths, **facts)
        return _scratch.read(target), reply["min_sd"]
