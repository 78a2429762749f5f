"""Streams up to 50,000,000 generated rows through Spark with a 1 GiB driver."""

import time

import numpy as np
from baseline import SETTINGS
from pyspark.sql import DataFrame, SparkSession

import dosetrim.spark

GRID = np.linspace(-4, 8, 31)


def generate(spark: SparkSession, rows: int) -> DataFrame:
    """The rows are never stored: each pass makes them again."""
    x = spark.range(0, rows, 1, 16).selectExpr(
        "randn(100) AS x", "randn(200) AS e", "randn(300) AS f"
    )
    return x.selectExpr(
        "2.5D + 0.8D * x + 0.9D * e AS treatment",
        "6.5D + 1.16D * x + 0.18D * e + f AS outcome",
        "array(" + ", ".join(f"x + {6 + 0.2 * node}D" for node in GRID) + ") AS mu",
        "2.5D + 0.8D * x AS density_mean",
        "0.9D AS density_sd",
    )


def main() -> None:
    options = {
        "spark.jars": dosetrim.spark.jar_path(),
        "spark.driver.memory": "1g",
        "spark.driver.host": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
    }
    spark = SparkSession.builder.master("local[2]").config(map=options).getOrCreate()
    dosetrim.spark.estimate_curve(generate(spark, 1_000_000), GRID, **SETTINGS)
    for rows in (5_000_000, 15_000_000, 50_000_000):
        start = time.perf_counter()
        curve = dosetrim.spark.estimate_curve(generate(spark, rows), GRID, **SETTINGS)
        spent, middle = time.perf_counter() - start, curve.table.iloc[12]
        print(
            f"{rows:,} rows: {spent:.0f} s, {1e6 * spent / rows:.2f} s a million; "
            f"at dose 2.5, {middle['estimate']:.4f} (standard error {middle['std_error']:.4f})",
            flush=True,
        )


if __name__ == "__main__":
    main()
