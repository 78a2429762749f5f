"""Computes the terms of a formula, and the rule of a subset, as columns of a data set.

The code is read, never run: it can name columns, and use only the operators and functions here.
"""

import ast
import operator
import re
from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._bridge import Json
from ._errors import InputError
from ._formula import Model
from ._frames import Frame, as_series

_OPERATORS: dict[type, Callable[..., Any]] = {
    **{ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul},
    **{ast.Div: operator.truediv, ast.Pow: operator.pow, ast.Mod: operator.mod},
    **{ast.And: operator.and_, ast.Or: operator.or_},
}
_COMPARISONS: dict[type, Callable[[Any, Any], Any]] = {
    **{ast.Eq: operator.eq, ast.NotEq: operator.ne, ast.Lt: operator.lt, ast.LtE: operator.le},
    **{ast.Gt: operator.gt, ast.GtE: operator.ge},
    **{ast.In: lambda x, labels: x.isin(labels), ast.NotIn: lambda x, labels: ~x.isin(labels)},
}
# R's own operators, which also bind less tightly than Python's & and | do.
_AS_IN_R = {"^": "**", "&": " and ", "|": " or ", "!": " not ", "%": " in "}
_PIECE = re.compile(r"""`([^`]+)`|"[^"]*"|'[^']*'|%in%|!=|&&?|\|\|?|[\^!]""")


def _factor(values: "pd.Series[Any]", ordered: bool = False) -> "pd.Series[Any]":
    """The labels are text, as R's are, so that nothing takes them for numbers again."""
    found = values.astype("category").cat.remove_unused_categories()
    labels = [_label(value) for value in found.cat.categories]
    return pd.Series(pd.Categorical.from_codes(found.cat.codes, pd.Index(labels), ordered))


def _label(value: object) -> str:
    return f"{value:.15g}" if isinstance(value, float) else str(value)


_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(np, name) for name in ("log", "log2", "log10", "log1p", "exp", "sqrt", "abs")},
    **dict.fromkeys(("factor", "as.factor", "C"), _factor),
    **dict.fromkeys(("ordered", "as.ordered"), lambda values: _factor(values, ordered=True)),
    "I": lambda values: values,
}


class Term:
    """`values` has one for each row, and `columns` names those that it read."""

    def __init__(self, code: str, frame: Frame) -> None:
        self._frame = frame
        self._quoted: dict[str, str] = {}
        self.columns: list[str] = []
        try:
            with np.errstate(all="ignore"):
                found = self._value(
                    ast.parse(_PIECE.sub(self._plain, code).strip(), mode="eval").body
                )
            if not isinstance(found, pd.Series):
                raise ValueError("it names no column")
        except (AttributeError, SyntaxError, TypeError, ValueError) as error:
            raise InputError(f"{code!r} could not be computed: {error}") from None
        self.values: pd.Series[Any] = found

    def _plain(self, piece: re.Match[str]) -> str:
        if piece[1] is None:
            return piece[0] if piece[0] == "!=" else _AS_IN_R.get(piece[0][0], piece[0])
        name = f"_quoted{len(self._quoted)}_"
        self._quoted[name] = piece[1]
        return name

    def _value(self, node: ast.expr) -> Any:
        match node:
            case ast.Constant(value):
                return value
            case ast.List(items) | ast.Tuple(items):
                return [self._value(item) for item in items]
            case ast.Name() | ast.Attribute():
                return self._column(ast.unparse(node))
            case ast.UnaryOp(ast.USub(), operand):
                return -self._number(operand)
            case ast.UnaryOp(ast.Not() | ast.Invert(), operand):
                return ~self._value(operand).astype("boolean")
            case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
                return _OPERATORS[type(sign)](self._number(left), self._number(right))
            case ast.BoolOp(sign, items):
                flags = [self._value(item).astype("boolean") for item in items]
                return reduce(_OPERATORS[type(sign)], flags)
            case ast.Compare(left, signs, others) if all(type(s) in _COMPARISONS for s in signs):
                sides = [self._value(side) for side in (left, *others)]
                return reduce(operator.and_, map(_compared, signs, sides, sides[1:]))
            case ast.Call(ast.Name("c"), items, []):
                return [self._value(item) for item in items]
            case ast.Call(function, [argument], []):
                name = re.sub(r"^(np|numpy)\.", "", ast.unparse(function))
                if name in _FUNCTIONS:
                    is_math = isinstance(_FUNCTIONS[name], np.ufunc)
                    return _FUNCTIONS[name]((self._number if is_math else self._value)(argument))
        known = ", ".join(_FUNCTIONS)
        raise ValueError(f"only arithmetic, comparisons and {known} are known. Add it as a column.")

    def _number(self, node: ast.expr) -> Any:
        """As a float, since small integers would overflow in silence."""
        value = self._value(node)
        if not isinstance(value, pd.Series):
            return np.float64(value)
        return pd.Series(value.to_numpy(dtype=float, na_value=np.nan))

    def _column(self, name: str) -> Any:
        name = self._quoted.get(name, name)
        if name not in self._frame.names:
            if name in ("TRUE", "FALSE"):
                return name == "TRUE"
            raise ValueError(f"`data` has no column {name!r}.")
        self.columns.append(name)
        return self._frame[name].reset_index(drop=True)


def _compared(sign: ast.cmpop, left: Any, right: Any) -> Any:
    """It is missing where either side is, as in R. pandas would call that false."""
    found = _COMPARISONS[type(sign)](left, right).astype("boolean")
    for side in (left, right):
        found = found.mask(side.isna()) if isinstance(side, pd.Series) else found
    return found


def with_terms(frame: Frame, arguments: Json) -> tuple[Frame, Json]:
    """The frame with its computed columns, and what the engine needs to give each its role."""
    model: Model = arguments.get("model") or Model()
    made = _subset(arguments.get("subset"), frame)
    chosen = rows_chosen(next(iter(made.values()), None), frame)
    facts: Json = {"subset": next(iter(made), None), "omitted": list(model.removed)}
    covariates = [*model.also, *(arguments["covariates"] or ())] if model.terms else []
    for name, code in model.terms.items():
        term = Term(code, frame)
        _refuse_lost_values(term, code, frame, chosen)
        made[name] = term.values
        facts["omitted"] += [] if name in covariates else term.columns
    frame = frame.with_columns(made)
    if model.surv and arguments["event"] in frame.names:
        status = frame[arguments["event"]]
        if pd.api.types.is_numeric_dtype(status) and set(status.dropna()) in ({1, 2}, {2}):
            frame = frame.with_columns({arguments["event"]: status - 1})
    return frame, facts


def rows_chosen(rule: Any, frame: Frame) -> NDArray[np.bool_]:
    """Whether each row is in a subset. Where there is none, all are."""
    if rule is None:
        return np.ones(frame.rows, dtype=bool)
    return next(iter(_subset(rule, frame).values())).isin([1]).to_numpy(dtype=bool)


def _subset(rule: Any, frame: Frame) -> dict[str, "pd.Series[Any]"]:
    """Its column, under the name that a report gives it."""
    if rule is None:
        return {}
    if isinstance(rule, str):
        return {rule: frame[rule] if rule in frame.names else Term(rule, frame).values}
    if isinstance(rule, pd.Series):
        rule = _aligned(rule, frame.index)
    if np.ndim(rule) != 1 or len(rule) != frame.rows:
        raise InputError(
            f"`subset` must be a rule such as 'age >= 65', or true or false for each of the "
            f"{frame.rows} rows."
        )
    return {"of the rows chosen": as_series(rule)}


def _refuse_lost_values(term: Term, code: str, frame: Frame, chosen: Any) -> None:
    """Such rows would otherwise pass for missing, and might be dropped as if by chance."""
    complete = np.all([frame[name].notna() for name in term.columns], axis=0)
    lost = np.flatnonzero(term.values.isna().to_numpy() & complete & chosen)
    if len(lost):
        raise InputError(
            f"The term {code} has no value in {len(lost)} of the rows whose columns have one, such "
            f"as row {lost[0]}. Change the term, or leave those rows out with `subset`."
        )


def _aligned(rule: "pd.Series[Any]", index: "pd.Index[Any] | None") -> "pd.Series[Any]":
    """As pandas takes a mask, since the data may have been sorted after it was made."""
    if index is None or rule.index.equals(index):
        return rule
    if not (rule.index.is_unique and index.isin(rule.index).all()):
        raise InputError(
            "`subset` has another index than `data`. Give a rule such as 'age >= 65', or "
            "`subset.to_numpy()` if its values are in the order of the rows."
        )
    return rule.reindex(index)
