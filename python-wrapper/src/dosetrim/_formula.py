"""Reads a formula such as "y ~ dose | age + factor(store) | year", as the R package does."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from ._bridge import Json
from ._errors import InputError

_Made = TypeVar("_Made")
_Given = ParamSpec("_Given")
_TOKEN = re.compile(r"""`[^`]*`|"[^"]*"|'[^']*'|.""", re.DOTALL)
_NAME = re.compile(r"`([^`]+)`|([\w.]+)")
_CALL = re.compile(r"([\w.]+)\s*\((.*)\)", re.DOTALL)
_AS_FACTORS = ("factor", "as.factor", "C", "ordered", "as.ordered")
_AS_CURVES = ("poly", "ns", "bs", "cr", "rcs", "s", "te")
_SHAPE = 'must be like "y ~ dose | x1 + x2", with a bar before the covariates.'


@dataclass
class Model:
    """What a formula asks for beyond the names of columns."""

    # The code of each column that is to be computed, by its name.
    terms: dict[str, str] = field(default_factory=dict)
    # The terms after a minus, which "." leaves out.
    removed: list[str] = field(default_factory=list)
    # The covariates that are named beside ".".
    also: list[str] = field(default_factory=list)
    # Whether the events came from Surv(), which takes 1 and 2 for censored and not.
    surv: bool = False

    def add(self, code: str) -> str:
        """Gives the term's name. A factor of a column keeps that of the column."""
        if (name := _column(code)) is not None:
            return name
        call = _CALL.fullmatch(code)
        inner = _column(call[2].strip()) if call and call[1] in _AS_FACTORS else None
        self.terms[inner or code] = code
        return inner or code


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


def read_formula(arguments: Json) -> Json:
    """The arguments of a fit, with the names of columns and a `model` in place of any formula."""
    formula = arguments["outcome"]
    if not (isinstance(formula, str) and "~" in formula):
        return arguments
    if arguments["treatment"] is not None:
        # It is then the name of a column.
        return arguments
    if arguments["covariates"] is not None:
        raise InputError("The formula names the covariates. Leave out `covariates`.")
    sides = [text for _, text in _split(formula, "~")]
    parts = [text for _, text in _split(sides[-1], "|")]
    if len(sides) != 2 or len(parts) not in (2, 3) or not all([sides[0], *parts]):
        raise InputError(f"The formula is {formula!r}, but {_SHAPE}{_meant(sides)}")
    model = Model()
    doses = _terms(parts[0], model)
    if len(doses) != 1 or doses == ["."] or model.removed:
        raise InputError(f"The formula is {formula!r}, but must have one dose before its bar.")
    names: Json = {"treatment": doses[0], **_outcome(sides[0], model)}
    covariates = _terms(parts[1], model)
    model.also = [name for name in covariates if name != "."] if "." in covariates else []
    names["covariates"] = None if "." in covariates else covariates
    if len(parts) == 3:
        names["fixed_effects"] = _terms(parts[2], model)
    for name in ("event", "fixed_effects"):
        if name in names and arguments.get(name) is not None:
            raise InputError(f"The formula gives `{name}`. Leave that argument out.")
    return arguments | names | {"model": model}


def _outcome(code: str, model: Model) -> Json:
    call = _CALL.fullmatch(code)
    if not (call and call[1] == "Surv"):
        return {"outcome": model.add(code)}
    parts = [text for _, text in _split(call[2], ",")]
    if len(parts) != 2:
        raise InputError(
            f"{code} must be Surv(time, status). dosetrim takes only right censoring, with no "
            "delayed entry."
        )
    model.surv = True
    return {"outcome": model.add(parts[0]), "event": model.add(parts[1])}


def _terms(code: str, model: Model) -> list[str]:
    """The names of the terms that some code adds and does not take away."""
    signed = list(_signed(code, added=True))
    removed = [text for added, text in signed if not added]
    for _, text in signed:
        call = _CALL.fullmatch(text)
        several = len(list(_split(text, "*:^/"))) > 1 or (call and call[1] in _AS_CURVES)
        if several or not (call or _column(text)):
            raise InputError(
                f"The term {text!r} must be a column, or one function of columns. The learners "
                "find curves and interactions themselves, so name the plain columns. Put any "
                "arithmetic inside I(), and a name with spaces inside backticks."
            )
    for text in removed:
        if _column(text) is None and (True, text) not in signed:
            raise InputError(
                f"The formula takes away {text}, which it never added. To leave a column out of "
                "the dot, take away its plain name."
            )
    model.removed += [name for text in removed if (name := _column(text))]
    return [model.add(text) for added, text in signed if added and text not in removed]


def _signed(code: str, added: bool) -> Iterator[tuple[bool, str]]:
    """Each term, after whether it is added. A sign reaches all the terms in its brackets."""
    for sign, text in _split(code, "+-"):
        own = added != (sign == "-")
        if text.startswith("(") and text.endswith(")") and len(list(_split(text, "*:^/"))) == 1:
            yield from _signed(text[1:-1], own)
        elif text not in ("", "0", "1"):
            yield own, text


def _meant(sides: list[str]) -> str:
    """Advice for a formula with no bar, whose first term is taken for the dose."""
    terms = list(_split(sides[-1], "+"))
    if len(sides) != 2 or len(terms) < 2 or "|" in sides[-1]:
        return ""
    covariates = " + ".join(text for _, text in terms[1:])
    return f' Type "{sides[0]} ~ {terms[0][1]} | {covariates}".'


def _column(code: str) -> str | None:
    found = _NAME.fullmatch(code)
    return None if found is None else found[1] or found[2]


def _split(code: str, marks: str) -> Iterator[tuple[str, str]]:
    """The pieces between some marks that lie outside brackets and quotes, each after its mark."""
    mark, piece, depth = "", "", 0
    for token in _TOKEN.findall(code):
        depth += (token == "(") - (token == ")")
        if depth == 0 and token in set(marks):
            yield mark, piece.strip()
            mark, piece = token, ""
        else:
            piece += token
    yield mark, piece.strip()
