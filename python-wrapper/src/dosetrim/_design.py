"""Asks the engine to check a data frame and lay out its cross-fit."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _frames, _scratch
from ._bridge import Json, call
from ._errors import InputError
from ._scratch import Floats


@dataclass(frozen=True)
class Design:
    """The rows that are used, as numbers. `plan` holds the grid, the names and the options."""

    plan: Json
    treatment: Floats
    outcome: Floats
    fold: Floats
    inner: Floats
    learner_weights: Floats
    covariates: Floats
    weights: Floats | None
    cluster: Floats | None


def lay_out(data: Any, names: Json, folds: Any, options: Json, settings: Json) -> Design:
    """`names` holds the arguments that name columns, and `settings` those of a later estimate."""
    frame = _frames.Frame(data)
    roles = call("roles", columns=frame.names, **names)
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
        options = {**options, "folds": folds}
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
            settings=settings,
        )
        table = _scratch.read(target)
    kept = table.pop("row").astype(np.intp)
    covariates = np.column_stack([table.pop(f"x{j}") for j in range(len(plan["covariates"]))])
    weights, cluster = (
        columns[variables[role]["field"]][kept] if role in variables else None
        for role in ("weights", "cluster")
    )
    return Design(plan, **table, covariates=covariates, weights=weights, cluster=cluster)
