"""Checks and casts of a Spark DataFrame's columns. PySpark is imported only when it is used."""

from typing import Any

from .._errors import InputError

METADATA_KEY = "dosetrim"


def require_classic(df: Any) -> None:
    if type(df).__module__.startswith("pyspark.sql.connect"):
        raise InputError(
            "`df` belongs to a Spark Connect session, which gives no access to the driver's JVM. "
            "Use a classic session: SparkSession.builder.master(...)."
        )
    if not hasattr(df, "_jdf"):
        raise InputError(f"`df` is a {type(df).__name__}, but must be a Spark DataFrame.")


def column(df: Any, name: str) -> Any:
    """The column of exactly that name, which is never parsed."""
    return df["`" + name.replace("`", "``") + "`"]


def is_numeric(data_type: Any) -> bool:
    from pyspark.sql import types

    return isinstance(data_type, types.NumericType | types.BooleanType)


def as_numbers(df: Any, name: str, listed: bool) -> Any:
    data_type = df.schema[name].dataType
    if not is_numeric(getattr(data_type, "elementType", None) if listed else data_type):
        raise InputError(
            f"`{name}` holds {data_type.simpleString()} values, but must hold "
            + ("arrays of numbers." if listed else "numbers.")
        )
    return column(df, name).cast("array<double>" if listed else "double")


def is_missing(df: Any, name: str) -> Any:
    from pyspark.sql import functions

    values = column(df, name)
    floating = df.schema[name].dataType.typeName() in ("double", "float")
    return values.isNull() | functions.isnan(values) if floating else values.isNull()


def as_identifiers(df: Any, name: str) -> Any:
    """Whole numbers stay as they are, and other labels become their 64-bit hashes."""
    from pyspark.sql import functions, types

    values = column(df, name)
    if isinstance(df.schema[name].dataType, types.IntegralType):
        return values.cast("long")
    return functions.when(~is_missing(df, name), functions.xxhash64(values))
