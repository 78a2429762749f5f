"""The wait for a time to an event, beside that for a binary outcome on the same rows."""

import sys
import time
import warnings
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from analysis import in_turn, peak_gigabytes

import dosetrim

sys.path.insert(0, str(Path(__file__).parent / "study"))
from censored import HORIZON, Cohort

# Rows, and covariates beside the design's three.
SIZES = ((1500, 0), (8000, 0), (8000, 17), (100_000, 0), (100_000, 17))


def seconds(data: pd.DataFrame, outcome: str, **arguments: Any) -> float:
    start = time.perf_counter()
    covariates = [name for name in data if name.startswith("x")]
    dosetrim.dose_analysis(data, outcome, "a", covariates, **arguments)
    return time.perf_counter() - start


def main() -> None:
    warnings.simplefilter("ignore", dosetrim.DosetrimWarning)
    for rows, more in SIZES:
        data = Cohort(rows).draw(0)
        data[[f"x{4 + j}" for j in range(more)]] = np.random.default_rng(1).normal(
            size=(rows, more)
        )
        data["y"] = (data["time"] <= HORIZON) & (data["status"] == 1)
        timed = partial(seconds, data, "time", event="status", horizon=HORIZON)
        works = [
            partial(seconds, data, "y"),
            partial(timed, cause=1),
            partial(timed, measure="time"),
        ]
        binary, risk, mean = in_turn(works, 3)
        memory = (
            f"; at most {peak_gigabytes():.1f} GB so far" if Path("/proc/self").exists() else ""
        )
        print(
            f"{rows} x {3 + more}: binary {binary:.2f} s, the risk {risk / binary:.1f} times that, "
            f"the restricted mean {mean / binary:.1f} times{memory}",
            flush=True,
        )


if __name__ == "__main__":
    main()
