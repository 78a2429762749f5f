"""Checks and casts of a Spark DataFrame's columns. PySpark is imported only when it is used."""

from typing import Any

from .._errors import InputError
from .._frames import SAS_ZERO

METADATA_KEY = "dosetrim"


def require_classic(df: Any) -> None:
    if type(df).__module__.startswith("pyspark.sql.connect"):
        raise InputError(
            "`df` belongs to a Spark Connect session, which gives no access to the driver's JVM. "
            "Use a classic session, from SparkSession.builder.master(...). On Databricks that "
            "takes dedicated compute, and not standard or serverless."
        )
    if not hasattr(df, "_jdf"):
        raise InputError(f"`df` is a {type(df).__name__}, but must be a Spark DataFrame.")
    version = df.sparkSession.version
    if version.split(".")[0] != "4":
        raise InputError(
            f"This session runs Spark {version}, but dosetrim is built for Spark 4 and Scala 2.13. "
            "Use Spark 4, or bring the rows to one machine and use dosetrim itself."
        )


def folded_names(df: Any) -> list[str]:
    """The columns' names as Spark compares them, which by default is without regard to case."""
    exact = df.sparkSession.conf.get("spark.sql.caseSensitive", "false").lower() == "true"
    return [name if exact else name.lower() for name in df.columns]


def own_name(df: Any, name: str) -> str:
    """The one column that Spark would take a name in lower case to mean."""
    pairs = zip(df.columns, folded_names(df), strict=True)
    matches: list[str] = [own for own, folded in pairs if folded == name]
    if len(matches) > 1:
        raise InputError(f"`{name}` could mean any of the columns {matches}. Rename all but one.")
    return matches[0]


def refuse_nested(df: Any) -> None:
    for field in df.schema:
        if field.dataType.typeName() in ("array", "map", "struct", "variant"):
            raise InputError(
                f"Column '{field.name}' holds {field.dataType.simpleString()} values, but must "
                "hold numbers or labels. Give each part its own column, or leave it out."
            )


def column(df: Any, name: str) -> Any:
    """The column of exactly that name, which is never parsed."""
    return df["`" + name.replace("`", "``") + "`"]


def plain(df: Any, name: str) -> Any:
    """The same, with labels that are equal only if their letters are, and with SAS's zero as 0."""
    from pyspark.sql import functions

    values, kind = column(df, name), df.schema[name].dataType.typeName()
    if kind == "double":
        return functions.when(values == SAS_ZERO, 0.0).otherwise(values)
    return functions.collate(values, "UTF8_BINARY") if kind.startswith("string") else values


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

    values = plain(df, name)
    if isinstance(df.schema[name].dataType, types.IntegralType):
        return values.cast("long")
    return functions.when(~is_missing(df, name), functions.xxhash64(values))
