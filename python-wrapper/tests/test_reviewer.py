"""Groups, ratios, balance and hidden confounding."""

import re

import numpy as np
import pandas as pd
import pytest
from conftest import FIXED, LINEAR, ROOT, allowing, assert_same, make_frame, said_by
from scipy.stats import norm
from test_doses import NEVER
from test_doubts import one_line

import dosetrim

pytestmark = allowing("excess_retained few_subjects oversmoothed")


@pytest.fixture(scope="module")
def ratios():
    data = make_frame(1500)
    data["y"] = 1.0 * (data["y"] > 3 + 2 * (data["region"] == "west") * data["a"])
    fitted = dosetrim.cross_fit(data, "y", "a", folds=2)
    return dosetrim.estimate_effect(fitted, reference=0, by="region", contrast="ratio", **FIXED)


@pytest.fixture
def study(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks" / "study")
    import reviewer

    return reviewer


def test_by_takes_a_name_or_labels(fitted, tmp_path):
    data = make_frame(600)
    for name, groups in (("region", ["east", "north", "west"]), ("smoker", ["0", "1"])):
        named = dosetrim.estimate_curve(fitted, by=name, **FIXED)
        labelled = dosetrim.estimate_curve(fitted, by=data[name], **FIXED)
        assert list(named.table["group"]) == list(np.repeat(groups, 3))
        assert_same(named, labelled, 0)
        assert_same(dosetrim.estimate_curve(fitted, **labelled.settings), named, 0)
    dosetrim.write_result(labelled, tmp_path / "r")
    assert dosetrim.read_result(tmp_path / "r").settings["by"] == "(a label for each subject)"


def test_groups_and_ratios_keep_their_meaning(ratios, tmp_path):
    dosetrim.write_result(ratios, tmp_path / "r")
    stored = dosetrim.read_result(tmp_path / "r")
    assert_same(stored, ratios, 0)
    table = stored.table.set_index(["group", "dose"])
    estimate = table["estimate"]
    np.testing.assert_allclose(estimate, table["mean_at_dose"] / table["mean_at_reference"])

    doses = dosetrim.compare_doses(stored, 0.8, -0.5).set_index("group")
    np.testing.assert_allclose(doses["estimate"], estimate[:, 0.8] / estimate[:, -0.5])
    line = dosetrim.project_curve(stored).query("group == 'west'")
    slope_first = np.polyfit(FIXED["at"], np.log(estimate["west"]), 1)
    np.testing.assert_allclose(line["estimate"], slope_first[::-1])

    groups = dosetrim.compare_groups(stored, "north")
    compared = groups.table.set_index(["group", "dose"])["estimate"]
    np.testing.assert_allclose(compared["west"], estimate["west"] / estimate["north"])
    assert groups.global_p_value < 0.001
    assert "no difference between groups" in repr(groups)
    assert_same(dosetrim.compare_groups(ratios, "north"), groups, 0)
    pooled = dosetrim.pool_results([stored, ratios])
    pd.testing.assert_series_equal(pooled.table["estimate"], ratios.table["estimate"])


@pytest.mark.parametrize("kind", ["curve", "overlap", "profile", "balance", "confounding"])
def test_groups_are_drawn_together(ratios, kind):
    axes = ratios.plot(kind)
    axes.figure.canvas.draw()
    if kind in ("curve", "confounding"):
        assert axes.get_yscale() == "log"
        assert {" east", " north", " west"} <= set(axes.get_legend_handles_labels()[1])


def test_a_mean_that_is_not_positive_has_no_ratio():
    random = np.random.default_rng(0)
    arm = np.arange(400) % 2
    # The correction takes the mean of the arm with no events below zero.
    made = dosetrim.nuisances(
        arm,
        arm * (random.random(400) < 0.3),
        [0, 1],
        np.full((400, 2), 0.1),
        np.full((400, 2), 0.45),
        treatment_type="discrete",
    )
    effect, said = said_by(lambda: dosetrim.estimate_effect(made, 1, contrast="odds_ratio"))
    assert effect.table["status"][0] == "no_ratio"
    assert np.isnan(effect.table["estimate"][0])
    assert effect.table["mean_at_reference"][0] < 0
    assert "no ratio" in said


def test_the_summary_names_a_confounder_that_the_density_lacks(arrays):
    x = pd.DataFrame({"x": arrays["mu"][:, 8], "noise": np.random.default_rng(5).normal(size=400)})
    right = dosetrim.estimate_curve(dosetrim.nuisances(**arrays, covariates=x), **FIXED)
    assert "out of balance" not in one_line(right.summary())
    arrays["density"] = np.tile(norm.pdf(arrays["grid"], 0, 1.2), (400, 1))
    with pytest.warns(dosetrim.DosetrimWarning, match="status unadjusted"):
        wrong = dosetrim.estimate_curve(dosetrim.nuisances(**arrays, covariates=x), bandwidth=0.5)
    assert "leaves 'x' out of balance" in one_line(wrong.summary())


@pytest.mark.slow
def test_bounds_hold_a_known_confounder(study):
    found = study.hidden_confounder(100_000, 2.0)
    assert found["bias"] == pytest.approx(found["real bias"], rel=0.15)
    assert found["bound_low"] < found["truth"]
    assert found["benchmark bound_low"] < found["truth"]
    for share in ("outcome_share", "dose_share"):
        assert found[f"benchmark {share}"] == pytest.approx(found[share], abs=0.08)


def test_a_benchmark_has_one_share_that_follows_its_definition():
    """With nobody trimmed, a binary treatment's weights are 1 / pi."""
    random = np.random.default_rng(0)
    x = random.uniform(-1, 1, 50_000)
    p = 0.5 + 0.3 * x
    a = random.binomial(1, p)
    y, half = a + x + random.normal(size=50_000), np.full(50_000, 0.5)

    def made(mu, p):
        return dosetrim.nuisances(a, y, [0, 1], mu, np.c_[1 - p, p], treatment_type="discrete")

    effect = dosetrim.estimate_effect(made(np.c_[x, x + 1], p), 1, threshold=1e-6, by=x > 0)
    bounds = dosetrim.confounding_bounds(
        effect, benchmark=made(np.c_[-0.4 * half, 2.4 * half], half)
    )
    assert bounds["dose_share"].nunique() == 1
    assert bounds["dose_share"][0] == pytest.approx(np.mean(1 / p + 1 / (1 - p)) / 4 - 1, rel=0.05)
    assert bounds["outcome_share"][0] == pytest.approx(1 / 3 - 0.2**2, rel=0.05)


def test_bad_input_is_named(fitted, frame):
    curve = dosetrim.estimate_curve(fitted, **FIXED)
    reordered = dosetrim.cross_fit(make_frame(600)[::-1], "y", "a", "age", **LINEAR)
    bad = {
        "Did you mean 'region'": lambda: dosetrim.dose_response(
            frame, "y", "a", by="regin", **NEVER
        ),
        "more than 20 values": lambda: dosetrim.dose_response(frame, "y", "a", by="age", **NEVER),
        "'age', which has more than 20": lambda: dosetrim.estimate_curve(fitted, by="age"),
        "21 groups": lambda: dosetrim.estimate_curve(fitted, by=np.arange(600) % 21),
        "2 labels for 600": lambda: dosetrim.estimate_curve(fitted, by=["a", "b"]),
        "missing label in row 1": lambda: dosetrim.estimate_curve(fitted, by=[1, np.nan] * 300),
        "1200 rows": lambda: dosetrim.estimate_curve(fitted, np.linspace(0, 1, 400), by="region"),
        "no groups to compare": lambda: dosetrim.compare_groups(curve),
        "must be one of 'east'": lambda: dosetrim.compare_groups(
            dosetrim.estimate_curve(fitted, by="region"), "south"
        ),
        "never negative": lambda: dosetrim.estimate_effect(fitted, contrast="ratio"),
        "`dose_share` is 1": lambda: dosetrim.confounding_bounds(curve, dose_share=1),
        "`correlation` is 2": lambda: dosetrim.confounding_bounds(curve, correlation=2),
        "another treatment": lambda: dosetrim.confounding_bounds(curve, benchmark=reordered),
        "not both": lambda: dosetrim.confounding_bounds(curve, 0.1, benchmark=fitted),
    }
    for message, work in bad.items():
        with pytest.raises(dosetrim.InputError, match=message):
            work()


def test_a_benchmark_that_leaves_nothing_out_is_refused(fitted):
    with pytest.raises(dosetrim.InputError, match="has every covariate"):
        dosetrim.confounding_bounds(dosetrim.estimate_effect(fitted, **FIXED), benchmark=fitted)


def test_intervals_and_flags_serve_as_labels(fitted):
    age = fitted.covariates["age"]
    bands = dosetrim.estimate_curve(fitted, **FIXED, by=pd.cut(age, [0, 40, 99]))
    assert list(bands.table["group"].unique()) == ["(0, 40]", "(40, 99]"]
    flags = dosetrim.estimate_curve(fitted, **FIXED, by=age > 40)
    assert set(dosetrim.compare_groups(flags, True).table["group"]) == {"0"}


def test_long_names_that_differ_in_the_middle_stay_apart_in_pictures(arrays):
    names = [f"answer to survey question {k} at the first visit" for k in (1, 2, 12)]
    values = np.random.default_rng(5).normal(size=(3, 400))
    fitted = dosetrim.nuisances(**arrays, covariates=dict(zip(names, values, strict=True)))
    curve = dosetrim.estimate_curve(fitted, bandwidth=0.5)
    for labels in (
        curve.plot("balance").get_yticklabels(),
        curve.plot("profile").get_legend().get_texts(),
    ):
        assert sorted(int(re.search(r"\d+", x.get_text())[0]) for x in labels) == [1, 2, 12]
