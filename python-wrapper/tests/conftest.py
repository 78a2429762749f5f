import os
import subprocess
import sys
import warnings
from pathlib import Path

import matplotlib
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm
from sklearn.linear_model import LinearRegression

import dosetrim

matplotlib.use("agg")
os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
# Spark's JVMs live too briefly here to repay the optimising compiler.
BRIEF_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
os.environ.setdefault("SPARK_SUBMIT_OPTS", BRIEF_JVM)

ROOT = Path(__file__).parents[2]
LINEAR = dict.fromkeys(
    ("outcome_learner", "treatment_learner", "variance_learner"), LinearRegression()
)
FIXED = {"at": [-0.5, 0.0, 0.8], "threshold": 0.08, "bandwidth": 0.5}


def require(present, reason):
    """Skips a test whose material is absent, except in CI, where that is a failure."""
    if not present:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)


def allowing(*codes):
    """Marks that hide the warnings with these spaced codes, and make any other an error."""
    listed = rf".*\[({'|'.join(' '.join(codes).split())})]$"
    filters = (f"ignore:(?s){listed}", f"error:(?s)(?!{listed})")
    return [pytest.mark.filterwarnings(f"{each}:dosetrim.DosetrimWarning") for each in filters]


def make_arrays(rows=400, seed=0):
    random = np.random.default_rng(seed)
    grid = np.linspace(-4, 4, 17)
    x = random.normal(size=rows)
    dose = 0.7 * x + random.normal(size=rows)
    return {
        "treatment": dose,
        "outcome": x + np.sin(dose) + random.normal(size=rows),
        "grid": grid,
        "mu": 0.9 * x[:, None] + np.sin(grid),
        "density": norm.pdf(grid, 0.7 * x[:, None]),
    }


def make_frame(rows=300, seed=0):
    random = np.random.default_rng(seed)
    frame = pd.DataFrame(
        {
            "age": random.integers(20, 70, rows).astype(float),
            "smoker": random.integers(0, 2, rows).astype(float),
            "region": random.choice(["west", "east", "north"], rows),
        }
    )
    frame["a"] = (frame["age"] - 45) / 25 + (frame["region"] == "east") * 0.4
    frame["a"] += random.normal(size=rows)
    frame["y"] = frame["a"] + frame["age"] / 20 + frame["smoker"] + random.normal(size=rows)
    return frame


def linear_curve(data, outcome="y", treatment="a", **arguments):
    return dosetrim.dose_response(data, outcome, treatment, **{**LINEAR, **FIXED, **arguments})


def assert_same(first, second, tolerance=1e-12):
    pd.testing.assert_frame_equal(first.table, second.table, rtol=tolerance, atol=tolerance)
    np.testing.assert_allclose(first.covariance, second.covariance, rtol=tolerance, atol=tolerance)


def said_by(work):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        value = work()
    return value, " ".join(str(warning.message) for warning in caught)


def python_command(code):
    prelude = f"import sys; sys.path.insert(0, {str(Path(__file__).parent)!r})\n"
    return [sys.executable, "-c", prelude + code]


def run_python(code, **environment):
    """Runs code in a new process, with its own JVM."""
    variables = {k: v for k, v in {**os.environ, **environment}.items() if v is not None}
    run = subprocess.run(
        python_command(code), env=variables, capture_output=True, text=True, timeout=400
    )
    assert run.returncode == 0, run.stderr
    return run


@pytest.fixture(autouse=True)
def closed_figures():
    yield
    plt.close("all")


@pytest.fixture
def arrays():
    return make_arrays()


@pytest.fixture
def frame():
    return make_frame()


@pytest.fixture(scope="session")
def fitted():
    return dosetrim.cross_fit(make_frame(600), "y", "a", **LINEAR)
