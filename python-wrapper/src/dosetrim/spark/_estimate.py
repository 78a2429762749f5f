"""Estimates from a DataFrame that has the nuisance file's columns."""

import json
import os
import sys
from collections.abc import Sequence
from typing import Any

from numpy.typing import ArrayLike

from .._bridge import Json, message, refuse_unknown, value_of
from .._errors import BridgeError, InputError
from .._estimate import TREND_SETTINGS, checked_settings, estimate
from .._java import JAR
from .._platform import spark_jar_advice
from .._result import Result, make_result
from . import _columns, _groups

_DESCRIPTION = ("grid", "treatment_type", "density_shape", "levels", "dose_scale")


def jar_path() -> str:
    """The jar to give as `spark.jars`. Its libraries are renamed, so none clashes with Spark's.

    Example:
        >>> import dosetrim.spark
        >>> dosetrim.spark.jar_path().endswith(".jar")
        True
    """
    return str(JAR)


def estimate_curve(
    df: Any,
    grid: ArrayLike | None = None,
    *,
    treatment_type: str | None = None,
    density_shape: str | None = None,
    levels: Sequence[str] | None = None,
    dose_scale: str | None = None,
    **settings: object,
) -> Result:
    """`dosetrim.estimate_curve`, computed where the rows are. Only summaries reach the driver.

    The rows are read several times, so persist a DataFrame that is costly to compute.

    Args:
        df: The columns of a nuisance file, with arrays for `mu` and `density`. Any `weights`,
            `cluster` and `strata` are used.
        grid: The doses of those arrays. A DataFrame from `cross_fit` carries its own, and the next
            four arguments too.
        treatment_type: "continuous" (the default), "discrete" or "semicontinuous".
        density_shape: "normal" (the default) or "kernel".
        levels: For a discrete treatment, a label for each value of the grid.
        dose_scale: "linear" (the default) or "log".
        **settings: Those of `dosetrim.estimate_curve`. `by` names a column of `df`, or a covariate
            of `cross_fit`.

    Example:
        >>> import dosetrim.spark
        >>> from pyspark.sql import SparkSession
        >>> builder = SparkSession.builder.config("spark.jars", dosetrim.spark.jar_path())
        >>> df = builder.master("local[2]").getOrCreate().range(1000).selectExpr(
        ...     "randn(1) AS treatment", "randn(2) AS outcome", "array(0, 0) AS mu",
        ...     "0 AS density_mean", "1 AS density_sd",
        ... )
        >>> len(dosetrim.spark.estimate_curve(df, grid=[-4, 4], bandwidth=0.5).table)
        25
    """
    values = (grid, treatment_type, density_shape, levels, dose_scale)
    given = dict(zip(_DESCRIPTION, values, strict=True))
    return _estimate("estimate_curve", df, given, checked_settings(settings, *_DESCRIPTION))


def estimate_effect(df: Any, grid: ArrayLike | None = None, **arguments: object) -> Result:
    """`dosetrim.estimate_effect` on Spark. It adds `reference` and `contrast` to the above.

    Example:
        >>> import dosetrim.spark
        >>> from pyspark.sql import SparkSession
        >>> builder = SparkSession.builder.config("spark.jars", dosetrim.spark.jar_path())
        >>> df = builder.master("local[2]").getOrCreate().range(1000).selectExpr(
        ...     "id % 2 AS treatment", "randn(2) AS outcome", "array(0, 0) AS mu",
        ...     "array(0.5, 0.5) AS density",
        ... )
        >>> len(dosetrim.spark.estimate_effect(df, [0, 1], treatment_type="discrete").table)
        2
    """
    checked_settings(arguments, "reference", "contrast", *_DESCRIPTION)
    return _estimate("estimate_effect", df, _described(grid, arguments), arguments)


def estimate_slope(df: Any, grid: ArrayLike | None = None, **arguments: object) -> Result:
    """`dosetrim.estimate_slope` on Spark. It takes the curve's arguments.

    Example:
        >>> import dosetrim.spark
        >>> from pyspark.sql import SparkSession
        >>> builder = SparkSession.builder.config("spark.jars", dosetrim.spark.jar_path())
        >>> df = builder.master("local[2]").getOrCreate().range(1000).selectExpr(
        ...     "randn(1) AS treatment", "randn(2) AS outcome", "array(0, 0) AS mu",
        ...     "0 AS density_mean", "1 AS density_sd",
        ... )
        >>> len(dosetrim.spark.estimate_slope(df, grid=[-4, 4], at=0, bandwidth=0.5).table)
        1
    """
    checked_settings(arguments, *_DESCRIPTION)
    return _estimate("estimate_slope", df, _described(grid, arguments), arguments)


def estimate_trend(df: Any, grid: ArrayLike | None = None, **arguments: object) -> Result:
    """`dosetrim.estimate_trend` on Spark. The nuisances are described as for the curve.

    Example:
        >>> import dosetrim.spark
        >>> from pyspark.sql import SparkSession
        >>> builder = SparkSession.builder.config("spark.jars", dosetrim.spark.jar_path())
        >>> df = builder.master("local[2]").getOrCreate().range(1000).selectExpr(
        ...     "randn(1) AS treatment", "randn(2) AS outcome", "array(0, 0) AS mu",
        ...     "0 AS density_mean", "1 AS density_sd", "id % 4 AS strata",
        ... )
        >>> len(dosetrim.spark.estimate_trend(df, grid=[-4, 4]).table)
        1
    """
    known = (*TREND_SETTINGS, *_DESCRIPTION)
    refuse_unknown({name: None for name in arguments if name not in known}, known)
    return _estimate("estimate_trend", df, _described(grid, arguments), arguments)


def _described(grid: ArrayLike | None, arguments: Json) -> Json:
    """Takes the description of the nuisances out of the arguments."""
    return {name: arguments.pop(name, None) for name in _DESCRIPTION} | {"grid": grid}


def _estimate(operation: str, df: Any, given: Json, settings: Json) -> Result:
    if hasattr(type(df), "_held_nuisances"):
        return estimate(operation, df, settings, None)
    _columns.require_classic(df)
    description: Json = {}
    names = _columns.folded_names(df)
    if "mu" in names:
        metadata = df.schema[_columns.own_name(df, "mu")].metadata
        description = json.loads(metadata.get(_columns.METADATA_KEY, "{}"))
    description |= {name: value for name, value in given.items() if value is not None}
    if "grid" not in description:
        raise InputError("`grid` is absent. Give the doses of the arrays in `mu`.")
    layout = description | {"shapes": {name: [0] for name in names if name != "covariates"}}
    columns = value_of(json.loads(send(df, message("columns", layout))))["columns"]
    selected = [_cast(df, column).alias(column["name"]) for column in columns]
    if settings.get("by") is not None:
        layout["covariates"], groups = _groups.as_covariates(df, settings["by"])
        layout["shapes"]["covariates"] = [0]
        selected.append(groups.alias("covariates"))
    asked = message(operation, {"nuisances": {"layout": layout}, "settings": settings})
    return make_result(value_of(json.loads(send(df.select(selected), asked))), None)


def facade_of(df: Any) -> Any:
    facade = df.sparkSession._jvm.org.dosetrim.internal.spark.SparkFacade
    if type(facade).__name__ != "JavaClass":
        raise BridgeError(
            f"This Spark session lacks dosetrim's jar. {spark_jar_advice(sys.platform, os.environ)}"
        )
    return facade


def send(rows: Any, asked: str) -> str:
    """Gives a message to the engine in the driver's JVM, with the rows that it is about."""
    return str(facade_of(rows).call(asked, rows._jdf))


def _cast(df: Any, column: Json) -> Any:
    name = _columns.own_name(df, column["name"])
    if column["type"] == "identifiers":
        return _columns.as_identifiers(df, name)
    return _columns.as_numbers(df, name, listed=column["type"] == "lists")
