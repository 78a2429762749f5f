"""R and Python against each other, through the files that they share."""

import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
from conftest import FIXED, LINEAR, assert_same, require
from test_censored import make_cohort
from test_files import WAYS, foreign_table
from test_panels import make_panel

import dosetrim

SCRIPT = """
library(dosetrim)
setwd(commandArgs(TRUE))
exact <- function(table) lapply(table, function(x) if (is.double(x)) sprintf("%.17g", x) else x)
save <- function(table, name) write.csv(exact(table), name, row.names = FALSE)
fitted <- read_nuisances("python.arrow")
save(estimate_curve(fitted)$table, "curve.csv")
save(estimate_curve(fitted, trim = 0.1, at = 0:1, softness = "auto")$table, "trim.csv")
save(estimate_effect("python.arrow", kernel = "epanechnikov")$table, "effect.csv")
save(estimate_effect(fitted, smoother = "spline", interval = "t")$table, "spline.csv")
save(read_result("result.arrow")$table, "result.csv")
save(simulate_data(50, seed = 3), "simulated.csv")
linear <- function(x, y, weights, family) {
  beta <- lm.wfit(cbind(1, as.matrix(x)), y, weights)$coefficients
  function(new) cbind(1, as.matrix(new)) %*% beta
}
curve <- dose_response(read.csv("data.csv"), "y", "a", cluster = "home", weights = "w", seed = 4,
  outcome_learner = linear, treatment_learner = linear, variance_learner = linear)
write_nuisances(curve$nuisances, "r.arrow")
write_result(curve, "r-result.arrow")
"""


@pytest.mark.filterwarnings("ignore::dosetrim.DosetrimWarning")
def test_both_languages_give_the_same_tables(fitted, frame, tmp_path):
    require(shutil.which("Rscript"), "R is not installed")
    frame = frame.assign(home=[f"h{row % 90}" for row in frame.index], w=np.arange(300) + 100)
    frame.to_csv(tmp_path / "data.csv", index=False)
    curve = dosetrim.estimate_curve(fitted)
    dosetrim.write_nuisances(fitted, tmp_path / "python.arrow")
    dosetrim.write_result(curve, tmp_path / "result.arrow")
    (tmp_path / "script.R").write_text(SCRIPT)
    subprocess.run(["Rscript", tmp_path / "script.R", tmp_path], check=True, timeout=180)
    for name, expected in {
        "curve": curve.table,
        "result": curve.table,
        "trim": dosetrim.estimate_curve(fitted, [0, 1], trim=0.1, softness="auto").table,
        "effect": dosetrim.estimate_effect(fitted, kernel="epanechnikov").table,
        "spline": dosetrim.estimate_effect(fitted, smoother="spline", interval="t").table,
        "simulated": dosetrim.simulate_data(50, seed=3),
    }.items():
        from_r = pd.read_csv(tmp_path / f"{name}.csv")
        pd.testing.assert_frame_equal(from_r, expected, check_dtype=False, rtol=0, atol=1e-12)
    stored = dosetrim.read_result(tmp_path / "r-result.arrow")
    assert_same(stored, dosetrim.estimate_curve(tmp_path / "r.arrow", seed=4))
    whole = dosetrim.dose_response(frame, "y", "a", cluster="home", weights="w", seed=4, **LINEAR)
    assert_same(stored, whole, 1e-8)


def test_r_reads_files_as_other_tools_save_them(arrays, tmp_path):
    require(shutil.which("Rscript"), "R is not installed")
    table = foreign_table(arrays)
    paths = [write(table, tmp_path / f"{way} é") for way, write in WAYS.items()]
    script = """
    for (path in commandArgs(TRUE)) {
      fitted <- dosetrim::read_nuisances(path)
      fitted$outcome_name <- "edited, so that R's own copy is used"
      curve <- dosetrim::estimate_curve(fitted, c(-0.5, 0, 0.8), threshold = 0.08, bandwidth = 0.5)
      dosetrim::write_result(curve, path)
    }"""
    (tmp_path / "script.R").write_text(script)
    subprocess.run(["Rscript", tmp_path / "script.R", *paths], check=True, timeout=180)
    expected = dosetrim.estimate_curve(dosetrim.nuisances(**arrays), **FIXED)
    for path in paths:
        assert_same(dosetrim.read_result(path), expected)


@pytest.mark.filterwarnings("ignore::dosetrim.DosetrimWarning")
def test_a_stratified_panel_has_one_answer(tmp_path):
    require(shutil.which("Rscript"), "R is not installed")
    data = make_panel().sample(frac=0.6, random_state=0)
    data = data.assign(stratum=data["unit"] % 6, w=1 + data["unit"] % 3)
    data.to_csv(tmp_path / "data.csv", index=False)
    script = """
    setwd(commandArgs(TRUE))
    analysis <- dosetrim::dose_analysis(
      read.csv("data.csv"), y ~ a | x | name + period, strata = "stratum", weights = "w")
    for (part in c("effect", "trend")) dosetrim::write_result(analysis[[part]], part)
    """
    (tmp_path / "script.R").write_text(script)
    subprocess.run(["Rscript", tmp_path / "script.R", tmp_path], check=True, timeout=180)
    design = {"fixed_effects": ["name", "period"], "strata": "stratum", "weights": "w"}
    analysis = dosetrim.dose_analysis(data, "y", "a", ["x"], **design)
    for part in ("effect", "trend"):
        assert_same(dosetrim.read_result(tmp_path / part), getattr(analysis, part), 1e-9)


@pytest.mark.filterwarnings("ignore::dosetrim.DosetrimWarning")
def test_a_time_to_an_event_has_one_answer(tmp_path):
    require(shutil.which("Rscript"), "R is not installed")
    data = make_cohort(800).round(6)
    data.to_csv(tmp_path / "data.csv", index=False)
    script = """
    setwd(commandArgs(TRUE))
    analysis <- dosetrim::dose_analysis(
      read.csv("data.csv"), Surv(years, factor(status)) ~ a | x, horizon = 4, cause = 1)
    dosetrim::write_result(analysis$effect, "effect")
    dosetrim::write_nuisances(analysis, "nuisances")
    """
    (tmp_path / "script.R").write_text(script)
    subprocess.run(["Rscript", tmp_path / "script.R", tmp_path], check=True, timeout=180)
    timed = {"event": "status", "horizon": 4, "cause": 1}
    effect = dosetrim.dose_analysis(data, "years", "a", ["x"], **timed).effect
    assert_same(dosetrim.read_result(tmp_path / "effect"), effect, 1e-9)
    again = dosetrim.estimate_effect(tmp_path / "nuisances", **effect.settings)
    assert_same(again, effect, 1e-9)
    assert str(again) == str(effect)


@pytest.mark.filterwarnings("ignore::dosetrim.DosetrimWarning")
def test_one_formula_gives_the_same_words(frame, tmp_path):
    require(shutil.which("Rscript"), "R is not installed")
    data = frame.round(6).assign(ward=np.arange(300) % 3, id=np.arange(300))
    data.to_csv(tmp_path / "data.csv", index=False)
    formula, subset = "log(y + 9) ~ a | . - id - age + sqrt(age) + factor(ward)", "age < 65"
    script = f"""
    setwd(commandArgs(TRUE))
    analysis <- dosetrim::dose_analysis(
      read.csv("data.csv"), {formula}, subset = {subset}, labels = c(a = "the dose"), repeats = 1)
    writeLines(summary(update(analysis, reference = 1)), "summary.txt")
    """
    (tmp_path / "script.R").write_text(script)
    subprocess.run(["Rscript", tmp_path / "script.R", tmp_path], check=True, timeout=180)
    analysis = dosetrim.dose_analysis(
        data, formula, subset=subset, labels={"a": "the dose"}, repeats=1
    )
    assert (tmp_path / "summary.txt").read_text() == analysis.update(reference=1).summary() + "\n"
