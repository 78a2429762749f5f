"""Hands a data frame to the engine, which checks it and runs its cross-fit."""

from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

import numpy as np

from . import _frames, _scratch
from ._bridge import Json, call
from ._errors import InputError, Notice
from ._scratch import Floats, Predict
from ._terms import with_terms

NAMING = (
    *("outcome", "treatment", "covariates", "weights", "cluster", "strata", "fixed_effects"),
    "event",
)
_NOT_OPTIONS = ("data", "progress", "subset", "model")


def fit_into(
    target: Path,
    arguments: Json,
    notices: list[Notice],
    predictors: list[list[Predict]] | None = None,
    **request: object,
) -> Json:
    """Gives the header of what the engine wrote. `arguments` are those of `cross_fit`.

    `notices` is the list that collects the warnings. `predictors` gains those of each step that
    the user's own learners fit.
    """
    given = {name: value for name, value in arguments.items() if value is not None}
    estimators = {name: given.pop(name) for name in list(given) if name.endswith("_learner")}
    options = {name: given[name] for name in given if name not in (*NAMING, *_NOT_OPTIONS)}
    with ExitStack() as files:
        path, exchange = (files.enter_context(_scratch.temporary()) for _ in range(2))
        frame = _frames.Frame(arguments["data"])
        options |= {"columns": frame.names, "surv": getattr(given.get("model"), "surv", None)}
        variables = _write_variables(path, frame, arguments)
        if "fold" in variables:
            del options["folds"]
        if estimators:
            # Importing scikit-learn takes a second, which the default learner need not spend.
            from . import _fitting, _learners

            options["multinomial"] = _learners.classifies(estimators.get("treatment_learner"))
            learners = {
                n: _learners.Learner(n, e, "weights" in given) for n, e in estimators.items()
            }
            options["own_learners"] = {n: _learners.in_words(e) for n, e in estimators.items()}

        def on_step(step: Json, report: Callable[[float], None]) -> Json:
            learner, rows = learners[step["argument"]], _scratch.read(exchange)
            predictions = _fitting.across_folds(step, rows, learner, report, predictors)
            answer = files.enter_context(_scratch.temporary())
            _scratch.write(answer, predictions)
            return {"path": answer, "width": predictions["mean"].shape[1], "notices": notices}

        return call(
            "cross_fit",
            progress=given.get("progress"),
            on_step=on_step,
            path=path,
            exchange=exchange,
            target=target,
            variables=variables,
            options=options,
            learners=list(estimators),
            notices=notices,
            **request,
        )


def find_roles(columns: list[str], arguments: Json, facts: Json) -> Json:
    """The columns by their part. `facts` may name the "subset", and any that are "omitted"."""
    named = {name: arguments[name] for name in NAMING}
    dot = getattr(arguments.get("model"), "dot", None)
    return call("roles", columns=columns, dot=dot, **named, **facts)


def _write_variables(path: Path, frame: _frames.Frame, arguments: Json) -> Json:
    """Writes the columns that are used, and describes each by its role."""
    folds = arguments["folds"]
    frame, facts = with_terms(frame, arguments)
    roles = find_roles(frame.names, arguments, facts)
    columns: dict[str, Floats] = {}

    def describe(name: str, variable: _frames.Variable) -> Json:
        field = f"c{len(columns)}"
        columns[field] = variable.values
        facts = {"kind": variable.kind, "type": variable.type, "labels": variable.labels}
        return {"name": name, "field": field, **facts}

    variables: Json = {
        role: describe(
            name,
            _frames.groups(frame[name], role)
            if role in ("cluster", "strata")
            else _frames.variable(frame[name], numeric_categories=role != "event"),
        )
        for role, name in roles["named"].items()
    }
    variables["covariates"] = [
        describe(name, _frames.variable(frame[name])) for name in roles["covariates"]
    ]
    variables["fixed_effects"] = [
        describe(name, _frames.units(frame[name])) for name in roles["fixed_effects"]
    ]
    variables["sources"] = [
        describe(name, _frames.variable(frame[name]))
        for name in getattr(arguments.get("model"), "sources", ())
    ]
    variables["crossed"] = roles["crossed"]
    if np.ndim(folds) > 0:
        if not len(folds) == frame.rows == np.size(np.asarray(folds)):
            raise InputError(
                f"`folds` has {len(folds)} values, but must be a count or one for each of the "
                f"{frame.rows} rows."
            )
        variables["fold"] = describe("folds", _frames.groups(_frames.as_series(folds), "folds"))
    _scratch.write(path, columns)
    return variables
