"""Gives the engine the column of `by` as it would find it among the covariates of a cross-fit."""

from typing import Any

from .._errors import InputError
from . import _columns
from ._sample import FEW_VALUES


def as_covariates(df: Any, by: object) -> tuple[list[str], Any]:
    """The names and an array of numbers: the column itself, or one of 0 and 1 for each label."""
    from pyspark.sql import functions as sql

    if not isinstance(by, str):
        raise InputError("On Spark, `by` must be the name of a column, since rows have no order.")
    values = _find(df, by)
    if _columns.is_numeric(df.select(values).schema[0].dataType):
        return [by], sql.array(values.cast("double"))
    text = sql.collate(values.cast("string"), "UTF8_BINARY")
    # One more than the limit lets the engine word the refusal.
    found = df.where(text.isNotNull()).select(text).distinct().limit(FEW_VALUES + 1).collect()
    labels = sorted(row[0] for row in found) or [""]
    indicators = ((text == label).cast("double") for label in labels)
    return [f"{by}={label}" for label in labels], sql.array(*indicators)


def _find(df: Any, name: str) -> Any:
    if name in df.columns:
        return _columns.column(df, name)
    kept = df.schema["covariates"].dataType if "covariates" in df.columns else None
    if name in getattr(kept, "names", []):
        return df["covariates"].getField(name)
    raise InputError(
        f"`by` names '{name}', which is neither a column of `df` nor a covariate of cross_fit "
        f"with at most {FEW_VALUES} values."
    )
