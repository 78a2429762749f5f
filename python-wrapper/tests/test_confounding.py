"""The default learner removes messy confounding, and the checks see what any learner leaves."""

import numpy as np
import pandas as pd
import pytest
from conftest import LINEAR, ROOT, allowing, assert_same
from scipy.stats import norm

import dosetrim

pytestmark = allowing("checks_warn")


@pytest.fixture(autouse=True)
def _study_on_path(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks" / "study")


def draw(design, rows=1000):
    import hard

    return hard.draw(design, rows, 1000)


def said(analysis, code):
    return " ".join(analysis.notices.query("code == @code")["message"])


@pytest.mark.parametrize("design", ["states", "product", "obesity", "spatial", "codes", "cycles"])
def test_the_trend_is_right(design):
    trend = dosetrim.dose_analysis(draw(design), "y", "a", "all", repeats=1).trend.table.iloc[0]
    assert trend["status"] == "ok"
    assert abs(trend["estimate"] - 0.3) < 3 * trend["std_error"] < 0.12


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["binary dose", "binary outcome", "time to an event"])
def test_with_other_kinds_of_dose_and_outcome(kind):
    import hard

    for pattern in (hard.states, hard.product):
        figures = hard.of_kind(kind, pattern, 1000)
        assert figures["ok"]
        assert abs(figures["z"]) < 3


def test_with_weights_and_clusters():
    data, random = draw("product", 2000), np.random.default_rng(0)
    data["school"] = np.arange(2000) // 40
    data[["a", "y"]] += 0.5 * random.normal(size=(50, 2))[data["school"]]
    data["w"] = random.lognormal(0, 0.5, 2000)
    analysis = dosetrim.dose_analysis(data, "y", "a", "all", weights="w", cluster="school")
    trend = analysis.trend.table.iloc[0]
    assert trend["status"] == "ok"
    assert abs(trend["estimate"] - 0.3) < 3 * trend["std_error"] < 0.15


@pytest.mark.parametrize("design", ["obesity", "spatial", "codes"])
def test_threads_and_units_do_not_change_the_answer(design):
    data = draw(design)
    rescaled = data.apply(lambda x: x if x.name in ("a", "y") else 2.54 * x + 32)
    one, other = (
        dosetrim.dose_analysis(each, "y", "a", "all", repeats=1, threads=threads).effect
        for each, threads in ((data, 1), (rescaled, 3))
    )
    assert_same(one, other, 1e-9)


@pytest.mark.parametrize(
    ("design", "named"),
    [
        ("product", "in 'x3', 'x8'"),
        ("cycles", "in 'x0'"),
        ("codes", "in 'hospital'"),
        ("spatial", "in 'east', 'north'"),
        ("states", "in 'age', 'sex'"),
    ],
)
def test_what_linear_learners_leave_is_named_and_spoils_every_row(design, named):
    analysis = dosetrim.dose_analysis(draw(design), "y", "a", "all", repeats=1, **LINEAR)
    assert abs(analysis.trend.table["estimate"][0] - 0.3) > 0.15
    for result in (analysis.effect, analysis.curve, analysis.slope, analysis.trend):
        assert "ok" not in set(result.table["status"])
    assert named in said(analysis, "confounding_left")
    assert "Use the default learners" in said(analysis, "confounding_left")
    assert "did not remove all the confounding" in " ".join(repr(analysis).split())


@pytest.mark.parametrize("dose", ["levels", "zeros"])
def test_so_is_what_they_leave_with_other_doses(dose):
    data = draw("product", 2000)
    if dose == "levels":
        data["a"] = np.array(["red", "blue", "green"])[np.digitize(data["a"], [-0.5, 0.5])]
    else:
        data["a"] = (data["a"] > 0) * np.random.default_rng(0).lognormal(0, 0.3, 2000)
    learners = dict.fromkeys(["outcome_learner", "treatment_learner"], LINEAR["outcome_learner"])
    if dose == "zeros":
        learners["zero_learner"] = LINEAR["outcome_learner"]
    analysis = dosetrim.dose_analysis(data, "y", "a", "all", repeats=1, **learners)
    assert "in 'x3', 'x8'" in said(analysis, "confounding_left")


def test_too_much_detail_spoils_every_row_until_its_form_is_given():
    data = draw("farm_fertiliser")
    analysis = dosetrim.dose_analysis(data, "y", "a", "all")
    assert "ok" not in {*analysis.effect.table["status"], *analysis.trend.table["status"]}
    warnings = analysis.notices.query("status == 'warning'")
    assert list(warnings["code"]) == ["intricate_confounding"]
    assert "did not remove all the confounding" in " ".join(repr(analysis).split())

    need = data["crop"].map(
        {"wheat": 450, "maize": 620, "barley": 360, "potato": 520, "rapeseed": 420}
    )
    best = data["crop"].map(
        {"wheat": 6.6, "maize": 6.2, "barley": 7, "potato": 5.5, "rapeseed": 6.5}
    )
    water = (data["rain_mm"] + 200 * data["irrigated"]) * (1.3 - 0.008 * data["sand_pct"])
    data["misfit"] = np.hypot(np.log(water / need) / 0.45, (data["soil_ph"] - best) / 1.2)
    trend = dosetrim.dose_analysis(data, "y", "a", "all").trend.table.iloc[0]
    assert trend["status"] == "ok"
    assert abs(trend["estimate"] - 0.3) < 3 * trend["std_error"]


def handed_over(in_dose, in_outcome, clustered=False):
    """Predictions that leave out a product, which is in the dose, the outcome or both."""
    random, grid = np.random.default_rng(3), np.linspace(-7, 7, 29)
    x, cluster = random.normal(size=(2, 3000)), np.arange(3000) // 30
    shared = x[0] * x[1]
    if clustered:
        # The covariates are the cluster's own, and so is noise that both share by chance.
        x, shared = x[:, cluster], random.normal(size=100)[cluster]
    dose = random.normal(in_dose * shared)
    return dosetrim.nuisances(
        dose,
        random.normal(in_outcome * shared),
        grid,
        np.zeros((3000, 29)),
        density=np.tile(norm.pdf(grid, 0, dose.std()), (3000, 1)),
        covariates=pd.DataFrame({"u": x[0], "v": x[1]}),
        cluster=cluster if clustered else None,
    )


def test_a_pattern_matters_only_if_both_models_miss_it():
    def status(*arguments):
        return dosetrim.estimate_trend(handed_over(*arguments), interval="t").table["status"][0]

    assert status(0.7, 0) == status(0, 0.7) == "ok"
    assert status(0.7, 0.7, True) == "ok"
    with pytest.warns(dosetrim.DosetrimWarning, match="miss the same pattern in 'u', 'v'"):
        assert status(0.7, 0.7) == "unadjusted"


def test_a_product_out_of_balance_spoils_the_rows_that_are_named():
    with pytest.warns(dosetrim.DosetrimWarning, match=r"'u times v' out of.*doses -1.5, 1.5 \("):
        curve = dosetrim.estimate_curve(handed_over(0.7, 0), at=[-1.5, 0, 1.5], bandwidth=0.3)
    assert list(curve.table["status"]) == ["unadjusted", "ok", "unadjusted"]
