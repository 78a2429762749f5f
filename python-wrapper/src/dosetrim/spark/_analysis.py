"""A whole analysis of a Spark DataFrame."""

import json
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from .._analysis import OF_EFFECTS, Analysis
from .._bridge import Elsewhere, Json, message, value_of
from .._dose_analysis import analyse, divide_arguments
from .._errors import InputError, silenced
from .._estimate import checked_settings
from .._nuisances import FACTS
from ._cross_fit import KNOWN, fit_and_predict
from ._estimate import send


class Nuisances:
    """The persisted rows of an analysis on Spark. Any estimate or follow-up takes them."""

    def __init__(self, predicted: Any, header: Json) -> None:
        names = [column["name"] for column in header["columns"]]
        self.frame = predicted.select(names).persist()
        layout = {name: header[name] for name in (*FACTS, "covariates")}
        self._source = Elsewhere(layout=layout | {"shapes": dict.fromkeys(names, 0)})
        self._source.send = partial(send, self.frame)

    def _audit(self) -> None:
        self._header = value_of(json.loads(send(self.frame, message("audit", self._source))))
        self._source["checksum"] = self._header["checksum"]

    def unpersist(self) -> None:
        """Frees the executors' memory. A later follow-up computes the rows again."""
        self.frame.unpersist()

    def _held_nuisances(self) -> "Nuisances":
        return self

    def __repr__(self) -> str:
        return str(self._header["heading"])

    def __reduce__(self) -> tuple[type[None], tuple[()]]:
        """The rows belong to a session, so a pickle holds None in their place."""
        return type(None), ()


def dose_analysis(
    df: Any,
    outcome: str,
    treatment: str | None = None,
    covariates: str | Sequence[str] | None = None,
    *,
    folds: int = 5,
    sample_size: int = 250_000,
    labels: Mapping[str, str] | None = None,
    **arguments: Any,
) -> Analysis:
    """`dosetrim.dose_analysis` for a Spark DataFrame, with the same checks and report.

    The learners are fitted to a sample, as in `cross_fit`, and the estimates use every row. Give
    the analysis to `dosetrim.write_report`, and its results to `covariate_balance` and the other
    follow-ups, as usual. Call `analysis.nuisances.unpersist()` when you are done.

    Args:
        df: The data.
        outcome: The outcome's column, or a formula of plain columns.
        treatment: The dose's column.
        covariates: The columns to adjust for, or "all".
        folds: The number of folds.
        sample_size: The most rows to bring to the driver, apart from a few extreme ones.
        labels: The text to show for some columns.
        **arguments: Those of `cross_fit` here and of `estimate_effect`. `by` names a covariate.

    Example:
        >>> import dosetrim, dosetrim.spark
        >>> from pyspark.sql import SparkSession
        >>> builder = SparkSession.builder.config("spark.jars", dosetrim.spark.jar_path())
        >>> spark = builder.master("local[2]").getOrCreate()
        >>> df = spark.createDataFrame(dosetrim.simulate_data(500))
        >>> len(dosetrim.spark.dose_analysis(df, "y", "a", ["x"], at=[0.4, 0.6]).effect.table)
        2
    """
    checked_settings(arguments, *KNOWN, *OF_EFFECTS)
    if not isinstance(arguments.get("by"), str | None):
        raise InputError(
            "On Spark, `by` must be the name of a covariate, since rows have no order."
        )
    columns = {"outcome": outcome, "treatment": treatment, "covariates": covariates}
    # The folds are hashes of the rows, so they count as given.
    facts = {"rows": 0, "data_sets": 1, "folds_given": True}
    fitting, settings = divide_arguments(
        columns | arguments | {"folds": folds}, labels, df.columns, facts
    )
    with silenced():
        fit = fit_and_predict(df, fitting, sample_size, settings=settings, question="effect")
    fitted = Nuisances(*fit)
    try:
        fitted._audit()
        return analyse(
            [fitted], fitting | {"sample_size": sample_size}, settings, labels, df.columns
        )
    except BaseException:
        fitted.unpersist()
        raise
