"""The spline as its users meet it: heaped doses, statuses, tests, and all that follows a result."""

import pickle

import numpy as np
import pandas as pd
import pytest
from conftest import LINEAR, allowing, assert_same, run_python, said_by
from test_doses import QUICK, with_doses
from test_doubts import one_line

import dosetrim

pytestmark = allowing("checks_warn few_subjects jump too_stiff")

SPLINE = {"smoother": "spline", "interval": "t", "softness": 0.5}


def counted(f, rows=2000, seed=0):
    """Whole doses near 12, with a heap there. The dose adds f to the outcome."""
    random = np.random.default_rng(seed)
    x = random.normal(size=rows)
    a = random.normal(12 + x, 3).round()
    a[(abs(a - 12) <= 2) & (random.random(rows) < 0.4)] = 12
    return pd.DataFrame({"x": x, "a": a, "y": 10 + x + f(a) + random.normal(size=rows)})


def fit(data, **more):
    return dosetrim.cross_fit(data, "y", "a", **LINEAR | more)


def assert_near(result, truth):
    table = result.table
    assert set(table["status"]) == {"ok"}
    assert (abs(table["estimate"] - truth) <= 3 * table["std_error"]).all()
    assert table["std_error"].max() < 0.2


@pytest.fixture(scope="module")
def bent():
    return fit(counted(lambda a: np.sin(a / 4)))


def test_ties_and_a_heap_are_no_fault(bent):
    at = np.array([8, 10, 12, 15])
    effect, said = said_by(lambda: dosetrim.estimate_effect(bent, at, 12, **SPLINE))
    assert said == ""
    assert_near(effect, np.sin(at / 4) - np.sin(3))
    assert_near(dosetrim.estimate_slope(bent, at, **SPLINE), np.cos(at / 4) / 4)
    assert effect.table["retained"].between(0.3, 1).all()
    assert "spline" in repr(effect)


def test_the_kernel_names_the_spline_first_as_its_cure(bent):
    effect, said = said_by(lambda: dosetrim.estimate_effect(bent, [8, 15], 12))
    assert set(effect.table["status"]) == {"heaped"}
    assert effect.nonlinear_p_value is None
    assert said.index("'spline'") < said.index("'discrete'")
    assert "leave" not in said.lower()


def test_the_two_tests_tell_flat_from_straight_from_bent(bent):
    flat, straight = fit(counted(np.zeros_like)), fit(counted(lambda a: 0.1 * a))
    effects = [dosetrim.estimate_effect(each, **SPLINE) for each in (flat, straight, bent)]
    assert [each.global_p_value < 0.001 for each in effects] == [False, True, True]
    assert [each.nonlinear_p_value < 0.001 for each in effects] == [False, False, True]
    other_rows = dosetrim.estimate_effect(flat, [10, 11], **SPLINE, bandwidth=9)
    assert other_rows.global_p_value == pytest.approx(effects[0].global_p_value)
    slope = dosetrim.estimate_slope(flat, **SPLINE)
    assert slope.global_p_value == pytest.approx(effects[0].global_p_value)
    assert slope.nonlinear_p_value is None


@pytest.mark.parametrize(
    ("jump", "near"), [(lambda a: 1.5 * (a >= 15), "14.5"), (lambda a: 1.5 * (a == 15), "15")]
)
def test_a_jump_is_named_and_the_advice_works(jump, near):
    data = counted(jump)
    fitted = fit(data)
    effect, said = said_by(lambda: dosetrim.estimate_effect(fitted, [8, 15], 10, **SPLINE))
    assert list(effect.table["status"]) == ["ok", "misfit"]
    assert f"jumps near dose {near}," in one_line(said)
    assert set(dosetrim.estimate_effect(fitted, [8, 10], 15, **SPLINE).table["status"]) == {
        "misfit"
    }
    levels = data.assign(a=np.sign(data["a"] - 15))
    cut = dosetrim.cross_fit(levels, "y", "a", treatment_type="discrete", folds=2)
    assert_near(dosetrim.estimate_effect(cut, [0], -1), 1.5)


def test_a_bandwidth_that_the_levels_reject_is_flagged():
    fitted = fit(counted(lambda a: np.sin(a / 1.5)))
    stiff, said = said_by(lambda: dosetrim.estimate_curve(fitted, [7, 12], **SPLINE, bandwidth=9))
    assert set(stiff.table["status"]) == {"misfit"}
    assert "Set `bandwidth` to 'auto'" in one_line(said)


def test_a_gap_and_a_tail_are_sparse(bent):
    data = counted(np.zeros_like, 3000)
    data["a"] += 12 * (data["a"] > 12)
    curve, said = said_by(lambda: dosetrim.estimate_curve(fit(data), [10, 18.5, 26], **SPLINE))
    assert list(curve.table["status"]) == ["ok", "sparse", "ok"]
    assert "only bridges a gap" in one_line(said)
    tail = dosetrim.estimate_curve(bent, bent.treatment.max(), **SPLINE)
    assert tail.table["status"][0] == "sparse"


def test_few_events_are_not_ok():
    data = counted(np.zeros_like, 600).assign(y=np.arange(600) < 3)
    ratio = dosetrim.dose_analysis(data, "y", "a", [], contrast="ratio", folds=2, repeats=1)
    assert "ok" not in set(ratio.curve.table["status"])
    assert "ok" not in set(ratio.effect.table.query("dose != reference")["status"])


def test_bad_input(bent):
    wide = fit(counted(np.zeros_like), grid=np.linspace(0, 150, 76))
    with pytest.raises(dosetrim.InputError, match="`at` has 120, far outside the doses received"):
        dosetrim.estimate_curve(wide, [12, 120], **SPLINE)
    with pytest.raises(dosetrim.InputError, match=r"`smoother`.*'spline'"):
        dosetrim.estimate_curve(bent, smoother="splines")
    few = dosetrim.nuisances(
        np.arange(200) % 4, np.arange(200.0), [0, 3], np.zeros((200, 2)), np.full((200, 2), 0.3)
    )
    with pytest.raises(dosetrim.InputError, match=r"too few distinct doses.*form 4 levels"):
        dosetrim.estimate_curve(few, **SPLINE)


@pytest.mark.parametrize(
    "only", [{"trim": 0.1}, {"estimator": "plugin"}, {"threshold": [0.1, 0.05]}]
)
def test_what_only_the_kernel_can_do_falls_back_to_it(fitted, only):
    settings = {"at": [0, 1], "bandwidth": 0.5, **only}
    curve = dosetrim.estimate_curve(fitted, smoother="spline", **settings)
    assert_same(curve, dosetrim.estimate_curve(fitted, **settings), 0)
    assert "spline" in one_line(repr(curve))


def test_settings_repeat_it_and_the_kernels_own_do_nothing(bent, tmp_path):
    effect = dosetrim.estimate_effect(bent, **SPLINE)
    kernels = {"debias": True, "kernel": "epanechnikov", "quadrature": "grid"}
    assert_same(dosetrim.estimate_effect(bent, **effect.settings | kernels), effect, 1e-10)
    dosetrim.write_nuisances(bent, tmp_path / "nuisances")
    assert_same(dosetrim.estimate_effect(tmp_path / "nuisances", **SPLINE), effect, 0)
    dosetrim.write_result(effect, tmp_path / "result")
    for again in (dosetrim.read_result(tmp_path / "result"), pickle.loads(pickle.dumps(effect))):
        assert (repr(again), again.nonlinear_p_value) == (repr(effect), effect.nonlinear_p_value)


def test_groups_have_their_own_splines_and_can_be_compared():
    data = counted(np.zeros_like, 3000).assign(sex=np.arange(3000) % 2)
    data["y"] += data["sex"] * np.sin(data["a"] / 4)
    at = np.array([9, 15])
    effect = dosetrim.estimate_effect(fit(data), at, 12, by="sex", **SPLINE)
    assert_near(effect, np.r_[0, 0, np.sin(at / 4) - np.sin(3)])
    assert dosetrim.compare_groups(effect).global_p_value < 0.001


def test_pooling_copies_gives_one_of_them(bent):
    effect = dosetrim.estimate_effect(bent, [9, 15], **SPLINE)
    pooled = dosetrim.pool_results([effect, effect])
    np.testing.assert_allclose(pooled.covariance, effect.covariance)
    assert 0 < pooled.nonlinear_p_value < 0.001


def test_the_checks_see_confounding_removed(bent):
    effect = dosetrim.estimate_effect(bent, [9, 15], 12, **SPLINE)
    balance = dosetrim.covariate_balance(effect)
    assert (balance["difference_before"] * [-1, 1] > 0.15).all()
    assert (balance["difference_after"].abs() < 2 * balance["std_error"]).all()
    # Those who could have had a low dose have a low x.
    assert list(np.sign(dosetrim.covariate_profile(effect)["retained_difference"])) == [-1, 1]


def test_balance_counts_only_the_subjects_near_a_dose():
    """With one density for all, the levels are equally likely and a window's weights are known."""
    a = np.repeat(np.arange(20.0), 30)
    x, y = np.random.default_rng(0).normal(size=(2, len(a)))
    flat = np.ones((len(a), 2))
    given = dosetrim.nuisances(
        a, y, [0, 19], 0 * flat, flat / 19, covariates=pd.DataFrame({"x": x})
    )
    curve = dosetrim.estimate_curve(given, 10, **SPLINE)
    window = np.exp(-(((a - 10) / (0.25 * a.std())) ** 2) / 2)
    nearby = dosetrim.covariate_balance(curve)["effective_n"].item()
    assert nearby == pytest.approx(window.sum() ** 2 / (window**2).sum(), rel=1e-3)
    assert nearby < curve.table["effective_n"].item()


def test_a_benchmark_bounds_the_bias_of_leaving_it_out():
    data = counted(np.zeros_like, 6000)
    effect = dosetrim.estimate_effect(fit(data), [9, 15], 12, **SPLINE)
    unadjusted = fit(data, covariates=[])
    shift = dosetrim.estimate_effect(unadjusted, **effect.settings).table["estimate"]
    shift -= effect.table["estimate"]
    bounds = dosetrim.confounding_bounds(effect, benchmark=unadjusted)
    assert (bounds["bias"] > shift.abs()).all()
    assert (bounds["bias"] < 3 * shift.abs()).all()
    none = dosetrim.confounding_bounds(effect, outcome_share=0, dose_share=0)
    np.testing.assert_allclose(none["conf_low"], effect.table["conf_low"])


def test_a_sweep_is_the_curve_at_each_setting(bent):
    settings = dosetrim.estimate_curve(bent, [9, 15], **SPLINE).settings
    swept = dosetrim.sweep_settings(bent, **settings | {"bandwidth": [1, 2]})
    each = [dosetrim.estimate_curve(bent, **settings | {"bandwidth": h}).table for h in (1, 2)]
    columns = ["estimate", "std_error"]
    np.testing.assert_allclose(swept[columns], pd.concat(each)[columns])


@pytest.mark.parametrize("estimate", ["estimate_effect", "estimate_curve", "estimate_slope"])
def test_every_plot_draws_something(bent, estimate):
    result = getattr(dosetrim, estimate)(bent, [9, 12, 15], **SPLINE)
    for kind in ("curve", "overlap", "profile", "balance", "confounding", "tuning"):
        axes = result.plot(kind)
        assert np.isfinite(axes.dataLim.bounds).all(), kind


@pytest.mark.parametrize(
    ("doses", "unit"),
    [(lambda a: a, 1), (lambda a: np.exp(a / 5).round(), 1), (lambda a: 250 * a, 250)],
)
def test_an_analysis_of_a_count_uses_doses_that_occur(doses, unit):
    data = counted(np.zeros_like, 800)
    data["a"] = doses(data["a"])
    analysis = dosetrim.dose_analysis(data, "y", "a", "all", repeats=1, **QUICK)
    table = analysis.effect.table
    assert {*table["dose"], *table["reference"]} <= set(data["a"])
    assert len(table) >= 8
    assert (table["status"] == "ok").mean() >= 0.9
    assert "cannot say" not in repr(analysis)


@pytest.mark.parametrize(("at_zero", "reference"), [(120, 0), (30, -1)])
def test_a_heap_beside_the_median_is_the_reference(at_zero, reference):
    a = np.repeat(np.arange(-12, 9), [*[20] * 12, at_zero, *[(230 - at_zero) // 8] * 8])
    assert np.median(a) == -1
    x, y = np.random.default_rng(0).normal(size=(2, len(a)))
    data = pd.DataFrame({"x": x, "a": a, "y": y})
    analysis = dosetrim.dose_analysis(data, "y", "a", "all", repeats=1, **QUICK)
    assert analysis.effect.settings["reference"] == reference


@pytest.mark.parametrize("kind", ["normal", "long tail", "zeros", "u-shaped"])
def test_an_analysis_of_other_doses_rounds_its_25(kind):
    analysis = dosetrim.dose_analysis(with_doses(kind), "y", "a", "all", repeats=1, **QUICK)
    table = analysis.effect.table
    assert analysis.effect.settings["smoother"] == "spline"
    assert table["dose"].nunique() == 25 + (kind == "zeros")
    assert all(float(f"{dose:.3g}") == dose for dose in [*table["dose"], table["reference"][0]])


@pytest.mark.parametrize("given", [{"bandwidth": 0.5}, {"debias": False}, {"smoother": "kernel"}])
def test_an_analysis_keeps_the_kernel_where_its_settings_are_given(frame, given):
    analysis = dosetrim.dose_analysis(frame, "y", "a", "all", repeats=1, **LINEAR, **given)
    settings = {"debias": True, "interval": "t", "softness": 0.5} | given
    assert_same(analysis.curve, dosetrim.estimate_curve(analysis.nuisances, **settings), 0)


@pytest.mark.slow
def test_nhefs_agrees_with_hernan_and_robins():
    """Their program 12.4 fits -0.109 a + 0.0027 a^2 among those who smoked at most 25 a day."""
    import causaldata

    data = causaldata.nhefs_complete.load_pandas().data.query("smokeintensity <= 25")
    covariates = [
        "sex",
        "race",
        "age",
        "education",
        "smokeintensity",
        "smokeyrs",
        "exercise",
        "active",
        "wt71",
    ]
    at = np.array([-20, -15, -10, -5, 5, 10, 20])
    analysis = dosetrim.dose_analysis(
        data, "wt82_71", "smkintensity82_71", covariates, at=at, reference=0
    )
    table = analysis.effect.table
    # Nobody can cut more than they smoked, so large cuts are out of balance in that.
    assert (table["status"][at >= -5] == "ok").all()
    assert "'smokeintensity'" in analysis.notices.query("code == 'imbalance'")["message"].item()
    assert (abs(table["estimate"] + 0.109 * at - 0.0027 * at**2) < 2 * table["std_error"]).all()
    assert analysis.effect.global_p_value < 0.01


@pytest.mark.slow
def test_a_million_rows_need_no_larger_heap():
    code = """
import numpy as np, dosetrim
x, spread, noise = np.random.default_rng(0).normal(size=(3, 10**6))
a = x + spread
given = dosetrim.nuisances(
    a, x + a + noise, [-8, 8], x[:, None] + [-8, 8], density_mean=x, density_sd=np.ones(10**6)
)
print(dosetrim.estimate_effect(given, 1, 0, smoother="spline").table["estimate"].item())
"""
    assert float(run_python(code, DOSETRIM_JAVA_OPTIONS="-Xmx32m").stdout) == pytest.approx(1, 0.02)
