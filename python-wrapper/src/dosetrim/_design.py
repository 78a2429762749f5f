"""Asks the engine to check a data frame and lay out its cross-fit."""

from dataclasses import dataclass

import numpy as np

from . import _frames, _scratch
from ._bridge import Json, call
from ._errors import InputError
from ._learners import classifies
from ._scratch import Floats

_NAMING = ("outcome", "treatment", "covariates", "weights", "cluster")


@dataclass(frozen=True)
class Design:
    """The rows that are used, as numbers. `plan` holds the nuisances' header and the steps."""

    plan: Json
    columns: dict[str, Floats]


def lay_out(arguments: Json, settings: Json, question: str = "curve") -> Design:
    """`arguments` are those of `cross_fit`, and `settings` those of a later estimate."""
    frame, folds = _frames.Frame(arguments["data"]), arguments["folds"]
    roles = call("roles", columns=frame.names, **{name: arguments[name] for name in _NAMING})
    options = {
        name: value
        for name, value in arguments.items()
        if name not in (*_NAMING, *learners_in(arguments), "data", "folds", "progress")
    }
    options["multinomial"] = classifies(arguments["treatment_learner"])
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
            if role == "cluster"
            else _frames.variable(frame[name], numeric_categories=True),
        )
        for role, name in roles["named"].items()
    }
    variables["covariates"] = [
        describe(name, _frames.variable(frame[name])) for name in roles["covariates"]
    ]
    if np.ndim(folds) == 0:
        options["folds"] = folds
    elif len(folds) == frame.rows == np.size(np.asarray(folds)):
        variables["fold"] = describe("folds", _frames.groups(_frames.as_series(folds), "folds"))
    else:
        raise InputError(
            f"`folds` has {len(folds)} values, but must be a count or one for each of the "
            f"{frame.rows} rows."
        )
    with _scratch.temporary() as path, _scratch.temporary() as target:
        _scratch.write(path, columns)
        plan = call(
            "plan",
            path=path,
            target=target,
            variables=variables,
            options=options,
            settings=_frames.plain_settings(settings),
            question=question,
        )
        return Design(plan, _scratch.read(target))


def learners_in(arguments: Json) -> Json:
    return {name: value for name, value in arguments.items() if name.endswith("_learner")}
