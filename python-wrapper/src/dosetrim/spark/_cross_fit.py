"""Fits the learners on the driver, and predicts on the executors."""

import json
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa

from .. import _scratch
from .._bridge import Json, refuse_unknown
from .._cross_fit import ARGUMENTS
from .._design import find_roles, fit_into
from .._errors import InputError, collecting_warnings
from .._formula import Model, read_formula
from .._nuisances import FACTS
from .._scratch import Predict
from . import _columns, _sample
from ._estimate import facade_of

KNOWN = tuple(sorted({*ARGUMENTS, "sample_size"} - {"data", "workers", "progress"}))


def cross_fit(
    df: Any,
    outcome: str,
    treatment: str | None = None,
    covariates: str | Sequence[str] | None = None,
    *,
    weights: str | None = None,
    cluster: str | None = None,
    folds: int = 5,
    sample_size: int = 50_000,
    **arguments: Any,
) -> Any:
    """`dosetrim.cross_fit` for a Spark DataFrame.

    A row's fold is random, by cluster or else by row, and does not depend on the partitions.
    Each fold's learners are fitted on the driver, to the other folds' part of one sample. A
    category that the sample lacks is predicted as the first category. The default learner predicts
    in the executors' JVMs. For a learner of your own, their Python needs dosetrim installed.

    Args:
        df: The data.
        outcome: The outcome's column, or a formula of plain columns.
        treatment: The dose's column.
        covariates: The columns to adjust for. The default is all the others.
        weights: A column of survey weights.
        cluster: A column of cluster labels.
        folds: The number of folds.
        sample_size: The most rows to bring to the driver, apart from a few extreme ones.
        **arguments: The other arguments of `dosetrim.cross_fit`, but for `workers`, `progress`,
            `repeats`, `fixed_effects`, `event`, `subset` and `missing="keep"`.

    Returns:
        A persisted DataFrame for `estimate_curve` and `estimate_effect`. Its column `covariates`
        holds any covariates with few values, for `by`. Call its `unpersist()` when you are done.

    Example:
        >>> import dosetrim, dosetrim.spark
        >>> from pyspark.sql import SparkSession
        >>> builder = SparkSession.builder.config("spark.jars", dosetrim.spark.jar_path())
        >>> spark = builder.master("local[2]").getOrCreate()
        >>> df = spark.createDataFrame(dosetrim.simulate_data(500))
        >>> dosetrim.spark.cross_fit(df, "y", "a", folds=2).columns
        ['treatment', 'outcome', 'mu', 'density_mean', 'density_sd', 'fold']
    """
    refuse_unknown({name: None for name in arguments if name not in KNOWN}, KNOWN)
    names = {"outcome": outcome, "treatment": treatment, "covariates": covariates}
    others = {"weights": weights, "cluster": cluster, "folds": folds}
    _columns.require_classic(df)
    given = read_formula(arguments | names | others, df.columns)
    predicted, header = fit_and_predict(df, given, sample_size)
    kept = [column["name"] for column in header["columns"] if column["type"] != "struct"]
    if "groups" in predicted.columns:
        kept.append(predicted["groups"].alias("covariates"))
    description = json.dumps({name: header[name] for name in FACTS})
    return predicted.select(kept).withMetadata("mu", {_columns.METADATA_KEY: description}).persist()


def fit_and_predict(
    df: Any, arguments: Json, sample_size: int, **request: object
) -> tuple[Any, Json]:
    """The nuisances' columns and header. Any covariates with few values are in "groups" too."""
    given: Json = dict.fromkeys(ARGUMENTS) | arguments | {"progress": False, "on_spark": True}
    if given["missing"] == "keep" or given["repeats"] not in (None, 1):
        raise InputError(
            "On Spark, a fit offers neither `repeats` nor `missing` 'keep'. Leave it out, or "
            "estimate from your own predictions, with a column `missing_probability`."
        )
    if np.size(given["fixed_effects"] if given["fixed_effects"] is not None else []):
        raise InputError(
            "On Spark, a fit offers no `fixed_effects`, since its learners see only a sample of "
            "the rows. Bring the columns to one machine, and use dosetrim itself."
        )
    if given["event"] is not None:
        raise InputError(
            "On Spark, a fit offers no time to an `event`. Bring the columns to one machine, and "
            "use dosetrim itself."
        )
    model = given.get("model") or Model()
    if given["subset"] is not None or model.terms:
        raise InputError(
            "On Spark, a fit offers neither `subset` nor terms such as log(x). Use the DataFrame's "
            "own filter and withColumn."
        )
    _columns.require_classic(df)
    facade, folds = facade_of(df), given["folds"]
    for name, value in {"folds": folds, "sample_size": sample_size}.items():
        if not isinstance(value, int) or value < 2:
            raise InputError(f"`{name}` is {value!r}, but on Spark must be a count of at least 2.")
    roles = find_roles(df.columns, given, {"omitted": model.omitted})
    used = list(dict.fromkeys([*roles["named"].values(), *roles["covariates"]]))
    df = df.select([_columns.plain(df, name).alias(name) for name in used])
    _columns.refuse_nested(df)
    predictors: list[list[Predict]] = []
    with collecting_warnings() as notices, _scratch.temporary() as target:
        df = _sample.complete_rows(df, given["weights"], drop=given["missing"] == "drop")
        df = _sample.randomise(df, given["cluster"], given["strata"], folds, given["seed"])
        sample = _sample.draw(
            df, sample_size, given["outcome"], given["treatment"], given["treatment_type"]
        )
        given |= {"data": sample, "covariates": roles["covariates"], "model": None}
        given["folds"] = sample[_sample.FOLD].to_numpy()
        header = fit_into(target, given, notices, predictors, for_more_rows=True, **request)
        models = target.read_bytes()
    if len(np.unique(given["folds"])) < folds:
        raise InputError(f"The sample has too few rows or clusters to fill {folds} `folds`.")
    few = [n for n in roles["covariates"] if len(sample[n].unique()) <= _sample.FEW_VALUES]
    rows = _with_own_predictions(_encoded(df, roles["named"], header, few), predictors)
    return type(df)(facade.predict(models, rows._jdf), df.sparkSession), header


def _encoded(df: Any, named: Json, header: Json, few: list[str]) -> Any:
    """Every row as the numbers that the engine made of the sample."""
    from pyspark.sql import functions as sql

    def numbers(name: str, label: str | None = None) -> Any:
        values = _columns.column(df, name)
        return (values if label is None else values == label).cast("double")

    def codes(name: str, labels: list[str] | None) -> Any:
        if not labels:
            return numbers(name)
        place = sql.array_position(sql.lit(labels), _columns.column(df, name))
        return sql.when(place > 0, place - 1).otherwise(float("nan")).cast("double")

    covariates = [numbers(*source) for source in header["sources"]]
    columns = {
        "treatment": codes(named["treatment"], header["levels"]),
        "outcome": codes(named["outcome"], header["outcome_labels"]),
        "fold": sql.col(_sample.FOLD),
        "covariates": sql.array(*covariates).cast("array<double>"),
        "x": sql.array(*(covariates[j] for j in header["learner_columns"])).cast("array<double>"),
        "given": sql.array().cast("array<array<double>>"),
    }
    if "weights" in named:
        columns["weights"] = numbers(named["weights"])
    for role in ("cluster", "strata"):
        if role in named:
            columns[role] = _columns.as_identifiers(df, named[role])
    if few:
        columns["groups"] = sql.struct(*(_columns.column(df, name) for name in few))
    return df.select([values.alias(name) for name, values in columns.items()])


def _with_own_predictions(rows: Any, predictors: list[list[Predict]]) -> Any:
    return rows.mapInArrow(partial(_predict, predictors), rows.schema) if predictors else rows


def _predict(
    predictors: list[list[Predict]], batches: Iterator[pa.RecordBatch]
) -> Iterator[pa.RecordBatch]:
    """Fills the column "given": for each row, an array of predictions for each step."""
    for batch in batches:
        folds, place = batch["fold"].to_numpy(), batch.schema.get_field_index("given")
        for fold in np.unique(folds):
            rows = batch.filter(pa.array(folds == fold))
            x = rows["x"].flatten().to_numpy().reshape(len(rows), len(rows["x"][0]))
            steps = [by_fold[fold - 1](x).reshape(len(x), -1) for by_fold in predictors]
            ends = np.cumsum([0, *np.tile([step.shape[1] for step in steps], len(x))])
            by_step = pa.ListArray.from_arrays(ends, np.hstack(steps).ravel())
            given = pa.ListArray.from_arrays(np.arange(len(x) + 1) * len(steps), by_step)
            yield rows.set_column(place, "given", given)
