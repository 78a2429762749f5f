"""A number that should not be trusted says so, and suspect data are named."""

import numpy as np
import pandas as pd
import pytest
from conftest import LINEAR, allowing, assert_same, linear_curve, make_frame, said_by
from scipy.special import expit
from scipy.stats import norm
from sklearn.linear_model import LogisticRegression

import dosetrim

pytestmark = allowing(
    "determined_dose dropped_rows few_retained few_subjects floored_variance heaped",
    "imbalance none_retained row_number wild_dose",
)


def fit_warnings(data, **arguments):
    return said_by(lambda: dosetrim.cross_fit(data, "y", "a", **{**LINEAR, **arguments}))[1]


def one_line(summary):
    return " ".join(summary.split())


@pytest.mark.parametrize("seed", range(3))
def test_no_effect_is_ok_where_the_covariates_fix_the_dose(seed):
    random = np.random.default_rng(seed)
    x = random.normal(size=600)
    data = {"x": x, "a": x + 0.01 * random.normal(size=600), "y": x + random.normal(size=600)}
    effect = dosetrim.estimate_effect(dosetrim.cross_fit(data, "y", "a", **LINEAR))
    assert "ok" not in set(effect.table["status"])
    assert effect.global_p_value is None or np.isnan(effect.global_p_value)
    assert "not made" in repr(effect)


def test_the_global_test_leaves_out_doses_that_are_not_ok(fitted):
    settings = {"reference": 0, "bandwidth": 0.2, "threshold": 0.01}
    both = dosetrim.estimate_effect(fitted, [0.1, fitted.grid[-1]], **settings)
    assert list(both.table["status"]) == ["ok", "sparse"]
    assert both.global_p_value == pytest.approx(both.table["p_value"][0])


def test_a_dose_that_few_clusters_carry_is_sparse():
    random = np.random.default_rng(0)
    school = np.repeat(np.arange(40), 50)
    data = pd.DataFrame({"school": school, "x": random.normal(size=2000)})
    data["a"] = np.linspace(-2, 2, 40)[school] + 0.01 * random.normal(size=2000)
    data["y"] = random.normal(size=40)[school] + random.normal(size=2000)
    curve, said = said_by(lambda: linear_curve(data, cluster="school", bandwidth=0.1))
    assert (curve.table["effective_n"] > 100).all()
    assert set(curve.table["status"]) == {"sparse"}
    assert "clusters effectively inform" in said


def test_doses_near_a_heap_are_flagged_and_far_ones_are_not():
    random = np.random.default_rng(0)
    x = random.normal(size=3000)
    dose = (random.random(3000) < 0.45) * random.lognormal(0.3 * x, 0.6)
    data = {"x": x, "a": dose, "y": x - 3 * (dose > 0) + random.normal(size=3000)}
    curve = linear_curve(data, at=[0.1, 0.55, 1.2], bandwidth=0.2)
    # At 0.55 the zeros have a fifteenth of the kernel's weight, and that much of their jump of 3.
    assert list(curve.table["status"]) == ["heaped", "heaped", "ok"]
    assert "is not calibrated" in one_line(curve.summary())


@pytest.mark.parametrize("seed", range(2))
def test_no_dose_beside_a_heap_is_ok_and_wrong(seed):
    """The kernel is too narrow to reach the zeros, but the fitted density spreads them."""
    random = np.random.default_rng(seed)
    x, error = random.normal(size=(2, 4000))
    dose = (random.random(4000) < 0.4 + 0.1 * np.tanh(x)) * random.lognormal(0.3 * x, 0.6)
    data = {"x": x, "a": dose, "y": x - 3 * (dose > 0) + error}
    at = np.linspace(0.3, 1.2, 10)
    table = dosetrim.dose_response(data, "y", "a", at=at, bandwidth=0.06, folds=2).table
    wrong = abs(table["estimate"] + 3) > 4 * table["std_error"]
    assert wrong.any()
    assert set(table["status"][wrong]) == {"heaped"}
    assert (table["status"][at > 0.85] == "ok").all()


def test_the_profile_shows_a_group_that_is_trimmed_whole():
    random = np.random.default_rng(0)
    group = 1.0 * (np.arange(2000) % 2)
    dose, grid = random.normal(6 * group), np.linspace(-4, 10, 29)
    made = dosetrim.nuisances(
        dose,
        random.normal(size=2000),
        grid,
        np.zeros((2000, 29)),
        norm.pdf(grid, 6 * group[:, None]),
        covariates={"group": group},
    )
    curve = dosetrim.estimate_curve(made, [0, 6], bandwidth=0.3)
    profile = dosetrim.covariate_profile(curve)
    np.testing.assert_allclose(profile["mean_everyone"], 0.5)
    np.testing.assert_allclose(profile["mean_retained"], [0, 1], atol=1e-6)
    np.testing.assert_allclose(profile["retained_difference"], [-1, 1], atol=1e-3)
    assert "among the retained and 0.5 among everyone" in one_line(curve.summary())


def test_a_risk_keeps_its_value_but_its_limits_are_clipped():
    random = np.random.default_rng(0)
    dose, grid = random.normal(size=500), np.linspace(-4, 4, 9)
    outcome = 1.0 * (np.arange(500) > 2)
    # A density half as large as it should be doubles the correction.
    made = dosetrim.nuisances(
        dose, outcome, grid, np.full((500, 9), 0.8), np.tile(norm.pdf(grid) / 2, (500, 1))
    )
    curve, said = said_by(lambda: dosetrim.estimate_curve(made, 0, bandwidth=0.5, threshold=1e-3))
    row = curve.table.iloc[0]
    assert row["estimate"] > 1.1
    assert (row["status"], row["conf_high"], row["band_high"]) == ("implausible", 1, 1)
    assert "density is too low" in said


def test_the_summary_repeats_the_fit_after_a_trip_through_a_file(frame, tmp_path):
    frame = frame.assign(row=np.arange(300.0))
    frame.loc[:6, "age"] = np.nan
    dosetrim.write_nuisances(linear_curve(frame, missing="drop"), tmp_path / "n")
    summary = one_line(dosetrim.estimate_curve(tmp_path / "n", bandwidth=0.5).summary())
    assert "Covariates: age, smoker, region, row." in summary
    assert "Dropped 7 rows with missing values, in 'age' (7); 293 remain." in summary
    assert "Warning from the fit: Column 'row' looks like a row number" in summary


SUSPECTS = {
    "'id' looks like a row number": lambda d: d.assign(id=d.index[::-1] + 1),
    "'cost' nearly determines the outcome": lambda d: d.assign(cost=np.exp(d["y"])),
    "only the values 1 and 2": lambda d: d.assign(y=1 + (d["y"] > 2)),
    "'age' holds -9": lambda d: d.assign(age=d["age"].mask(d.index % 20 == 0, -9)),
}


@pytest.mark.parametrize("message", SUSPECTS)
def test_a_suspect_column_is_named(frame, message):
    assert message in fit_warnings(SUSPECTS[message](frame))


@pytest.mark.parametrize("seed", range(3))
def test_ordinary_columns_and_rounded_doses_raise_nothing(seed):
    random, data = np.random.default_rng(seed + 10), make_frame(1000, seed)
    data["year"] = random.integers(1990, 2020, 1000)
    data["change"] = random.integers(-9, 10, 1000)
    data["percentile"] = random.integers(0, 100, 1000)
    data["income"] = random.lognormal(10, 1, 1000).round()
    assert fit_warnings(data.assign(a=data["a"].round(1)), variance_learner=None) == ""


@pytest.mark.parametrize("learners", [{}, LINEAR])
def test_a_trial_needs_no_covariates(learners):
    random = np.random.default_rng(0)
    arm = random.integers(0, 2, 800)
    data = pd.DataFrame({"a": arm, "y": arm + random.normal(size=800)})
    fitted = dosetrim.cross_fit(data, "y", "a", treatment_type="discrete", **learners)
    effect = dosetrim.estimate_effect(fitted)
    difference = data.groupby("a")["y"].mean().diff()[1]
    assert effect.table["estimate"][1] == pytest.approx(difference, abs=2e-3)
    assert "Covariates: none" in effect.summary()

    data["a"] = random.uniform(size=800)
    curve = dosetrim.dose_response(data.assign(x=arm), "y", "a", [], at=0.5, **learners)
    assert curve.table["estimate"][0] == pytest.approx(0.5, abs=0.2)


def test_a_rare_first_level_names_the_reference():
    random = np.random.default_rng(0)
    x = random.normal(size=900)
    level = np.where(np.arange(900) < 8, "a", np.where(random.random(900) < expit(x), "b", "c"))
    learners = {**LINEAR, "treatment_learner": LogisticRegression()}
    data = {"x": x, "a": level, "y": x + random.normal(size=900)}
    fitted = dosetrim.cross_fit(data, "y", "a", treatment_type="discrete", **learners)
    assert "Set `reference`" in said_by(lambda: dosetrim.estimate_effect(fitted))[1]


def test_a_result_stands_for_its_nuisances(fitted, tmp_path):
    curve = dosetrim.estimate_curve(fitted, bandwidth=0.5)
    assert_same(dosetrim.estimate_effect(curve), dosetrim.estimate_effect(fitted))
    assert len(dosetrim.sweep_settings(curve, [0.1, 0.2], at=0, bandwidth=0.5)) == 2
    dosetrim.write_result(curve, tmp_path / "r")
    with pytest.raises(dosetrim.InputError, match="needs the result's nuisances"):
        dosetrim.estimate_curve(dosetrim.read_result(tmp_path / "r"))
