"""Skewed, bounded and zero-heavy doses, from the data frame to the file."""

import pickle

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from conftest import LINEAR, allowing, assert_same, make_arrays, make_frame, said_by
from scipy import stats
from scipy.interpolate import CubicHermiteSpline, PchipInterpolator
from sklearn.base import BaseEstimator
from sklearn.linear_model import LogisticRegression

import dosetrim

pytestmark = allowing("bandwidth_at_an_end heaped impossible_risk oversmoothed wild_outcome")

AUTO = dict.fromkeys(("treatment_type", "dose_scale", "density_shape"), "auto")
QUICK = LINEAR | {"zero_learner": LogisticRegression()}


class NeverFitted(BaseEstimator):
    def fit(self, x, y):
        raise AssertionError("a learner ran")

    def predict(self, x):
        raise AssertionError("a learner ran")


NEVER = dict.fromkeys([*QUICK, "missing_learner"], NeverFitted())


def with_doses(kind, rows=1500, seed=0):
    random = np.random.default_rng(seed)
    x = random.normal(size=rows)
    long_tail = random.lognormal(0.4 * x, 0.8)
    a = {
        "normal": random.normal(0.5 * x),
        "long tail": long_tail,
        "zeros": long_tail * (random.random(rows) < stats.logistic.cdf(0.4 + x)),
        "u-shaped": random.beta(0.4 * np.exp(0.2 * x), 0.5),
        "few": random.integers(0, 4, rows),
    }[kind]
    return pd.DataFrame({"x": x, "a": a, "y": x - 3 * (a > 0) - 0.1 * a + random.normal(size=rows)})


@pytest.mark.parametrize(
    ("kind", "chosen"),
    [
        ("normal", ("continuous", "linear", "kernel")),
        ("long tail", ("continuous", "log", "kernel")),
        ("zeros", ("semicontinuous", "log", "kernel")),
        ("u-shaped", ("continuous", "linear", "scores")),
        ("few", ("discrete", "linear", None)),
    ],
)
def test_auto_chooses_and_says_so(kind, chosen):
    fitted = dosetrim.cross_fit(with_doses(kind), "y", "a", **AUTO, **QUICK)
    assert (fitted.treatment_type, fitted.dose_scale, fitted.density_shape) == chosen
    for word in set(chosen) & {"semicontinuous", "log", "scores", "kernel"}:
        assert word in repr(fitted)


def test_the_log_scale_is_the_analysis_of_the_logged_column():
    data = with_doses("long tail", 600)
    curve = dosetrim.dose_response(data, "y", "a", dose_scale="log", debias=True)
    logged = dosetrim.dose_response(data.assign(a=np.log(data["a"])), "y", "a", debias=True)
    expected = logged.table.assign(dose=np.exp(logged.table["dose"]))
    pd.testing.assert_frame_equal(curve.table, expected, rtol=1e-9)
    np.testing.assert_array_equal(curve.nuisances.treatment, data["a"])
    assert curve.plot().get_xscale() == "log"


def test_a_mass_at_zero_gives_the_true_effect():
    fitted = dosetrim.cross_fit(with_doses("zeros", 4000), "y", "a", **AUTO)
    table = dosetrim.estimate_effect(fitted, debias=True).table
    assert (len(table), table["dose"][0], table["reference"][0]) == (26, 0, 0)
    errors = table["estimate"] - (-3 - 0.1 * table["dose"])
    assert (errors.abs() < 3.5 * table["std_error"])[1:].all()
    assert table["std_error"].max() < 0.2
    assert set(table["status"]) == {"ok"}
    zeros = fitted.treatment == 0
    assert table["threshold"][0] == pytest.approx(0.1 * zeros.mean())
    spread = np.log(fitted.treatment[~zeros]).std(ddof=1)
    assert table["threshold"][1] == pytest.approx(0.05 * (1 - zeros.mean()) / spread)
    assert len(dosetrim.estimate_slope(fitted).table) == 25


def test_the_density_of_scores_is_the_change_of_variable():
    """The same estimate comes from a fine table of f(T(a)) T'(a), made here with SciPy."""
    data = with_doses("u-shaped", 600)
    fitted = dosetrim.cross_fit(data, "y", "a", density_shape="scores", folds=2, **LINEAR)
    knots, scores = (np.array(fitted._header[key]) for key in ("score_knots", "score_values"))
    shares = [0.01, 0.05, 0.15, 0.3, 0.5, 0.7, 0.85, 0.95, 0.99]
    np.testing.assert_allclose(stats.norm.cdf(scores[1:-1]), shares, atol=1e-3)
    slopes = PchipInterpolator(knots, scores)(knots, 1)
    slopes[[0, -1]] = (np.diff(scores) / np.diff(knots))[[0, -1]]
    score = CubicHermiteSpline(knots, scores, slopes)
    grid = np.unique(np.r_[fitted.grid, np.linspace(knots[:-1], knots[1:], 40).ravel()])
    mean, sd = fitted.density_mean[:, None], fitted.density_sd[:, None]
    residuals = ((score(data["a"])[:, None] - mean) / sd)[:, 0]
    ends = np.quantile(residuals, [0.05, 0.25, 0.75, 0.95], method="inverted_cdf")
    width = 0.9 * min((ends[2] - ends[1]) / 1.349, (ends[3] - ends[0]) / 3.29) * 600**-0.2
    density, lattice = (score(grid) - mean) / sd, np.linspace(-7, 7, 1401)
    for fold in (1, 2):
        own = fitted.fold == fold
        shape = stats.norm.pdf(lattice[:, None], residuals[~own], width).mean(axis=1)
        density[own] = np.interp(density[own], lattice, shape) / sd[own] * score(grid, 1)
    mu = [np.interp(grid, fitted.grid, row) for row in fitted.mu]
    table = dosetrim.nuisances(data["a"], data["y"], grid, mu, density)
    settings = {"at": [0.1, 0.5, 0.9], "bandwidth": 0.15, "threshold": 0.4}
    ours, theirs = (dosetrim.estimate_curve(each, **settings).table for each in (fitted, table))
    pd.testing.assert_frame_equal(ours, theirs, rtol=0.01)


def test_ties_do_not_break_the_scores():
    data = with_doses("u-shaped", 600)
    data["a"] = data["a"].round(1).clip(0.2, 0.9)
    curve = dosetrim.dose_response(data, "y", "a", density_shape="scores", **LINEAR)
    assert np.isfinite(curve.table["estimate"]).all()


@pytest.mark.parametrize(
    ("kind", "cure"), [("long tail", "`dose_scale`"), ("zeros", "'semicontinuous'")]
)
def test_the_released_defaults_name_the_cure(kind, cure):
    _, said = said_by(lambda: dosetrim.dose_response(with_doses(kind), "y", "a", **LINEAR))
    assert cure in said
    assert "widen `bandwidth`" not in said


@pytest.mark.parametrize("learners", [{}, LINEAR])
def test_smoothing_is_warned_of_where_it_matters(learners):
    data = with_doses("normal")
    peaked = dosetrim.cross_fit(data.assign(y=data["y"] - data["a"] ** 2), "y", "a", **learners)
    assert said_by(lambda: dosetrim.estimate_curve(peaked, bandwidth=0.5))[1].count("`debias`") == 1
    assert "`debias`" not in said_by(lambda: dosetrim.estimate_curve(peaked, debias=True))[1]
    flat = data.assign(y=data["x"] + np.random.default_rng(1).normal(size=len(data)))
    assert "`debias`" not in said_by(lambda: dosetrim.dose_response(flat, "y", "a", **learners))[1]


BAD = {
    "zero or negative value.*semicontinuous": ("zeros", {"dose_scale": "log"}),
    "negative values.*zero or positive": ("normal", {"treatment_type": "semicontinuous"}),
    "no dose of 0": ("long tail", {"treatment_type": "semicontinuous"}),
    "has no scale": ("few", {"treatment_type": "discrete", "dose_scale": "log"}),
    "`trim` cannot be used with `debias`": ("normal", {"trim": 0.1, "debias": True}),
    "`trim` cannot be used with a semi": ("zeros", {"treatment_type": "auto", "trim": 0.1}),
    "`debias` is 1, but must be true or false": ("normal", {"debias": 1}),
    "must be one of 'linear', 'log', 'auto'": ("normal", {"dose_scale": "sqrt"}),
}


@pytest.mark.parametrize("message", BAD)
def test_bad_input_is_refused_before_any_learner_runs(message):
    kind, arguments = BAD[message]
    with pytest.raises(dosetrim.InputError, match=message):
        dosetrim.dose_response(with_doses(kind, 200), "y", "a", **NEVER, **arguments)


@pytest.mark.parametrize("zeros", [4, 190])
def test_too_few_zeros_or_positives_are_refused(zeros):
    data = with_doses("long tail", 200)
    data.loc[: zeros - 1, "a"] = 0
    with pytest.raises(dosetrim.InputError, match=f"has {zeros} zeros"):
        dosetrim.cross_fit(data, "y", "a", treatment_type="semicontinuous", **NEVER)


def test_too_many_covariates_are_refused_at_once():
    data = pd.DataFrame(np.zeros((2, 5003))).add_prefix("c")
    with pytest.raises(dosetrim.InputError, match="5001 columns, but the limit is 5000"):
        dosetrim.cross_fit(data, "c0", "c1")


def version_of(path):
    return pa.ipc.open_file(path).schema.metadata[b"dosetrim.format"].decode()


@pytest.mark.parametrize(
    ("kind", "versions"),
    [("normal", "11"), ("few", "11"), ("long tail", "22"), ("zeros", "22"), ("u-shaped", "21")],
)
def test_format_2_holds_only_what_format_1_cannot(kind, versions, tmp_path):
    fitted = dosetrim.cross_fit(with_doses(kind), "y", "a", **AUTO, **QUICK)
    effect = dosetrim.estimate_effect(fitted, debias=True)
    dosetrim.write_nuisances(fitted, tmp_path / "n")
    dosetrim.write_result(effect, tmp_path / "r")
    assert version_of(tmp_path / "n") + version_of(tmp_path / "r") == versions
    stored = dosetrim.read_result(tmp_path / "r")
    assert_same(stored, effect, 0)
    assert (stored.settings, repr(stored)) == (effect.settings, repr(effect))
    for again in (tmp_path / "n", pickle.loads(pickle.dumps(fitted))):
        assert_same(dosetrim.estimate_effect(again, **stored.settings), effect, 0)


def test_a_slope_and_a_t_interval_keep_their_meaning_in_a_file(tmp_path):
    fitted = dosetrim.cross_fit(make_frame(), "y", "a", **LINEAR)
    for result in (dosetrim.estimate_slope(fitted), dosetrim.estimate_curve(fitted, interval="t")):
        dosetrim.write_result(result, tmp_path / "r")
        assert version_of(tmp_path / "r") == "2"
        stored = dosetrim.read_result(tmp_path / "r")
        assert_same(stored, result, 0)
        assert stored.global_p_value == result.global_p_value
    contrast = dosetrim.compare_doses(stored, stored.table["dose"][0]).iloc[0]
    assert contrast["df"] == stored.table["df"][[0, 12]].min()


def test_one_wild_dose_does_not_spoil_the_default_learner():
    data = with_doses("long tail", 1000)
    data.loc[0, "a"] = 2000
    data["y"] += 1.1 * data["a"]
    fitted = dosetrim.cross_fit(data, "y", "a", dose_scale="log")
    usual = (fitted.grid > 0.3) & (fitted.grid < 3)
    errors = fitted.mu - (data[["x"]].to_numpy() - 3 + fitted.grid)
    assert np.sqrt(np.mean(errors[:, usual] ** 2)) < 0.2


def test_debias_narrows_a_bandwidth_that_a_stiff_learner_chose():
    x, noise, error = np.random.default_rng(0).normal(size=(3, 2000))
    a = 2 * x + 3 * noise
    data = {"x": x, "a": a, "y": x + 3 * np.sin(a / 2) + 0.3 * error}
    fitted, at = dosetrim.cross_fit(data, "y", "a", **LINEAR), np.array([-3, 2.7])

    def effect(**settings):
        return said_by(lambda: dosetrim.estimate_effect(fitted, at, 0, **settings))

    def misses(result):
        return abs(result.table["estimate"] - 3 * np.sin(at / 2)) / result.table["std_error"]

    by_risk = effect()[0].settings["bandwidth"]
    wide, said = effect(debias=True, bandwidth=by_risk)
    assert misses(wide).min() > 5
    assert "Narrow `bandwidth`" in said
    assert misses(effect(debias=True)[0]).max() < 3


def test_a_kernel_that_falls_between_counts_is_not_ok():
    random = np.random.default_rng(0)
    x, error = random.normal(size=(2, 3000))
    a = 1.0 + random.poisson(np.exp(1.2 + 0.35 * x))
    data = pd.DataFrame({"x": x, "a": a, "y": x + 2 * np.sqrt(a) + error})

    def statuses(estimate, doses):
        fitted = dosetrim.cross_fit(data.assign(a=doses), "y", "a", dose_scale="log", **LINEAR)
        result, said = said_by(
            lambda: estimate(fitted, [2, 2.5, 3, 7], debias=True, bandwidth=0.22)
        )
        assert ("'discrete'" in said) == ("heaped" in set(result.table["status"]))
        return list(result.table["status"])

    assert statuses(dosetrim.estimate_slope, a) == ["heaped"] * 3 + ["ok"]
    assert statuses(dosetrim.estimate_curve, a) == ["heaped", "heaped", "ok", "ok"]
    assert statuses(dosetrim.estimate_slope, a + random.uniform(-0.5, 0.5, 3000)) == ["ok"] * 4


def test_the_slope_of_a_risk_has_few_degrees_of_freedom_where_events_are_few():
    parts = make_arrays(2000)
    dose, grid = parts["treatment"], parts["grid"]
    parts["outcome"] = np.random.default_rng(1).binomial(1, stats.norm.cdf(-3 * (dose + 0.5)))
    parts["mu"] = np.tile(stats.norm.cdf(-2 * (grid + 0.5)), (2000, 1))
    settings = {"at": [-0.5, 1.5], "bandwidth": 0.3, "debias": True, "interval": "t"}
    fitted = dosetrim.nuisances(**parts)
    slope = dosetrim.estimate_slope(fitted, **settings).table
    curve = dosetrim.estimate_curve(fitted, **settings).table
    events = curve["effective_n"] * np.minimum(curve["estimate"], 1 - curve["estimate"]).clip(0)
    assert slope["df"][1] == pytest.approx(2 * (events[1] + 1))
    assert slope["df"][1] < 3 < 50 < slope["df"][0]
