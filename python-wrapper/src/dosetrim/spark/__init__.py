"""The same engine on Apache Spark 4, for predictions that do not fit on one machine.

Install the extra `dosetrim[spark]`, and start the session with `spark.jars` set to `jar_path()`.
"""

from ._analysis import dose_analysis
from ._cross_fit import cross_fit
from ._estimate import estimate_curve, estimate_effect, estimate_slope, estimate_trend, jar_path

__all__ = [
    "cross_fit",
    "dose_analysis",
    "estimate_curve",
    "estimate_effect",
    "estimate_slope",
    "estimate_trend",
    "jar_path",
]
