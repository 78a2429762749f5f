"""Fits the learners on the driver, and predicts on the executors."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa

from .. import _scratch
from .._bridge import Json, call, refuse_unknown
from .._cross_fit import ARGUMENTS
from .._errors import InputError, collecting_warnings
from .._nuisances import FACTS
from .._scratch import Floats
from . import _columns, _sample

if TYPE_CHECKING:
    from .._stack import Predict

_CLUSTER = "__dosetrim_cluster"


def cross_fit(
    df: Any,
    outcome: str,
    treatment: str,
    covariates: str | Sequence[str] | None = None,
    *,
    weights: str | None = None,
    cluster: str | None = None,
    folds: int = 5,
    sample_size: int = 50_000,
    **arguments: Any,
) -> Any:
    """`dosetrim.cross_fit` for a Spark DataFrame. The executors need dosetrim installed.

    A row's fold is random, by cluster or else by row, and does not depend on the partitions.
    Each fold's learners are fitted on the driver, to the other folds' part of one sample. A
    category that the sample lacks is predicted as the first category.

    Args:
        df: The data.
        outcome: The outcome's column.
        treatment: The dose's column.
        covariates: The columns to adjust for. The default is all the others.
        weights: A column of survey weights.
        cluster: A column of cluster labels.
        folds: The number of folds.
        sample_size: The most rows to bring to the driver, apart from a few extreme ones.
        **arguments: The other arguments of `dosetrim.cross_fit`, but for `workers`, `progress`,
            `repeats` and `missing="keep"`.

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
    known = {*ARGUMENTS, "sample_size"} - {"data", "workers", "progress"}
    refuse_unknown({name: None for name in arguments if name not in known}, sorted(known))
    if arguments.get("missing") == "keep" or arguments.get("repeats") not in (None, 1):
        raise InputError(
            "On Spark, cross_fit offers neither `repeats` nor `missing` 'keep'. Leave it out, or "
            "estimate from your own predictions, with a column `missing_probability`."
        )
    _columns.require_classic(df)
    from .._design import lay_out, learners_in
    from .._fitting import run_steps

    for name, value in {"folds": folds, "sample_size": sample_size}.items():
        if not isinstance(value, int) or value < 2:
            raise InputError(f"`{name}` is {value!r}, but on Spark must be a count of at least 2.")
    names: Json = {"outcome": outcome, "treatment": treatment, "weights": weights}
    roles = call("roles", columns=df.columns, covariates=covariates, cluster=cluster, **names)
    used = list(dict.fromkeys([*roles["named"].values(), *roles["covariates"]]))
    df = df.select([_columns.column(df, name) for name in used])
    _columns.refuse_nested(df)
    names |= {"covariates": roles["covariates"], "cluster": cluster}
    given = dict.fromkeys(ARGUMENTS) | arguments | names
    with collecting_warnings() as notices:
        df = _sample.complete_rows(df, weights, drop=given["missing"] == "drop")
        df = _sample.randomise(df, cluster, folds, given["seed"])
        sample = _sample.draw(df, sample_size, outcome, treatment, given["treatment_type"])
        design = lay_out(given | {"data": sample, "folds": sample[_sample.FOLD].to_numpy()}, {})
        if design.plan["folds"] < folds:
            raise InputError(f"The sample has too few rows or clusters to fill {folds} `folds`.")
        fit = run_steps(design, learners_in(given), progress=False, keep=True)
    few = [n for n in roles["covariates"] if len(sample[n].unique()) <= _sample.FEW_VALUES]
    models = _Models(design.plan, names, fit.predictors, fit.min_sd, few)

    if cluster is not None:
        df = df.withColumn(_CLUSTER, _columns.as_identifiers(df, cluster))
    description = {name: design.plan[name] for name in FACTS} | {"fit_notices": notices}
    # mapInArrow would parse the user's column names, so it gets plain ones.
    plain = df.toDF(*(f"c{position}" for position in range(len(df.columns))))
    predicted = plain.mapInArrow(partial(models.predict, df.columns), models.schema(df))
    return predicted.withMetadata("mu", {_columns.METADATA_KEY: json.dumps(description)}).persist()


@dataclass(frozen=True)
class _Models:
    """Each fold's predictors, with what the executors need to apply them."""

    plan: Json
    names: Json
    predictors: list[list["Predict"]]
    min_sd: float
    group_columns: list[str]

    def columns(self) -> list[Json]:
        return [column for column in self.plan["columns"] if column["type"] != "struct"]

    def schema(self, df: Any) -> Any:
        from pyspark.sql import types

        number = types.DoubleType()
        kinds = {"numbers": number, "lists": types.ArrayType(number)}
        schema = types.StructType()
        for column in self.columns():
            schema.add(column["name"], kinds.get(column["type"], types.LongType()))
        if self.group_columns:
            members = [df.schema[name] for name in self.group_columns]
            schema.add("covariates", types.StructType(members))
        return schema

    def predict(
        self, names: list[str], batches: Iterator[pa.RecordBatch]
    ) -> Iterator[pa.RecordBatch]:
        for batch in (plain.rename_columns(names) for plain in batches):
            folds = batch[_sample.FOLD].to_numpy()
            for fold in np.unique(folds):
                yield self._predict_fold(batch.filter(pa.array(folds == fold)), fold - 1)

    def _predict_fold(self, rows: pa.RecordBatch, fold: int) -> pa.RecordBatch:
        from .._fitting import as_columns

        plan = self.plan
        covariates = [_encode(rows, *plan["sources"][j]) for j in plan["learner_columns"]]
        x = np.column_stack([np.empty((len(rows), 0)), *covariates])
        predictions = defaultdict(list)
        for step, by_fold in zip(plan["steps"], self.predictors, strict=True):
            predictions[step["name"]].append(by_fold[fold](x))
        columns = as_columns(plan, predictions)
        columns |= self._finish(columns)
        columns["treatment"] = _codes(rows[self.names["treatment"]], plan["levels"])
        columns["outcome"] = _codes(rows[self.names["outcome"]], plan["outcome_labels"])
        if self.names["weights"] is not None:
            columns["weights"] = _encode(rows, self.names["weights"])
        arrays = {
            name: _to_spark(columns[name]) if name in columns else rows[f"__dosetrim_{name}"]
            for name in (column["name"] for column in self.columns())
        }
        if self.group_columns:
            arrays["covariates"] = rows.select(self.group_columns).to_struct_array()
        return pa.record_batch(arrays)

    def _finish(self, columns: dict[str, Floats]) -> dict[str, Floats]:
        """The engine's `Recipe.finish`, row by row, since an executor's Python cannot call it."""
        if "variance" in columns:
            parts = {"density_sd": np.sqrt(np.maximum(columns["variance"], self.min_sd**2))}
            if "zero_probability" in columns:
                parts["zero_probability"] = np.clip(columns["zero_probability"], 0, 1)
            return parts
        given = columns["probabilities"]
        clipped = np.clip(given if given.ndim == 2 else np.c_[1 - given, given], 1e-300, 1)
        return {"density": clipped / clipped.sum(axis=1, keepdims=True)}


def _encode(rows: pa.RecordBatch, name: str, label: str | None = None) -> Floats:
    values = rows[name].to_numpy(zero_copy_only=False)
    return np.asarray(values if label is None else values == label, dtype=float)


def _codes(values: pa.Array, labels: list[str] | None) -> Floats:
    places = {label: place for place, label in enumerate(labels or [])}
    plain = values.to_numpy(zero_copy_only=False)
    return np.asarray([places.get(v, np.nan) for v in plain] if labels else plain, dtype=float)


def _to_spark(values: Floats) -> pa.Array:
    array = _scratch.to_arrow(values)
    return array if values.ndim == 1 else array.cast(pa.list_(pa.float64()))
