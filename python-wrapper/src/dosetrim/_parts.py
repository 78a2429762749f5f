"""Turns the arguments of `nuisances` into arrays, and those into Arrow columns."""

from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from . import _frames, _scratch
from ._bridge import Json
from ._errors import InputError


def name_of(values: object) -> str | None:
    name = getattr(values, "name", None)
    return name if isinstance(name, str) and name else None


def _array(name: str, values: Any) -> NDArray[Any]:
    try:
        array = np.atleast_1d(np.asarray(values))
        # A column of lists, as polars and pyarrow have, arrives as an array of arrays.
        nested = array.dtype == object and array.size and isinstance(array[0], np.ndarray)
        return np.stack(list(array)) if nested and array.ndim == 1 else array
    except ValueError:
        raise InputError(f"`{name}` has rows of different lengths.") from None


def numbers(name: str, values: Any) -> NDArray[Any]:
    """A numeric array of any precision and order. It is not copied if it is one already."""
    if isinstance(values, np.ma.MaskedArray):
        values = np.where(np.ma.getmaskarray(values), np.nan, values.data)
    array = _array(name, values)
    if array.dtype.kind in "biuf":
        return array
    column = _frames.variable(pd.Series(array.reshape(-1)))
    if column.kind != "number":
        raise InputError(f"`{name}` holds {column.type or 'text'} values, but must hold numbers.")
    return column.values.reshape(array.shape)


def identifiers(name: str, values: Any) -> NDArray[Any]:
    """Whole numbers stay as they are, and other labels are numbered."""
    array = _array(name, values)
    whole = array.dtype.kind == "i" and not np.ma.is_masked(values)
    if whole or array.shape[1:] not in ((), (1,)):
        return array
    return _frames.groups(_frames.as_series(values), name).values


def doses(treatment: Any, grid: Any) -> tuple[NDArray[Any], NDArray[Any], list[str] | None]:
    """The doses, the grid and its labels. A label stands for its place in the grid."""
    nodes = _array("grid", grid)
    if not any(isinstance(node, str) for node in nodes.flat):
        nodes = numbers("grid", grid).astype(float)
        return numbers("treatment", treatment), np.atleast_1d(np.squeeze(nodes)), None
    labels = [str(node) for node in nodes.flat]
    places = {label: place for place, label in enumerate(labels)}
    given = _array("treatment", treatment)
    codes = [np.nan if pd.isna(value) else places.get(str(value), -1) for value in given.flat]
    return np.array(codes, dtype=float).reshape(given.shape), np.arange(len(labels)), labels


def in_order(levels: list[str] | None, *columns: Any) -> bool:
    """Whether an ordered categorical column has the levels in this very order."""
    return levels is not None and any(
        getattr(dtype := getattr(column, "dtype", None), "ordered", False)
        and [label for label in map(str, getattr(dtype, "categories", ())) if label in levels]
        == levels
        for column in columns
    )


def covariates(given: Any) -> tuple[NDArray[Any], list[str]]:
    if not (hasattr(given, "columns") or isinstance(given, dict)):
        matrix = numbers("covariates", given)
        matrix = matrix[:, None] if matrix.ndim == 1 else matrix
        return matrix, [f"x{column + 1}" for column in range(matrix.shape[1])]
    frame = _frames.Frame(given, "covariates")
    columns = [_frames.variable(frame[name]) for name in frame.names]
    for name, column in zip(frame.names, columns, strict=True):
        if column.kind != "number" or frame.names.count(name) > 1:
            raise InputError(
                f"`covariates` column '{name}' must hold numbers and have a name of its own. "
                "Give each category a column of 0 and 1."
            )
    return np.array([c.values for c in columns]).reshape(len(columns), frame.rows).T, frame.names


def to_column(values: NDArray[Any], column: Json) -> pa.Array:
    """`column` is the engine's description of it."""
    if column["type"] == "identifiers":
        return pa.array(values.reshape(-1), from_pandas=True).cast(pa.int64())
    values = values.astype(np.float64, copy=False)
    if column["type"] == "struct":
        members = [_scratch.to_arrow(member) for member in values.T]
        if not members:
            return pa.array([{}] * len(values), pa.struct([]))
        return pa.StructArray.from_arrays(members, column["members"])
    return _scratch.to_arrow(values if column["type"] == "lists" else values.reshape(-1))
