"""Fits the learners on the driver, and predicts on the executors."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa

from .. import _scratch
from .._bridge import Json, call, refuse_unknown
from .._cross_fit import ARGUMENTS, DESCRIPTION, OPTIONS
from .._design import Design, lay_out
from .._errors import InputError
from .._scratch import Floats
from . import _columns, _sample

if TYPE_CHECKING:
    from .._stack import Predict

_FOLD, _CLUSTER = "__dosetrim_fold", "__dosetrim_cluster"
_LEARNERS = ("outcome_learner", "treatment_learner", "variance_learner")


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

    A row's fold is a hash of its cluster, or else of its values, so it does not depend on the
    partitions. Each fold's learners are fitted on the driver, to the other folds' part of one
    sample. A category that the sample lacks is predicted as the first category.

    Args:
        df: The data.
        outcome: The outcome's column.
        treatment: The dose's column.
        covariates: The columns to adjust for. The default is all the others.
        weights: A column of survey weights.
        cluster: A column of cluster labels.
        folds: The number of folds.
        sample_size: The most rows to bring to the driver, apart from a few extreme ones.
        **arguments: The other arguments of `dosetrim.cross_fit`, but for `workers` and `progress`.

    Returns:
        A persisted DataFrame for `estimate_curve` and `estimate_effect`. Call its `unpersist()`
        when you are done.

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
    _columns.require_classic(df)
    from pyspark.sql import functions as sql

    for name, value in {"folds": folds, "sample_size": sample_size}.items():
        if not isinstance(value, int) or value < 2:
            raise InputError(f"`{name}` is {value!r}, but on Spark must be a count of at least 2.")
    names: Json = {"outcome": outcome, "treatment": treatment, "weights": weights}
    roles = call("roles", columns=df.columns, covariates=covariates, cluster=cluster, **names)
    used = list(dict.fromkeys([*roles["named"].values(), *roles["covariates"]]))
    df = df.select([_columns.column(df, name) for name in used])
    df = _sample.complete_rows(df, weights, drop=arguments.get("missing") == "drop")

    values = [sql.lit(str(arguments.get("seed") or 0)), *(_columns.column(df, n) for n in used)]
    unit = values if cluster is None else [values[0], _columns.column(df, cluster)]
    df = df.withColumn(_FOLD, sql.pmod(sql.xxhash64(*unit), folds) + 1)
    discrete = arguments.get("treatment_type") == "discrete"
    order = sql.xxhash64(sql.lit("sample"), *values)
    sample = _sample.draw(df, order, sample_size, outcome, treatment, discrete)
    names |= {"covariates": roles["covariates"], "cluster": cluster}
    options = {name: arguments.get(name) for name in OPTIONS}
    design = lay_out(sample, names, sample[_FOLD].to_numpy(), options, {})
    if design.plan["folds"] < folds:
        raise InputError(f"The sample has too few rows or clusters to fill {folds} `folds`.")
    models = _Models.fit(design, {name: arguments.get(name) for name in _LEARNERS}, names)

    if cluster is not None:
        df = df.withColumn(_CLUSTER, _columns.as_identifiers(df, cluster))
    description = {name: design.plan[name] for name in DESCRIPTION if name != "covariates"}
    # mapInArrow would parse the user's column names, so it gets plain ones.
    plain = df.toDF(*(f"c{position}" for position in range(len(df.columns))))
    predicted = plain.mapInArrow(partial(models.predict, df.columns), models.schema())
    return predicted.withMetadata("mu", {_columns.METADATA_KEY: json.dumps(description)}).persist()


@dataclass(frozen=True)
class _Models:
    """Each fold's predictors, with what the executors need to apply them."""

    plan: Json
    names: Json
    outcome: list["Predict"]
    treatment: list["Predict"]
    variance: list["Predict"]
    least_sd: float

    @classmethod
    def fit(cls, design: Design, estimators: Json, names: Json) -> "_Models":
        from .._fitting import FoldFitter, Learners, density

        learners = Learners.of(estimators, design)
        fitters = [FoldFitter(design, learners, fold + 1) for fold in range(design.plan["folds"])]

        def out_of_fold(predictors: list["Predict"]) -> Floats:
            values = np.empty(design.plan["rows"])
            for fitter, predict in zip(fitters, predictors, strict=True):
                values[fitter.held_out] = predict(fitter.covariates(fitter.held_out))
            return values

        treatment = [fitter.treatment() for fitter in fitters]
        variance, least_sd = [], 0.0
        if design.plan["treatment_type"] == "continuous":
            means = out_of_fold(treatment)
            variance = [fitter.variance(means) for fitter in fitters]
            fits = {"treatment": design.treatment, "mean": means, "variance": out_of_fold(variance)}
            least_sd = density(fits)[1]["least_sd"]
        outcome = [fitter.outcome() for fitter in fitters]
        return cls(design.plan, names, outcome, treatment, variance, least_sd)

    def schema(self) -> str:
        density = "density_mean double, density_sd double"
        return ", ".join(
            ["treatment double, outcome double, mu array<double>"]
            + [density if self.variance else "density array<double>"]
            + ["weights double"] * (self.names["weights"] is not None)
            + ["cluster long"] * (self.names["cluster"] is not None)
            + ["fold long"]
        )

    def predict(
        self, names: list[str], batches: Iterator[pa.RecordBatch]
    ) -> Iterator[pa.RecordBatch]:
        for batch in (plain.rename_columns(names) for plain in batches):
            folds = batch[_FOLD].to_numpy()
            for fold in np.unique(folds):
                yield self._predict_fold(batch.filter(pa.array(folds == fold)), fold - 1)

    def _predict_fold(self, rows: pa.RecordBatch, fold: int) -> pa.RecordBatch:
        plan = self.plan
        x = np.column_stack([_encode(rows, *plan["sources"][j]) for j in plan["learner_columns"]])
        columns = {
            "treatment": _codes(rows[self.names["treatment"]], plan["levels"]),
            "outcome": _codes(rows[self.names["outcome"]], plan["outcome_labels"]),
            "mu": self.outcome[fold](x),
        }
        if self.variance:
            columns["density_mean"] = self.treatment[fold](x)
            columns["density_sd"] = np.sqrt(np.maximum(self.variance[fold](x), self.least_sd**2))
        else:
            chances = np.clip(self.treatment[fold](x), 1e-300, 1)
            columns["density"] = chances / chances.sum(axis=1, keepdims=True)
        if self.names["weights"] is not None:
            columns["weights"] = _encode(rows, self.names["weights"])
        arrays = {name: _to_spark(values) for name, values in columns.items()}
        arrays |= {} if self.names["cluster"] is None else {"cluster": rows[_CLUSTER]}
        return pa.record_batch(arrays | {"fold": rows[_FOLD]})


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
