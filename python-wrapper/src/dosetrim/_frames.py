"""Turns the columns of any data frame into numbers and codes. The engine judges them."""

import copy
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from ._bridge import call
from ._errors import InputError
from ._scratch import Floats

_NUMERIC = {"integer", "floating", "mixed-integer-float", "decimal", "boolean", "empty"}
# What pandas.read_sas gives for a zero in a transport file.
SAS_ZERO = 2.0**-260
# The name of categories whose order is not the user's.
_UNORDERED = "dosetrim.unordered"


@dataclass
class Variable:
    """Text is held as codes into its labels, and what is missing as NaN."""

    kind: str
    values: Floats
    labels: list[str] = field(default_factory=list)
    type: str | None = None


class Frame:
    """Columns by name, read by position, and only when they are used.

    The named levels of a pandas `index` are columns too. Only a subset is matched by it.
    """

    def __init__(self, data: Any, argument: str = "data") -> None:
        self._get: Callable[[int], pd.Series[Any]]
        self.index = data.index if isinstance(data, pd.DataFrame) else None
        self.index_names: list[str] = []
        if isinstance(data, Mapping):
            data = _from_mapping(data, argument)
        if isinstance(data, pd.DataFrame):
            named = list(data.index.names)
            levels = [at for at, name in enumerate(named) if name is not None and name not in data]
            self.index_names = [str(named[at]) for at in levels]
            self.names = [*map(str, data.columns), *self.index_names]
            self.rows, width = data.shape
            self._get = lambda at: (
                data.iloc[:, at]
                if at < width
                else pd.Series(data.index.get_level_values(levels[at - width]))
            )
        elif hasattr(data, "to_series") and hasattr(data, "columns"):
            self.names, self.rows = list(data.columns), len(data)
            self._get = lambda at: _from_polars(data.to_series(at))
        elif hasattr(data, "__arrow_c_stream__") and hasattr(data, "columns"):
            table = pa.table(data)
            self.names, self.rows = table.column_names, table.num_rows
            self._get = lambda at: _from_arrow(table.column(at))
        else:
            raise InputError(
                f"`{argument}` is a {type(data).__name__}, but must be a pandas or polars data "
                "frame, a pyarrow table, or a dict of columns."
            )

    def __getitem__(self, name: str) -> "pd.Series[Any]":
        return _as_meant(self._get(self.names.index(name)), f"Column '{name}'")

    def with_columns(self, columns: Mapping[str, "pd.Series[Any]"]) -> "Frame":
        """With more columns, or others in place of those of their names. Nothing is copied."""
        more = copy.copy(self)
        names = more.names = self.names + [name for name in columns if name not in self.names]
        more._get = lambda at: columns[names[at]] if names[at] in columns else self._get(at)
        return more


def _from_mapping(columns: Mapping[Any, Any], argument: str) -> pd.DataFrame:
    if any(len(getattr(each, "columns", ())) > 1 for each in columns.values()):
        raise InputError(
            f"`{argument}` is a dict of data frames. For imputed data sets, give "
            "dose_analysis a list of them: list(data.values())."
        )
    try:
        return pd.DataFrame({name: _unindexed(column).array for name, column in columns.items()})
    except (TypeError, ValueError) as error:
        raise InputError(f"`{argument}` does not form a table: {error}") from None


def _from_polars(column: Any) -> "pd.Series[Any]":
    """Arrow has no type for Python's objects or for the widest integers."""
    if str(column.dtype) in ("Object", "Int128", "UInt128"):
        return pd.Series(column.to_list(), dtype=object)
    return _from_arrow(column.to_arrow())


def _as_meant(series: "pd.Series[Any]", title: str) -> "pd.Series[Any]":
    """With text for bytes, and 0 for the number that `pandas.read_sas` makes of it."""
    if isinstance(series.dtype, pd.ArrowDtype):
        series = _from_arrow(pa.chunked_array(pa.array(series)))
    if series.dtype.kind == "f" and (series == SAS_ZERO).any():
        return series.replace(SAS_ZERO, 0.0)
    if isinstance(series.dtype, pd.CategoricalDtype):
        labels = _as_meant(series.cat.categories.to_series(), title)
        return series.cat.rename_categories(pd.Index(labels))
    if pd.api.types.infer_dtype(series) != "bytes":
        return series
    try:
        return series.str.decode("utf-8")
    except UnicodeDecodeError:
        raise InputError(
            f"{title} holds bytes that are not UTF-8. Give the file's `encoding` when you read it."
        ) from None


def refuse_reordered(arguments: Mapping[str, Any], data: Any) -> None:
    """Labels are read by position, but one who sorts the data may expect their index to count."""
    for name in ("by", "folds"):
        labels = arguments.get(name)
        if isinstance(labels, pd.Series) and isinstance(data, pd.DataFrame):
            shared = data.index[data.index.to_flat_index().isin(labels.index.to_flat_index())]
            if len(shared) == len(labels) and not shared.equals(labels.index):
                raise InputError(
                    f"`{name}` has the index of `data` in another order. To go by the index, give "
                    f"{name}.reindex(data.index). To go by position, give {name}.to_numpy()."
                )


def is_table(data: Any) -> bool:
    return isinstance(data, Mapping) or hasattr(data, "columns")


def data_sets(data: Any, cluster: object) -> list[Any]:
    """A list of imputed data sets as it is, mice's long format split up, or else the one frame."""
    if isinstance(data, list | tuple):
        return list(data)
    frame = Frame(data)
    if not {".imp", ".id"} <= set(frame.names):
        return [data]
    names = [name for name in frame.names if name != ".id" or str(cluster) == ".id"]
    sets = pd.DataFrame({name: frame[name].array for name in names}).groupby(".imp", observed=True)
    # Imputation 0 is the data as they were.
    return [each.drop(columns=".imp") for number, each in sets if number not in (0, "0")]


def as_series(values: Any) -> "pd.Series[Any]":
    """A vector, or a matrix of one column, without any index that it came with."""
    return _as_meant(_unindexed(values), "A vector")


def _unindexed(values: Any) -> "pd.Series[Any]":
    if isinstance(values, pd.DataFrame) and values.shape[1] == 1:
        values = values.iloc[:, 0]
    if isinstance(values, pd.Series | pd.Categorical):
        return pd.Series(values).reset_index(drop=True)
    if hasattr(values, "to_arrow") and len(values.shape) == 1:
        return _from_polars(values)
    if isinstance(values, pa.Array | pa.ChunkedArray):
        return _from_arrow(values)
    if isinstance(values, np.ma.MaskedArray):
        values = np.where(np.ma.getmaskarray(values), np.nan, values.data.astype(object))
    array = np.array(values, dtype=object) if isinstance(values, list) else np.asanyarray(values)
    return pd.Series(array[:, 0] if array.shape[1:] == (1,) else array).infer_objects()


def _from_arrow(column: pa.Array | pa.ChunkedArray) -> "pd.Series[Any]":
    if not pa.types.is_dictionary(column.type):
        return pd.Series(column.to_pandas(integer_object_nulls=True))
    chunks = column.chunks if isinstance(column, pa.ChunkedArray) else [column]
    labels = pd.Index([label for chunk in chunks for label in chunk.dictionary.to_pylist()])
    labels = labels.dropna().unique()
    # An unordered dictionary lists its labels as the rows came, which must decide nothing.
    order = labels if column.type.ordered else labels.sort_values().rename(_UNORDERED)
    return pd.Series(pd.Categorical(column.to_pylist(), order, column.type.ordered))


def variable(series: "pd.Series[Any]", numeric_categories: bool = False) -> Variable:
    """`numeric_categories` reads a categorical column of numbers as those numbers."""
    if isinstance(series.dtype, pd.CategoricalDtype):
        categories = series.cat.categories
        if not (numeric_categories and pd.api.types.infer_dtype(categories) in _NUMERIC):
            kind = "ordered" if series.cat.ordered else "factor"
            kind = "unordered" if categories.name == _UNORDERED else kind
            return Variable(kind, _codes(series.cat.codes), list(map(str, categories)))
        series = series.astype(object)
    inferred = pd.api.types.infer_dtype(series.dropna() if series.dtype == object else series)
    if inferred in _NUMERIC:
        return Variable("number", series.to_numpy(dtype=float, na_value=np.nan))
    if inferred == "string" or (
        inferred.startswith("mixed") and any(isinstance(value, str) for value in series)
    ):
        codes, labels = pd.factorize(series.map(str, na_action="ignore"))
        return Variable("text", _codes(codes), list(labels))
    return Variable("other", np.zeros(len(series)), type=inferred)


def groups(series: "pd.Series[Any]", argument: str) -> Variable:
    """Labels of any type as codes, in the labels' own order."""
    try:
        codes, labels = pd.factorize(series, sort=True)
    except TypeError:
        raise InputError(f"`{argument}` must hold one label for each row.") from None
    if texts := [label for label in labels if isinstance(label, str)]:
        call("labels", name=argument, labels=texts)
    return Variable("number", _codes(codes))


def units(series: "pd.Series[Any]") -> Variable:
    """A fixed effect. Dates, and whole numbers that a double would merge, become labels."""
    found = variable(series, numeric_categories=True)
    largest = np.nanmax(np.abs(found.values), initial=0)
    if found.kind != "other" and not 2.0**53 <= largest < np.inf:
        return found
    codes = groups(series, "fixed_effects").values
    first = pd.Series(codes).dropna().drop_duplicates().sort_values().index
    return Variable("factor", codes, [str(label) for label in series.iloc[first]])


def plain_settings(settings: Mapping[str, Any]) -> dict[str, Any]:
    """Settings in which any labels of `by` are a list, with None for those that are missing."""
    by = settings.get("by")
    if by is None or np.ndim(by) == 0:
        return dict(settings)
    labels = as_series(by)
    plain = {**settings, "by": [plain_label(label) for label in labels.astype(object)]}
    if isinstance(labels.dtype, pd.CategoricalDtype) and plain.get("group_order") is None:
        used = labels.cat.remove_unused_categories().cat.categories
        plain["group_order"] = [plain_label(label) for label in used] or None
    return plain


def plain_label(label: object) -> object:
    """A number or a flag as it is, and anything else, such as an interval, as it prints."""
    if pd.isna(np.array([label], dtype=object)).all():
        return None
    return label if isinstance(label, Real | np.bool_) else str(label)


def _codes(codes: Any) -> Floats:
    return np.where(np.asarray(codes) < 0, np.nan, codes)
