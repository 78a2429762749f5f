"""Fixed effects, categories that become them, and units in disguise."""

import pickle
import re

import numpy as np
import pandas as pd
import pytest
from conftest import LINEAR, allowing, assert_same, said_by
from sklearn.linear_model import LinearRegression, LogisticRegression

import dosetrim

pytestmark = allowing("checks_warn floored_variance made_fixed_effect singletons")
TWO_WAY = {"fixed_effects": ["unit", "period"], "repeats": 1}


def make_panel(units=80, periods=8, slope=0.5, seed=0):
    random = np.random.default_rng(seed)
    unit, period = np.divmod(np.arange(units * periods), periods)
    u, (x, a, y) = random.normal(size=units)[unit], random.normal(size=(3, len(unit)))
    a += 0.8 * u + 0.3 * x + np.sin(period)
    base = y + 2 * u + x + np.sin(period)
    columns = {"unit": unit, "period": period, "u": u, "x": x, "a": a, "base": base}
    return pd.DataFrame({**columns, "y": base + slope * a, "name": [f"n{i}" for i in unit]})


def within_regression(data, outcome, terms, effects):
    """Least squares with a column for each level: the first coefficient and its clustered error."""
    levels = [pd.get_dummies(data[name], drop_first=bool(k)) for k, name in enumerate(effects)]
    x = pd.concat([data[terms], *levels], axis=1).to_numpy(float)
    solver, y = np.linalg.pinv(x), data[outcome].to_numpy()
    totals = (
        pd.Series(solver[0] * (y - x @ (solver @ y))).groupby(data[effects[0]].to_numpy()).sum()
    )
    return solver[0] @ y, np.sqrt(totals @ totals)


def assert_finds(analysis, slope=0.5):
    trend, table = analysis.trend.table.iloc[0], analysis.effect.table.query("status == 'ok'")
    assert trend["status"] == "ok"
    assert abs(trend["estimate"] - slope) < 3 * trend["std_error"] < 0.6
    truth = slope * (table["dose"] - table["reference"])
    assert (table["std_error"] > 0).any()
    assert (abs(table["estimate"] - truth) <= 3.5 * table["std_error"]).all()


@pytest.mark.parametrize("arguments", [{}, LINEAR, {"smoother": "kernel"}])
def test_an_unbalanced_panel_agrees_with_least_squares(arguments):
    data = make_panel().sample(frac=0.7, random_state=0)
    analysis = dosetrim.dose_analysis(data, "y", "a", ["x"], **TWO_WAY, **arguments)
    assert_finds(analysis)
    slope, error = within_regression(data, "y", ["a", "x"], ["unit", "period"])
    trend = analysis.trend.table.iloc[0]
    assert trend["estimate"] == pytest.approx(slope, abs=error / 2)
    assert trend["std_error"] == pytest.approx(error, rel=0.15)


def test_any_effects_of_the_units_and_periods_cancel():
    data = make_panel()
    moved = data.assign(y=data["y"] + 30 * data["u"] ** 3 + data["period"] ** 2)
    first, second = (
        dosetrim.estimate_trend(dosetrim.cross_fit(each, "y", "a", [], **TWO_WAY, **LINEAR))
        for each in (data, moved)
    )
    assert_same(first, second, 1e-6)


@pytest.mark.parametrize(
    "dose",
    [
        lambda a: np.digitize(a, [-0.5, 0.8]),
        lambda a: 1.0 * (a > 0),
        lambda a: np.maximum(0, a + 0.5),
        lambda a: np.round(2 * a),
    ],
)
def test_every_kind_of_dose(dose):
    data = make_panel(150).assign(a=lambda rows: dose(rows["a"]))
    data["y"] = data["base"] + 0.5 * data["a"]
    assert_finds(dosetrim.dose_analysis(data, "y", "a", ["x"], **TWO_WAY))


def test_a_binary_outcome_with_a_classifier():
    data = make_panel(150).assign(y=lambda rows: rows["base"] > 0)
    learner = {"outcome_learner": LogisticRegression(max_iter=1000)}
    assert_finds(dosetrim.dose_analysis(data, "y", "a", ["x"], **TWO_WAY, **learner), 0)


@pytest.mark.parametrize("periods", [3, 10])
def test_missing_outcomes_and_covariates(periods):
    data = make_panel(1200 // periods, periods)
    chance = np.random.default_rng(1).normal(size=(2, len(data)))
    data["y"] = data["y"].where(chance[0] + 0.4 * data["x"] < 0.8)
    data["z"] = np.where(chance[1] > 1, np.nan, chance[1])
    assert_finds(dosetrim.dose_analysis(data, "y", "a", ["x", "z"], missing="keep", **TWO_WAY))


def test_groups_pooling_pickles_and_the_report(tmp_path):
    data = make_panel(periods=4)
    sets = [data.assign(x=data["x"] + 0.1 * np.sin(k * data.index)) for k in (1, 2)]
    analysis = dosetrim.dose_analysis(sets, "y", "a", ["x"], by="period", at=[1], **TWO_WAY)
    analysis = pickle.loads(pickle.dumps(analysis))
    assert list(analysis.trend.table["group"]) == ["0", "1", "2", "3"]
    assert analysis.trend.table["fmi"].between(0, 0.5).all()
    assert dosetrim.compare_groups(analysis.trend).global_p_value > 0.001
    dosetrim.write_report(analysis, tmp_path / "page")
    page = (tmp_path / "page").read_text("utf-8")
    left = data["a"] - data.groupby("unit")["a"].transform("mean")
    left -= left.groupby(data["period"]).transform("mean")
    assert f"use the {left.var() / data['a'].var():.0%} of the variation in a" in page
    assert "constant within a fixed effect" in page
    assert "The bounds of the trend" in page


@pytest.mark.parametrize("staggered", [False, True])
def test_doses_that_the_unit_and_the_period_determine_still_have_a_trend(staggered):
    """Learners that saw the units' mean doses would leave the trend nothing to compare."""
    data = make_panel(150)
    size = np.exp(0.4 * np.sin(7 * data["unit"]) + 0.3 * data["u"])
    data["a"] = size * (data["period"] >= 4 + 2 * staggered * data["u"])
    data["y"] = data["base"] + 0.5 * data["a"]
    analysis = dosetrim.dose_analysis(data, "y", "a", ["x"], **TWO_WAY)
    slope, error = within_regression(data, "y", ["a", "x"], ["unit", "period"])
    assert analysis.trend.table["estimate"][0] == pytest.approx(slope, abs=error / 2)
    assert "The trend in mean y, for" in " ".join(repr(analysis).split())
    assert "cannot say how" not in repr(analysis)


def test_a_rows_own_outcome_is_not_in_its_units_effect():
    """With it there, the weights could not correct the outcome's model."""
    data = make_panel(200, 3)
    moved = data.assign(y=data["y"] + 3.0 * (data.index == 0))
    first, second = (
        dosetrim.cross_fit(each, "y", "a", [], fixed_effects="unit", **LINEAR).mu[:3, 15]
        for each in (data, moved)
    )
    np.testing.assert_allclose(second - first, [0, 1.5, 1.5], atol=0.15)


@pytest.mark.parametrize("levels", [False, True])
def test_groups_within_a_unit_are_not_drawn_together(levels):
    data = make_panel(900, 2).assign(g=np.random.default_rng(1).integers(0, 2, 1800))
    data["a"] = 1.0 * (data["a"] > 0.4) if levels else data["a"]
    data["y"] = data["base"] + 3 * data["g"] * data["a"]
    analysis = dosetrim.dose_analysis(data, "y", "a", ["x", "g"], by="g", **TWO_WAY)
    table = analysis.trend.table
    assert (abs(table["estimate"] - [0, 3]) < 3 * table["std_error"]).all()
    assert (table["std_error"] < 0.2).all()


def test_units_whose_dose_never_changes_say_nothing():
    data = make_panel(150).assign(g=lambda rows: rows["unit"] < 50)
    data["a"] = data["a"].where(~data["g"], data["u"])
    analysis = dosetrim.dose_analysis(data, "y", "a", ["x", "g"], by="g", **TWO_WAY)
    assert list(analysis.trend.table["status"]) == ["ok", "no_support"]
    far = analysis.effect.table.query("group == '1' and abs(dose - reference) > 0.7")
    assert "ok" not in set(far["status"])


def test_a_unit_may_have_a_trend_of_its_own_size():
    data = make_panel(150, 5, slope=0).assign(size=lambda rows: np.sin(3 * rows["unit"]))
    data[["a", "y"]] += np.outer(data["size"] * (data["period"] - 2), [0.7, 1.4])
    assert_finds(dosetrim.dose_analysis(data, "y", "a", ["x", "size"], **TWO_WAY), 0)


def test_a_twins_outcome_is_not_in_a_rows_effect_where_doses_persist():
    data = make_panel(100, 6)
    data["a"] = data.groupby(["unit", data["period"] // 3])["a"].transform("first")
    moved = data.assign(y=data["y"] + 3.0 * (data.index == 0))
    first, second = (
        dosetrim.cross_fit(each, "y", "a", [], fixed_effects="unit", **LINEAR).mu[:6, 15]
        for each in (data, moved)
    )
    np.testing.assert_allclose(second - first, [0, 0, 0, 1, 1, 1], atol=0.15)


def test_lasting_doses_are_tested_only_where_rows_are_ok():
    data = make_panel(40, 20)
    assert dosetrim.dose_analysis(data, "y", "a", ["x"], **TWO_WAY).effect.nonlinear_p_value > 0
    data["a"] = data.groupby(["unit", data["period"] // 10])["a"].transform("first")
    assert np.isnan(dosetrim.dose_analysis(data, "y", "a", [], **TWO_WAY).effect.nonlinear_p_value)


def test_units_that_each_stratum_numbers_anew():
    data = make_panel().assign(s=lambda rows: rows["unit"] // 8, psu=lambda rows: rows["unit"] % 8)
    design = {"strata": "s", "repeats": 1}
    with pytest.raises(dosetrim.InputError, match="give it as `cluster` too"):
        dosetrim.dose_analysis(data, "y", "a", ["x"], fixed_effects="psu", **design)
    design["cluster"] = "psu"
    effects = {"fixed_effects": ["psu", "period"]}
    assert_finds(dosetrim.dose_analysis(data, "y", "a", ["x"], **effects, **design))
    data["psu"] = data["psu"].astype("category")
    assert_finds(dosetrim.dose_analysis(data, "y", "a", ["x", "period", "psu"], **design))


def test_levels_never_become_columns():
    widths = []

    class Spy(LinearRegression):
        def fit(self, x, y):
            widths.append(x.shape[1])
            return super().fit(x, y)

    data = make_panel(6000, 2)
    fitted = dosetrim.cross_fit(data, "y", "a", ["x", "name"], **dict.fromkeys(LINEAR, Spy()))
    assert fitted.fixed_effects == ["name"]
    assert max(widths) < 6


@pytest.mark.parametrize(
    "units",
    [
        lambda unit: unit.map("n{:03}".format),
        lambda unit: unit.astype("category"),
        lambda unit: pd.to_datetime(unit, unit="D"),
        lambda unit: 2**60 + unit,
    ],
)
def test_a_unit_can_be_of_any_type(units):
    data = make_panel(30)
    first, second = (
        dosetrim.cross_fit(each, "y", "a", ["x"], fixed_effects="unit", **LINEAR)
        for each in (data, data.assign(unit=units(data["unit"])))
    )
    np.testing.assert_allclose(first.mu, second.mu, atol=1e-9)


def test_rows_alone_in_a_unit_are_dropped_and_counted():
    data = make_panel(60).query("unit >= 7 or period == 0")
    fitted, said = said_by(lambda: dosetrim.cross_fit(data, "y", "a", ["x"], fixed_effects="unit"))
    assert "Dropped 7 rows alone" in said
    assert len(fitted) == len(data) - 7
    halves = data["x"] > 0
    whole, kept = (
        dosetrim.estimate_trend(fitted, by, interval="t") for by in (halves, halves.iloc[7:])
    )
    assert_same(whole, kept)


@pytest.mark.parametrize(
    ("change", "arguments", "message"),
    [
        ({"a": lambda d: d["u"]}, {}, "the dose never varies within a unit"),
        ({"y": lambda d: d["u"]}, {}, "the outcome never varies within a unit"),
        ({"a": lambda d: d["u"] + d["period"]}, TWO_WAY, "other than with the other fixed"),
        ({"unit": lambda d: d.index}, {}, "every row is alone in a unit"),
        ({"unit": lambda d: d["unit"].where(d.index != 3)}, {}, "'unit' has 1 missing value"),
        ({"s": lambda d: d["name"].where(d.index != 3)}, {"strata": "s"}, "'s' has 1 missing"),
        ({}, {"fixed_effects": "a"}, "`fixed_effects` includes 'a'"),
        ({}, {"fixed_effects": "unti"}, "Did you mean 'unit'"),
        ({}, {"fixed_effects": list("abcdef")}, "6 columns, but the limit is 5"),
        ({}, {"fixed_effects": ["period", "unit"]}, "Put the units first"),
        ({}, {"by": "unit"}, "a fixed effect whose levels"),
    ],
)
def test_bad_input_is_named(change, arguments, message):
    data = make_panel(30, 4).assign(**change)
    with pytest.raises(dosetrim.InputError, match=message):
        dosetrim.dose_analysis(data, "y", "a", ["x"], **{"fixed_effects": "unit"} | arguments)


@pytest.mark.parametrize(
    ("units", "periods", "cluster"), [(40, 30, "unit"), (40, 30, "region"), (500, 2, None)]
)
def test_a_category_that_cannot_be_learnt_becomes_a_fixed_effect(units, periods, cluster):
    data = make_panel(units, periods, slope=0).assign(region=lambda rows: rows["unit"] // 2)
    analysis = dosetrim.dose_analysis(data, "y", "a", ["x", "period", "name"], cluster=cluster)
    assert_finds(analysis, 0)
    assert "made_fixed_effect" in set(analysis.notices["code"])
    assert "fixed effects for 'name'" in " ".join(repr(analysis).split())


def test_a_category_that_can_be_learnt_stays_one():
    data = make_panel(100, 10).assign(region=lambda rows: (rows["unit"] % 10).map("r{}".format))
    assert not dosetrim.cross_fit(data, "y", "a", ["region"], cluster="unit").fixed_effects
    assert not dosetrim.cross_fit(make_panel(25, 40), "y", "a", ["name"]).fixed_effects


def test_given_folds_may_split_the_units():
    data = make_panel()
    fitted = dosetrim.cross_fit(data, "y", "a", ["name"], folds=data["period"] % 4, **LINEAR)
    np.testing.assert_array_equal(fitted.fold, data["period"] % 4 + 1)


def test_a_category_that_cannot_be_a_fixed_effect_still_gives_a_result():
    data = make_panel().assign(a=lambda rows: rows["u"])
    analysis = dosetrim.dose_analysis(data, "y", "a", ["name"], cluster="name", repeats=1)
    assert "ok" not in {*analysis.effect.table["status"], *analysis.trend.table["status"]}
    said = analysis.notices.set_index("code")["message"]["unit_category"]
    assert "the dose never varies within a unit" in said


def in_disguise(disguise, units=80, periods=8):
    data = make_panel(units, periods, slope=0).assign(store=lambda rows: 1000 + 3 * rows["unit"])
    dummies = pd.get_dummies(data["name"], drop_first=True, dtype=int)
    return data.join(dummies), ["x", "period", *(["store"] if disguise == "code" else dummies)]


@pytest.mark.parametrize("disguise", ["code", "dummies"])
def test_units_in_disguise_are_adjusted_for(disguise):
    data, covariates = in_disguise(disguise)
    assert_finds(dosetrim.dose_analysis(data, "y", "a", covariates), 0)


@pytest.mark.parametrize(
    ("disguise", "cluster", "size", "code"),
    [
        ("code", "name", (80, 8), "unit_code"),
        ("dummies", "name", (80, 8), "unit_dummies"),
        ("code", None, (300, 3), "small_units"),
    ],
)
def test_units_that_cannot_be_learnt_are_named_and_the_advice_works(disguise, cluster, size, code):
    data, covariates = in_disguise(disguise, *size)
    arguments = {"cluster": cluster, "repeats": 1}
    analysis = dosetrim.dose_analysis(data, "y", "a", covariates, **arguments)
    for result in (analysis.effect, analysis.curve, analysis.slope, analysis.trend):
        assert "ok" not in set(result.table["status"])
    assert "matters" not in repr(analysis)
    warned = analysis.notices.query("check == 'unadjusted units' and status == 'warning'")
    assert list(warned["code"]) == [code]
    typed = re.search(r'fixed_effects = "(.*)"', warned["message"].iloc[0])[1]
    cured = dosetrim.dose_analysis(data, "y", "a", covariates[:2], fixed_effects=typed, **arguments)
    assert_finds(cured, 0)


@pytest.mark.parametrize("cluster", [None, "unit"])
def test_ages_years_and_sizes_are_no_codes(cluster):
    data, random = make_panel(60, 30), np.random.default_rng(1)
    data["year"] = 1980 + data["period"]
    data["age"] = random.integers(20, 70, 60)[data["unit"]]
    data["v1"] = random.integers(18, 90, len(data))
    data["beds"] = random.integers(100, 5000, 60)[data["unit"]]
    data[["a", "y"]] += np.c_[np.sin(data["v1"] / 9), data["v1"] >= 65]
    covariates = ["year", "age", "v1", *(["beds"] if cluster else [])]
    _, said = said_by(lambda: dosetrim.cross_fit(data, "y", "a", covariates, cluster=cluster))
    assert "unit_" not in said


def test_police_and_homicide_agree_with_the_two_way_regression():
    from causaldata import castle

    data = castle.load_pandas().data
    for covariates in ([], ["unemployrt", "poverty", "l_income"]):
        names = ("l_homicide", "l_police", covariates)
        trend = dosetrim.dose_analysis(data, *names, fixed_effects=["sid", "year"]).trend.table
        terms = ["l_police", *covariates]
        slope, error = within_regression(data, "l_homicide", terms, ["sid", "year"])
        assert trend["estimate"][0] == pytest.approx(slope, abs=error)
        # One state holds over half of the variation.
        assert trend["df"][0] < 3
