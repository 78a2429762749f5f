"""The wait for `dose_response` with every default, in Python and R, and for `dose_analysis`.

The baseline is the plainest cross-fit: 15 fits of HistGradientBoostingRegressor, for three targets
and five folds, timed in turn with ours. To time another version of dosetrim, put it first in
PYTHONPATH and R_LIBS.
"""

import argparse
import runpy
import subprocess
import tempfile
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd
from designs import DESIGNS, Floats
from sklearn.ensemble import HistGradientBoostingRegressor
from sklearn.model_selection import KFold

import dosetrim

HERE = Path(__file__).parent
CASES = {
    "small": "drcurves, 1,000 x 5",
    "nmes": "NMES, 8,263 x 9",
    "wide": "Colangelo-Lee, 1,000 x 100",
    "large": "drcurves, 100,000 x 5",
}
SIMULATED = {
    "small": ("drcurves", 1000),
    "wide": ("colangelo-lee", 1000),
    "large": ("drcurves", 100_000),
}
PARTS = ("python", "r", "million")


def load(case: str, nmes: Path | None) -> pd.DataFrame:
    """The covariates, the dose a, the outcome y and, in NMES, a weight."""
    if case in SIMULATED:
        design, rows = SIMULATED[case]
        return DESIGNS[design].draw(rows, 0)
    data: pd.DataFrame = runpy.run_path(str(HERE.parent / "examples/nmes.py"))["read_smokers"](nmes)
    return data.rename(columns={"log_packyears": "a", "log_expenditure": "y"})


def time_analysis(data: pd.DataFrame, whole: bool = False) -> float:
    analyse = partial(dosetrim.dose_analysis, covariates="all") if whole else dosetrim.dose_response
    start = time.perf_counter()
    analyse(data, "y", "a", weights="weight" if "weight" in data else None)
    return time.perf_counter() - start


def warm_up() -> None:
    warnings.simplefilter("ignore", dosetrim.DosetrimWarning)
    time_analysis(load("small", None), whole=True)


def time_baseline(data: pd.DataFrame) -> float:
    """Only the fits are timed. They ignore the weights, which would slow them."""
    covariates = data.drop(columns=["y", "a", "weight"], errors="ignore")
    x = pd.get_dummies(covariates, drop_first=True).to_numpy(dtype=float)
    dose, seconds = data["a"].to_numpy(), []

    def cross_fit(columns: Floats, target: Floats) -> Floats:
        predictions = np.empty(len(target))
        for kept, held in KFold(5, shuffle=True, random_state=0).split(target):
            start = time.perf_counter()
            model = HistGradientBoostingRegressor().fit(columns[kept], target[kept])
            seconds.append(time.perf_counter() - start)
            predictions[held] = model.predict(columns[held])
        return predictions

    cross_fit(x, (dose - cross_fit(x, dose)) ** 2)
    cross_fit(np.column_stack([x, dose]), data["y"].to_numpy())
    return sum(seconds)


def python_table(cases: dict[str, pd.DataFrame], runs: int) -> None:
    warm_up()
    print(f"\nPython, {Path(dosetrim.__file__).parent}\n")
    print(
        "| data | dose_response | baseline | times the baseline | dose_analysis | times the first |"
    )
    print("|---" * 6 + "|")
    for case, data in cases.items():
        times = [
            (time_analysis(data), time_baseline(data), time_analysis(data, whole=True))
            for _ in range(runs)
        ]
        ours, baseline, whole = np.median(times, axis=0)
        print(
            f"| {CASES[case]} | {ours:.1f} s | {baseline:.1f} s | {ours / baseline:.2f} "
            f"| {whole:.1f} s | {whole / ours:.2f} |",
            flush=True,
        )


def r_table(cases: dict[str, pd.DataFrame], runs: int) -> None:
    with tempfile.TemporaryDirectory() as folder:

        def write(name: str, data: pd.DataFrame) -> Path:
            # R would read numbered categories as numbers.
            labels = {c: "c" + data[c].astype(str) for c in data.select_dtypes("category")}
            path = Path(folder, f"{name}.csv")
            data.assign(**labels).to_csv(path, index=False)
            return path

        paths = [write("warm-up", load("small", None))]
        paths += [write(CASES[case], data) for case, data in cases.items()]
        command = ["Rscript", str(HERE / "analysis.R"), str(runs), *map(str, paths)]
        subprocess.run(command, check=True, timeout=3600 * runs)


def peak_gigabytes() -> float:
    """The sum of the peak resident memory of this process and of its JVM, on Linux."""
    lists = Path("/proc/self/task").glob("*/children")
    processes = ["self", *(child for path in lists for child in path.read_text().split())]
    statuses = (Path("/proc", process, "status").read_text() for process in processes)
    return sum(int(status.split("VmHWM:")[1].split()[0]) for status in statuses) * 1024 / 1e9


def ten_times_the_rows() -> str:
    warm_up()
    large = time_analysis(load("large", None))
    million = time_analysis(DESIGNS["drcurves"].draw(1_000_000, 0))
    memory = f", in at most {peak_gigabytes():.1f} GB" if Path("/proc/self").exists() else ""
    return f"{million:.1f} s, or {million / large:.1f} times the {large:.1f} s of 100,000{memory}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("nmes", nargs="?", type=Path, help="nmesdata.txt, for the NMES case")
    parser.add_argument("--cases", nargs="+", choices=CASES, default=list(CASES))
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--runs", type=int, default=3, help="a time is the median of this many")
    options = parser.parse_args()
    cases = {c: load(c, options.nmes) for c in options.cases if c in SIMULATED or options.nmes}
    if "python" in options.parts:
        python_table(cases, options.runs)
    if "r" in options.parts:
        print(flush=True)
        r_table(cases, options.runs)
    if "million" in options.parts:
        # A new process, so that its peak memory is this job's.
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            print("\nPython, drcurves, 1,000,000 x 5:", pool.submit(ten_times_the_rows).result())


if __name__ == "__main__":
    main()
