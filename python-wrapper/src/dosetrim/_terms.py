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

from ._bridge import Json, call
from ._errors import InputError
from ._formula import Model
from ._frames import Frame, as_series, variable

_OPERATORS: dict[type, Callable[..., Any]] = {
    **{ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul},
    **{ast.Div: operator.truediv, ast.Pow: operator.pow, ast.Mod: operator.mod},
    **{ast.And: operator.and_, ast.Or: operator.or_},
}
_COMPARISONS: dict[type, Callable[[Any, Any], Any]] = {
    **{ast.Eq: operator.eq, ast.NotEq: operator.ne, ast.Lt: operator.lt, ast.LtE: operator.le},
    **{ast.Gt: operator.gt, ast.GtE: operator.ge},
    ast.In: lambda x, labels: x.isin(_listed(labels)),
    ast.NotIn: lambda x, labels: ~x.isin(_listed(labels)),
}
# R's own operators, which also bind less tightly than Python's & and | do.
_AS_IN_R = {"^": "**", "&": " and ", "|": " or ", "!": " not ", "%": " in ", "a": ""}
_PIECE = re.compile(
    r"""`([^`]+)`|"[^"]*"|'[^']*'|\bas\.(?=factor|ordered)|%in%|!=|&&?|\|\|?|[\^!]"""
)


def _factor(values: "pd.Series[Any]", ordered: bool = False) -> "pd.Series[Any]":
    """The labels are text, as R's are, so that nothing takes them for numbers again."""
    found = values.astype("category").cat.remove_unused_categories()
    labels = [_label(value) for value in found.cat.categories]
    return pd.Series(pd.Categorical.from_codes(found.cat.codes, pd.Index(labels), ordered))


def _label(value: object) -> str:
    return f"{value:.15g}" if isinstance(value, float) else str(value)


_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(np, name) for name in ("log", "log2", "log10", "log1p", "exp", "sqrt", "abs")},
    **dict.fromkeys(("factor", "C"), _factor),
    "ordered": lambda values: _factor(values, ordered=True),
    "I": lambda values: values,
}


class Term:
    """`values` has one for each row, and `columns` names those that it read.

    Rows that are `new` need not hold every label that it compares with.
    """

    def __init__(self, code: str, frame: Frame, new: bool = False) -> None:
        self._frame, self._new = frame, new
        self._quoted: dict[str, str] = {}
        self.columns: list[str] = []
        try:
            with np.errstate(all="ignore"):
                found = self._value(
                    ast.parse(_PIECE.sub(self._plain, code).strip(), mode="eval").body
                )
            if not isinstance(found, pd.Series):
                raise ValueError("it names no column")
        except InputError:
            raise
        except SyntaxError:
            raise InputError(
                f"{code!r} could not be read. Put any unusual name inside backticks."
            ) from None
        except (AttributeError, TypeError, ValueError) as error:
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
                nodes = [left, *others]
                sides = [self._value(side) for side in nodes]
                for at, operation in enumerate(signs):
                    self._check(operation, nodes[at], sides[at], sides[at + 1])
                    self._check(operation, nodes[at + 1], sides[at + 1], sides[at])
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

    def _check(self, sign: ast.cmpop, node: ast.expr, values: Any, other: Any) -> None:
        """Has the engine check a comparison of a column with constants."""
        is_column = isinstance(node, ast.Name | ast.Attribute) and isinstance(values, pd.Series)
        if self._new or not is_column or isinstance(other, pd.Series):
            return
        column, name = variable(values, numeric_categories=True), ast.unparse(node)
        if column.kind != "other":
            call(
                "comparison",
                column=self._quoted.get(name, name),
                labels=None if column.kind == "number" else column.labels,
                constants=_listed(other),
                by_order=isinstance(sign, ast.Lt | ast.LtE | ast.Gt | ast.GtE),
            )

    def _number(self, node: ast.expr) -> Any:
        """As a float, since small integers would overflow in silence."""
        value = self._value(node)
        if not isinstance(value, pd.Series):
            return np.float64(value)
        if variable(value).kind == "other":
            raise ValueError(
                "dates and durations have no unit. Add a column of numbers, such as "
                "(end - start) / pd.Timedelta(days=1)."
            )
        return pd.Series(value.to_numpy(dtype=float, na_value=np.nan))

    def _column(self, name: str) -> Any:
        name = self._quoted.get(name, name)
        if name not in self._frame.names:
            if name in ("TRUE", "FALSE"):
                return name == "TRUE"
            raise ValueError(f"`data` has no column {name!r}.")
        self.columns.append(name)
        return self._frame[name].reset_index(drop=True)


def _listed(values: Any) -> Any:
    return [values] if np.ndim(values) == 0 else values


def _compared(sign: ast.cmpop, left: Any, right: Any) -> Any:
    """As in R, it is missing where either side is, but a missing value is in no list."""
    found = _COMPARISONS[type(sign)](left, right).astype("boolean")
    for side in () if isinstance(sign, ast.In | ast.NotIn) else (left, right):
        found = found.mask(side.isna()) if isinstance(side, pd.Series) else found
    return found


def with_terms(frame: Frame, arguments: Json) -> tuple[Frame, Json]:
    """The frame with its computed columns, and what the engine needs to give each its role."""
    model: Model = arguments.get("model") or Model()
    made = _subset(arguments.get("subset"), frame)
    chosen = _holds(made, frame)
    facts = {"subset": next(iter(made), None), "omitted": [*model.omitted, *frame.index_names]}
    for name, code in model.terms.items():
        term = Term(code, frame)
        _refuse_lost_values(term, code, frame, chosen)
        made[name] = term.values
    return frame.with_columns(made), facts


def rows_chosen(rule: Any, frame: Frame) -> NDArray[np.bool_]:
    """Whether each row is in a subset. Where there is none, all are."""
    return _holds(_subset(rule, frame), frame)


def _holds(subset: dict[str, "pd.Series[Any]"], frame: Frame) -> NDArray[np.bool_]:
    if not subset:
        return np.ones(frame.rows, dtype=bool)
    return next(iter(subset.values())).isin([1]).to_numpy(dtype=bool)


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
