"""The wait for `dose_analysis` with every default, in Python and R.

The baseline is the plainest cross-fit: 15 fits of HistGradientBoostingRegressor, for three targets
and five folds, timed in turn with ours. To time another version of dosetrim, put it first in
PYTHONPATH and R_LIBS.
"""

import argparse
import re
import runpy
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd
from designs import DESIGNS, Floats
from hard_designs import HARD
from sklearn.ensemble import HistGradientBoostingRegressor
from sklearn.model_selection import KFold

import dosetrim

HERE = Path(__file__).parent
CASES = {
    "small": "drcurves, 1,000 x 5",
    "nmes": "NMES, 8,263 x 9",
    "wide": "Colangelo-Lee, 1,000 x 100",
    "large": "drcurves, 100,000 x 5",
    "obesity": "a curved edge, 1,000 x 5",
    "spatial": "a map, 1,000 x 2",
    "switches": "three products, 1,000 x 25",
    "kang_schafer": "Kang-Schafer, 1,000 x 4",
}
SIMULATED = {
    "small": ("drcurves", 1000),
    "wide": ("colangelo-lee", 1000),
    "large": ("drcurves", 100_000),
}
PARTS = ("table", "million", "heap", "readme")
# Java compiles its code during the first runs. The README's example shows what those cost.
WARM_UP = 2


def load(case: str, nmes: Path | None) -> pd.DataFrame:
    """The covariates, the dose a, the outcome y and, in NMES, a weight."""
    if case in SIMULATED:
        design, rows = SIMULATED[case]
        return DESIGNS[design].draw(rows, 0)
    if case in HARD:
        return HARD[case](np.random.default_rng(0), 1000)
    data: pd.DataFrame = runpy.run_path(str(HERE.parent / "examples/nmes.py"))["read_smokers"](nmes)
    return data.rename(columns={"log_packyears": "a", "log_expenditure": "y"})


def time_analysis(data: pd.DataFrame) -> float:
    start = time.perf_counter()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", dosetrim.DosetrimWarning)
        dosetrim.dose_analysis(
            data, "y", "a", "all", weights="weight" if "weight" in data else None
        )
    return time.perf_counter() - start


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


def in_turn(works: list[Callable[[], float]], runs: int) -> Floats:
    times = [[work() for work in works] for _ in range(WARM_UP + runs)]
    return np.median(times[WARM_UP:], axis=0)


def table(cases: dict[str, pd.DataFrame], runs: int) -> None:
    print("| data | baseline | Python | times the baseline | R | times the baseline |")
    print("|---" * 6 + "|")
    command = ["Rscript", str(HERE / "analysis.R")]
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as r,
    ):

        def time_in_r(path: Path) -> float:
            print(path, file=r.stdin, flush=True)
            return float(r.stdout.readline())

        for case, data in cases.items():
            # R would read numbered categories as numbers.
            labels = {c: "c" + data[c].astype(str) for c in data.select_dtypes("category")}
            path = Path(folder, f"{case}.csv")
            data.assign(**labels).to_csv(path, index=False)
            works = [partial(time_analysis, data), partial(time_in_r, path)]
            baseline, *ours = in_turn([partial(time_baseline, data), *works], runs)
            cells = " | ".join(f"{each:.2f} s | {each / baseline:.2f}" for each in ours)
            print(f"| {CASES[case]} | {baseline:.1f} s | {cells} |", flush=True)


def time_readme(language: str, command: list[str]) -> float:
    """The README's first example in that language, in a new process."""
    readme = (HERE.parent / "README.md").read_text()
    code = re.findall(rf"```{language}\n(.*?)```", readme, re.DOTALL)[0]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "example").write_text(code)
        start = time.perf_counter()
        subprocess.run(
            [*command, "example"], cwd=folder, capture_output=True, check=True, timeout=600
        )
        return time.perf_counter() - start


def peak_gigabytes() -> float:
    """The sum of the peak resident memory of this process and of its JVM, on Linux."""
    lists = Path("/proc/self/task").glob("*/children")
    processes = ["self", *(child for path in lists for child in path.read_text().split())]
    statuses = (Path("/proc", process, "status").read_text() for process in processes)
    return sum(int(status.split("VmHWM:")[1].split()[0]) for status in statuses) * 1024 / 1e9


def ten_times_the_rows() -> str:
    (large,) = in_turn([partial(time_analysis, load("large", None))], 3)
    million = time_analysis(DESIGNS["drcurves"].draw(1_000_000, 0))
    memory = f", in at most {peak_gigabytes():.1f} GB" if Path("/proc/self").exists() else ""
    return f"{million:.1f} s, or {million / large:.1f} times the {large:.1f} s of 100,000{memory}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("nmes", nargs="?", type=Path, help="nmesdata.txt, for the NMES case")
    parser.add_argument("--cases", nargs="+", choices=CASES, default=list(CASES))
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--runs", type=int, default=5, help="a time is the median of this many")
    options = parser.parse_args()
    cases = {c: load(c, options.nmes) for c in options.cases if c != "nmes" or options.nmes}
    if "table" in options.parts:
        table(cases, options.runs)
    if "million" in options.parts:
        # A new process, so that its peak memory is this job's.
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            print("\nPython, drcurves, 1,000,000 x 5:", pool.submit(ten_times_the_rows).result())
    if "heap" in options.parts:
        subprocess.run(["Rscript", HERE / "analysis.R", "heap"], check=True, timeout=3600)
    if "readme" in options.parts:
        for language, command in {"python": [sys.executable], "r": ["Rscript"]}.items():
            seconds = np.median([time_readme(language, command) for _ in range(options.runs)])
            print(f"The README's example, {language}: {seconds:.1f} s", flush=True)


if __name__ == "__main__":
    main()
