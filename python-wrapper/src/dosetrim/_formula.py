"""Has the engine read a formula such as "y ~ dose | age + factor(store) | year"."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from ._bridge import Json, call
from ._frames import Frame

_Made = TypeVar("_Made")
_Given = ParamSpec("_Given")


@dataclass
class Model:
    """What a formula asks for beyond the names of columns."""

    # The code of each column that is to be computed, by its name.
    terms: dict[str, str] = field(default_factory=dict)
    # Whether every other column is a covariate, and those that are not.
    dot: bool = False
    omitted: list[str] = field(default_factory=list)
    # The columns that the dose and the outcome are computed from.
    sources: list[str] = field(default_factory=list)
    # Whether the events came from Surv(), which takes 1 and 2 for censored and not.
    surv: bool = False


def formula_may_lead(function: Callable[_Given, _Made]) -> Callable[_Given, _Made]:
    """Lets a formula come before the data, as it does in statsmodels."""

    @wraps(function)
    def either_way(*given: Any, **named: Any) -> _Made:
        if given and isinstance(given[0], str) and "~" in given[0]:
            rest = list(given[1:])
            data = named.pop("data") if "data" in named else rest.pop(0) if rest else None
            given = (data, given[0], *rest)
        return function(*given, **named)

    return either_way


def read_formula(arguments: Json, columns: list[str] | None = None) -> Json:
    """The arguments of a fit, with the names of columns and a `model` in place of any formula.

    The `columns` are by default those of its "data".
    """
    formula = arguments["outcome"]
    # Beside a `treatment`, it is the name of a column.
    if not (isinstance(formula, str) and "~" in formula) or arguments["treatment"] is not None:
        return arguments
    read = call(
        "formula",
        argument="outcome",
        formula=formula,
        columns=Frame(arguments["data"]).names if columns is None else columns,
        given=[name for name, value in arguments.items() if value is not None],
    )
    names = {
        name: names[0] if len(names) == 1 and name not in ("covariates", "fixed_effects") else names
        for name, names in read["arguments"].items()
    }
    model = Model(read["terms"], read["dot"], read["omitted"], read["sources"], read["surv"])
    return arguments | names | {"model": model}
