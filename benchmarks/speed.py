"""The engine's rows of docs/performance.md, on the vector path and on the scalar one.

The two sides of a ratio are timed in turn, and their medians compared.
"""

import json
import os
import platform
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa
from baseline import SETTINGS, Job, make_job, threaded_blocks, whole_arrays

import dosetrim

HERE = Path(__file__).parent
GRID = {**SETTINGS, "quadrature": "grid"}
FIRST_CALL = """
import time, baseline, dosetrim
job, times = baseline.make_job(10_000), []
for _ in range(8):
    start = time.perf_counter()
    dosetrim.estimate_curve(dosetrim.nuisances(**job), **baseline.SETTINGS)
    times.append(time.perf_counter() - start)
print(times[0] - min(times))
"""
LARGE_FILE = """
import sys, time, baseline, dosetrim
start = time.perf_counter()
dosetrim.estimate_curve(sys.argv[1], **baseline.SETTINGS)
print(f"{time.perf_counter() - start:.1f} s in", dosetrim.sitrep()["heap_mib"], "MiB")
"""


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def compare(
    label: str, top: Callable[[], object], bottom: Callable[[], object], runs: int = 7
) -> None:
    times = [(seconds(top), seconds(bottom)) for _ in range(runs + 2)]
    above, below = np.median(times[2:], axis=0)
    print(f"{label}: {above:.4f} s / {below:.4f} s = {above / below:.2f}", flush=True)


def curve(source: object, **changes: object) -> Callable[[], dosetrim.Result]:
    return lambda: dosetrim.estimate_curve(source, **{**GRID, **changes})


def run(*command: object, **environment: str) -> str:
    variables = {**os.environ, **environment}
    output = subprocess.check_output(list(map(str, command)), cwd=HERE, env=variables, timeout=1200)
    return output.decode().strip()


def check_agreement(job: Job, fitted: dosetrim.Nuisances) -> None:
    result = curve(fitted)()
    for estimates, covariance in (whole_arrays(job), threaded_blocks(job)):
        np.testing.assert_allclose(result.table["estimate"], estimates, rtol=1e-10)
        np.testing.assert_allclose(result.covariance, covariance, rtol=1e-8, atol=1e-14)


def compare_smoothers(rows: int) -> None:
    """Each run has new nuisances, since the spline fits its levels once for each."""
    job = make_job(rows, 31, 0, False)

    def effect(smoother: str) -> dosetrim.Result:
        settings = {"debias": True, "interval": "t", "softness": 0.5}
        return dosetrim.estimate_effect(dosetrim.nuisances(**job), smoother=smoother, **settings)

    label = f"{rows:,} subjects and an analysis's settings, spline / kernel"
    compare(label, partial(effect, "spline"), partial(effect, "kernel"), 15)


def engine_rows(folder: Path) -> None:
    job = make_job(200_000)
    fitted, normal = (
        dosetrim.nuisances(**job),
        dosetrim.nuisances(**make_job(200_000, tabulated=False)),
    )
    check_agreement(job, fitted)
    standard = curve(fitted)
    compare("NumPy / warm engine", lambda: whole_arrays(job), standard)
    compare("NumPy in threaded blocks / warm engine", lambda: threaded_blocks(job), standard)
    compare(
        "NumPy / with hand-over",
        lambda: whole_arrays(job),
        lambda: curve(dosetrim.nuisances(**job))(),
    )
    compare("exact / grid, tabulated", curve(fitted, quadrature="exact"), standard)
    compare("exact / grid, normal", curve(normal, quadrature="exact"), curve(normal))
    compare("196 bandwidths / one", curve(fitted, bandwidth=np.arange(5, 201) / 100), standard)
    compare("trim / fixed", curve(fitted, threshold=None, trim=0.1), standard, 3)
    compare(
        "trim / fixed, exact",
        curve(fitted, threshold=None, trim=0.1, quadrature="exact"),
        curve(fitted, quadrature="exact"),
        3,
    )
    compare("debias / plain", curve(fitted, debias=True), standard)
    compare("t intervals / normal", curve(fitted, interval="t"), standard)
    defaults = partial(
        dosetrim.estimate_curve, dosetrim.nuisances(**make_job(50_000, 31, 0, False))
    )
    compare(
        "50,000 subjects and defaults, debias / plain", partial(defaults, debias=True), defaults
    )
    compare_smoothers(1000)
    compare_smoothers(100_000)
    compare("50,000 subjects and defaults, trim / fixed", partial(defaults, trim=0.2), defaults, 3)
    compare("ten times the rows", standard, curve(dosetrim.nuisances(**make_job(20_000))))
    small = make_job(1000)
    compare(
        "n = 1,000, engine / NumPy",
        curve(dosetrim.nuisances(**small)),
        lambda: whole_arrays(small),
        600,
    )
    dosetrim.write_nuisances(fitted, folder / "standard.arrow")
    print(run("Rscript", "speed.R", "standard", folder / "standard.arrow"))
    launch = np.median([seconds(lambda: run("java", "--version")) for _ in range(5)])
    for language, command in {
        "Python": (sys.executable, "-c", FIRST_CALL),
        "R": ("Rscript", "speed.R", "first", 10_000),
    }.items():
        extra = np.median([float(run(*command)) for _ in range(5)])
        print(f"{language}, first call less a warm one: {extra:.2f} s; empty JVM: {launch:.2f} s")


def write_large_file(path: Path) -> None:
    def batch(seed: int) -> pa.RecordBatch:
        job = make_job(100_000, 31, seed, tabulated=False)
        grid = json.dumps(job.pop("grid").tolist())
        job["mu"] = pa.FixedSizeListArray.from_arrays(job["mu"].ravel(), 31)
        return pa.record_batch(job, metadata={"dosetrim.format": "1", "dosetrim.grid": grid})

    with pa.ipc.new_file(str(path), batch(0).schema) as writer:
        for seed in range(100):
            writer.write_batch(batch(seed))


def main(arguments: list[str]) -> None:
    warnings.simplefilter("ignore", dosetrim.DosetrimWarning)
    if arguments[:1] == ["--rows"]:
        print(f"\nVector path: {dosetrim.sitrep()['vector']}")
        engine_rows(Path(arguments[1]))
        return
    print(platform.platform(), dosetrim.sitrep(), sep="\n", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        for vector in ("on", "off"):
            print(
                run(sys.executable, __file__, "--rows", folder, DOSETRIM_VECTOR=vector), flush=True
            )
        large = Path(folder, "large.arrow")
        write_large_file(large)
        for vector in ("on", "off"):
            options = {"DOSETRIM_VECTOR": vector, "DOSETRIM_JAVA_OPTIONS": "-Xmx512m"}
            print(
                f"\n10,000,000 rows in {large.stat().st_size / 2**30:.1f} GiB, vector path {vector}"
            )
            print("Python:", run(sys.executable, "-c", LARGE_FILE, large, **options))
            print("R:", run("Rscript", "speed.R", "large", large, **options), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
