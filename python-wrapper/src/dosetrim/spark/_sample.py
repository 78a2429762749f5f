"""Checks a whole DataFrame, and brings a bounded sample of it to the driver."""

from functools import reduce
from typing import Any

import pyarrow as pa

from .._bridge import call
from . import _columns

_PLACE = "__dosetrim_place"


def complete_rows(df: Any, weights: str | None, drop: bool) -> Any:
    """Refuses what a cross-fit on one machine would, in the engine's own words."""
    from pyspark.sql import functions as sql

    faults = {} if weights is None else {("negative", weights): _number(df, weights) < 0}
    faults |= {
        ("infinite", name): sql.abs(_number(df, name)) == float("inf") for name in df.columns
    }
    missing = {("missing", name): _columns.is_missing(df, name) for name in df.columns}
    incomplete = reduce(lambda left, right: left | right, missing.values())
    faults |= {} if drop else missing
    total, dropped, *counts = df.select(
        sql.count("*"), *(sql.count_if(bad) for bad in [incomplete, *faults.values()])
    ).first()
    for ((fault, name), bad), count in zip(faults.items(), counts, strict=True):
        if count:
            placed = df.withColumn(_PLACE, sql.monotonically_increasing_id())
            first = placed.where(bad).select(sql.min(_PLACE)).first()[0]
            row = placed.where(sql.col(_PLACE) < first).count()
            call("refuse_values", fault=fault, column=name, count=count, row=row)
    if dropped:
        call("dropped", rows=total, kept=total - dropped)
    return df.where(~incomplete)


def _number(df: Any, name: str) -> Any:
    from pyspark.sql import functions as sql

    numeric = _columns.is_numeric(df.schema[name].dataType)
    return _columns.column(df, name).cast("double") if numeric else sql.lit(0.0)


def draw(df: Any, order: Any, size: int, outcome: str, treatment: str, discrete: bool) -> pa.Table:
    """The first rows in `order`, and a few more that show the extremes and every level."""
    from pyspark.sql import functions as sql

    sample = df.orderBy(order).limit(size).toArrow()
    if sample.num_rows < size:
        return sample
    row = sql.struct(*(_columns.column(df, name) for name in df.columns))
    keys = [sql.struct(_columns.column(df, name), order) for name in (outcome, treatment)]
    extremes = sql.array(*(pick(row, key) for key in keys for pick in (sql.min_by, sql.max_by)))
    witnesses = df.select(extremes.alias("rows")).select(sql.inline(sql.array_distinct("rows")))
    if discrete:
        levels = df.groupBy(_columns.column(df, treatment).alias(_PLACE))
        first = levels.agg(sql.min_by(row, order).alias("row")).limit(size)
        witnesses = witnesses.union(first.select("row.*")).distinct()
    extra = witnesses.toArrow()
    extra = extra.sort_by([(name, "ascending") for name in (treatment, outcome)])
    return pa.concat_tables([sample, extra], promote_options="permissive")
