"""Data as people save and hold them give the result of clean data."""

import shutil
import subprocess

import numpy as np
import pandas as pd
import polars as pl
import pyreadstat
import pytest
from conftest import LINEAR, require
from test_formulas import assert_same_fit, fit
from test_typed import adjusted_for, analyse, refusal

import dosetrim

pytestmark = pytest.mark.filterwarnings("ignore::dosetrim.DosetrimWarning")

LABELS = {"sex": {1: "male", 2: "female"}, "area": {1: "north", 2: "south", 3: "west"}}


def make_survey(seed, rows=600):
    """A dose that is often zero, a yes or no, a status and some categories."""
    random = np.random.default_rng(seed)
    x, area = random.normal(size=rows), random.integers(1, 4, rows)
    amount = np.round(np.exp(2 + 0.3 * x + 0.3 * (area == 2) + 0.5 * random.normal(size=rows)), 1)
    a = amount * (random.random(rows) < 0.7)
    y = 0.3 * a + 2 * x + 3 * (area == 2) + 2 * random.normal(size=rows)
    death, end = random.exponential(8 * np.exp(-0.08 * a)), random.uniform(2, 9, rows)
    return pd.DataFrame(
        {
            **{"x": x, "a": a, "y": y, "area": area, "sex": random.integers(1, 3, rows)},
            "ill": np.where(y > 4, "Yes", "no"),
            "years": np.minimum(death, end),
            "vital": np.where(death < end, "Dead", "Living"),
            "arm": np.where(a > 0, "treated", "control"),
        }
    )


def with_labels(data):
    return data.assign(**{name: data[name].map(LABELS[name]) for name in LABELS})


def test_a_sas_transport_file_has_its_zeros_and_its_text(tmp_path):
    data = with_labels(make_survey(0)).assign(dead=lambda own: 1.0 * (own["vital"] == "Dead"))
    pyreadstat.write_xport(data, str(tmp_path / "d.xpt"), file_format_version=5)
    read = pd.read_sas(tmp_path / "d.xpt")
    for formula, named in (
        ("y ~ a | x + area", {}),
        ("y ~ I(a > 0) | x", {"subset": "area != 'west'"}),
        ("Surv(years, dead) ~ a | x", {"horizon": 4}),
    ):
        first, second = (analyse(each, formula, **named).effect.table for each in (data, read))
        pd.testing.assert_frame_equal(first, second, rtol=1e-6)


@pytest.mark.parametrize(
    ("write", "read"), [(pyreadstat.write_sav, pd.read_spss), (pyreadstat.write_dta, pd.read_stata)]
)
def test_spss_and_stata_files_have_their_value_labels(tmp_path, write, read):
    data = make_survey(0).assign(smokes=np.arange(600) % 3)
    labels = LABELS | {"smokes": {0: "No", 1: "Yes", 2: "Refused"}}
    write(data, str(tmp_path / "saved"), variable_value_labels=labels)
    saved, formula = read(tmp_path / "saved"), "y ~ a | x + area + sex"
    analysis = analyse(saved, formula, by="sex")
    assert set(analysis.trend.table["group"]) == {"male", "female"}
    assert_same_fit(analysis.nuisances, analyse(with_labels(data), formula).nuisances)
    assert set(analyse(saved, "y ~ smokes | x").effect.table["status"]) == {"miscoded"}
    assert "'Refused'" in refusal(analyse, saved, "smokes ~ a | x")


def test_bytes_that_are_not_text_and_durations_name_their_cure(frame):
    latin = frame.assign(region=frame["region"].add("é").str.encode("latin-1"))
    assert "Give the file's `encoding`" in refusal(fit, latin, "y ~ a | region")
    timed = frame.assign(age=pd.to_timedelta(frame["age"], unit="D"))
    for data in (timed, pl.from_pandas(timed)):
        assert "A duration needs its unit" in refusal(fit, data, "y ~ a | age")
    assert "durations have no unit" in refusal(fit, timed, "y ~ a | log(age)")
    seconds = pl.from_pandas(timed).with_columns(pl.col("age").dt.total_seconds() / 86400)
    for cured in (timed.assign(age=timed["age"] / pd.Timedelta(days=1)), seconds):
        assert_same_fit(fit(cured, "y ~ a | age"), fit(frame, "y ~ a | age"))


def test_an_unused_column_of_any_type_does_no_harm(frame):
    odd = pl.from_pandas(frame).with_columns(
        key=pl.lit(1, pl.Int128), thing=pl.Series([object()] * 300, dtype=pl.Object)
    )
    undecodable = frame.assign(raw=b"\xff", lists=[[1]] * 300)
    for data in (odd, undecodable):
        assert_same_fit(fit(data, "y ~ a | age"), fit(frame, "y ~ a | age"))
    assert "Column 'thing'" in refusal(fit, odd, "y ~ a | thing")


def test_the_index_gives_units_but_no_covariates(frame):
    frame = frame.assign(unit=np.arange(300) // 5)
    indexed = frame.set_index("unit")
    assert_same_fit(fit(indexed, "y ~ a | age | unit"), fit(frame, "y ~ a | age | unit"))
    assert "unit" not in adjusted_for(fit(indexed, "y ~ a | ."))


def test_the_index_neither_upsets_a_subset_nor_reorders_labels_in_silence(frame):
    moved = frame[frame["a"] > -1].sort_values("y")
    right = fit(moved[moved["a"] > 0], "y ~ log(a) | age")
    for data in (moved, moved.set_index(["region", "smoker"])):
        assert_same_fit(fit(data, "y ~ log(a) | age", subset="a > 0"), right)
    shuffled, by = frame.sample(frac=1, random_state=0), frame["region"]
    assert "another order" in refusal(analyse, shuffled, "y ~ a | age + region", by=by)
    tables = [
        analyse(shuffled, "y ~ a | age + region", by=each).trend.table
        for each in ("region", by.reindex(shuffled.index))
    ]
    pd.testing.assert_frame_equal(*tables)


QUESTIONS = {
    "ill ~ a | . - y - years - vital - arm": {},
    "y ~ arm | x + area": {},
    "Surv(years, vital) ~ a | x + area": {"horizon": 4},
}
IN_R = """
library(dosetrim)
data <- read.csv(commandArgs(TRUE)[1])
for (text in commandArgs(TRUE)[-1]) {
  horizon <- if (startsWith(text, "Surv")) 4
  found <- suppressWarnings(dose_analysis(data, as.formula(text), horizon = horizon, repeats = 1))
  cat(capture.output(print(found))[1], found$trend$table$estimate, sep = "\\n")
}
"""


def meaning(analysis):
    """The title names the label that is modelled."""
    table = analysis.effect.table
    return repr(analysis).splitlines()[0], list(table["dose"]), table["reference"][0]


@pytest.mark.parametrize(
    "seed", [1, pytest.param(2, marks=pytest.mark.slow), pytest.param(3, marks=pytest.mark.slow)]
)
def test_order_and_language_change_no_meaning_and_only_the_folds(seed, tmp_path):
    require(shutil.which("Rscript"), "R is not installed")
    data = with_labels(make_survey(seed))
    random = np.random.default_rng(seed)
    shuffled = data.iloc[random.permutation(len(data)), random.permutation(data.shape[1])]
    shuffled.to_csv(tmp_path / "data.csv", index=False)
    command = ["Rscript", "-e", IN_R, str(tmp_path / "data.csv"), *QUESTIONS]
    in_r = subprocess.run(command, capture_output=True, text=True, timeout=300, check=True)
    lines = iter(in_r.stdout.splitlines())
    for formula, named in QUESTIONS.items():
        plain, moved = (analyse(each, formula, **named) for each in (data, shuffled))
        trend = plain.trend.table.iloc[0]
        for descending in (False, True):
            ordered = pl.from_pandas(shuffled).sort("y", descending=descending)
            other = analyse(ordered.cast({pl.String: pl.Categorical}), formula, **named)
            assert meaning(other) == meaning(moved) == meaning(plain)
            assert abs(other.trend.table["estimate"][0] - trend["estimate"]) < trend["std_error"]
        assert next(lines) == meaning(plain)[0]
        assert float(next(lines)) == pytest.approx(moved.trend.table["estimate"][0], rel=1e-5)


def test_with_the_same_folds_the_order_of_rows_changes_no_estimate():
    data = with_labels(make_survey(4)).assign(fold=np.arange(600) % 3)
    linear = dict.fromkeys(("outcome_learner", "treatment_learner"), LINEAR["outcome_learner"])
    tables = [
        dosetrim.dose_analysis(
            each, "y ~ arm | x + area + ill", folds=each["fold"], **linear
        ).effect.table
        for each in (data, data.sample(frac=1, random_state=0))
    ]
    pd.testing.assert_frame_equal(*tables, rtol=1e-8)
