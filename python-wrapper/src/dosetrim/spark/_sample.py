"""Checks a whole DataFrame, and brings a bounded sample of it to the driver."""

from functools import reduce
from typing import Any

import pyarrow as pa

from .._bridge import call
from . import _columns

_PLACE, _COPY, _ORDER = "__dosetrim_place", "__dosetrim_copy", "__dosetrim_order"
FOLD = "__dosetrim_fold"
# A column with no more values than this in the sample may be a level or a group.
FEW_VALUES = 20


def complete_rows(df: Any, weights: str | None, drop: bool) -> Any:
    """Refuses what a cross-fit on one machine would, in the engine's own words."""
    from pyspark.sql import functions as sql

    faults = {} if weights is None else {("negative", weights): _number(df, weights) < 0}
    faults |= {
        ("infinite", name): sql.abs(_number(df, name)) == float("inf") for name in df.columns
    }
    missing = {("missing", name): _columns.is_missing(df, name) for name in df.columns}
    incomplete = reduce(lambda left, right: left | right, missing.values())
    faults |= missing
    total, dropped, *counts = df.select(
        sql.count("*"), *(sql.count_if(bad) for bad in [incomplete, *faults.values()])
    ).first()
    for ((fault, name), bad), count in zip(faults.items(), counts, strict=True):
        if count and not (drop and fault == "missing"):
            placed = df.withColumn(_PLACE, sql.monotonically_increasing_id())
            first = placed.where(bad).select(sql.min(_PLACE)).first()[0]
            row = placed.where(sql.col(_PLACE) < first).count()
            call("refuse_values", fault=fault, column=name, count=count, row=row)
    if dropped:
        lacking = dict(zip(df.columns, counts[-len(missing) :], strict=True))
        call("dropped", rows=total, kept=total - dropped, missing=lacking)
    return df.where(~incomplete)


def _number(df: Any, name: str) -> Any:
    from pyspark.sql import functions as sql

    numeric = _columns.is_numeric(df.schema[name].dataType)
    return _columns.column(df, name).cast("double") if numeric else sql.lit(0.0)


def randomise(df: Any, cluster: str | None, strata: str | None, folds: int, seed: object) -> Any:
    """Adds each row's fold and its place in the sample's order.

    Both are hashes, so a retried task gives the same ones. Identical rows are numbered first,
    or they would all share them. It cannot matter which of them gets which number.
    """
    from pyspark.sql import Window
    from pyspark.sql import functions as sql

    values = [_columns.column(df, name) for name in df.columns]
    copy = sql.row_number().over(Window.partitionBy(*values).orderBy(sql.lit(0)))
    row, salt = [*values, sql.col(_COPY)], sql.lit(str(seed or 0))
    labels = [_columns.column(df, name) for name in (cluster, strata) if name is not None]
    unit = row if cluster is None else labels
    hashes = {
        FOLD: sql.pmod(sql.xxhash64(salt, *unit), folds) + 1,
        _ORDER: sql.xxhash64(sql.lit("sample"), salt, *row),
    }
    # The numbering shuffles even a small frame into 200 partitions, which every pass would pay for.
    partitions = max(df.rdd.getNumPartitions(), df.sparkSession.sparkContext.defaultParallelism)
    return df.withColumn(_COPY, copy).withColumns(hashes).drop(_COPY).coalesce(partitions)


def draw(df: Any, size: int, outcome: str, treatment: str, treatment_type: object) -> pa.Table:
    """The first rows in the random order, and a few more that show the extremes and every level."""
    from pyspark.sql import functions as sql

    order = sql.col(_ORDER)
    sample = df.orderBy(order).limit(size).toArrow()
    if sample.num_rows < size:
        return sample
    row = sql.struct(*(_columns.column(df, name) for name in df.columns))
    dose = _columns.column(df, treatment)
    keys = [sql.struct(_columns.column(df, outcome), order), sql.struct(dose, order)]
    if treatment_type in ("semicontinuous", "auto"):
        # The least positive dose is where the grid begins.
        keys.append(sql.struct(_number(df, treatment) <= 0, dose, order))
    discrete = treatment_type == "discrete" or (
        treatment_type == "auto" and len(sample[treatment].unique()) <= FEW_VALUES
    )
    extremes = sql.array(*(pick(row, key) for key in keys for pick in (sql.min_by, sql.max_by)))
    witnesses = df.select(extremes.alias("rows")).select(sql.inline(sql.array_distinct("rows")))
    if discrete:
        levels = df.groupBy(dose.alias(_PLACE))
        first = levels.agg(sql.min_by(row, order).alias("row")).limit(size)
        witnesses = witnesses.union(first.select("row.*")).distinct()
    extra = witnesses.where(order > sample[_ORDER][-1].as_py()).toArrow()
    extra = extra.sort_by([(name, "ascending") for name in (treatment, outcome)])
    return pa.concat_tables([sample, extra], promote_options="permissive")
