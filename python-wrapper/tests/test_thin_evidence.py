"""Rows that look well informed and are not: few events, unseen outcomes, one group's troubles."""

import numpy as np
import pytest
from conftest import allowing, said_by
from scipy.special import expit
from scipy.stats import fisher_exact

import dosetrim

pytestmark = allowing("few_events")
GRID = np.linspace(0, 4, 41)


def two_arms(events):
    """`events` of 60 treated subjects, and 60 of 1,940 others."""
    rows = np.arange(2000)
    outcome = 1.0 * ((rows < events) | (rows >= 1940))
    density = np.tile([0.97, 0.03], (2000, 1))
    return dosetrim.nuisances(
        1.0 * (rows < 60),
        outcome,
        [0, 1],
        np.full((2000, 2), 0.03),
        density,
        treatment_type="discrete",
    )


def uniform_doses(dose, outcome, mu=0.0, **parts):
    shape = len(dose), len(GRID)
    mu = np.broadcast_to(mu, shape)
    return dosetrim.nuisances(dose, outcome, GRID, mu, np.full(shape, 0.25), **parts)


@pytest.mark.parametrize("interval", ["normal", "t"])
def test_an_effect_with_no_events_on_one_side_is_not_ok(interval):
    effect, said = said_by(
        lambda: dosetrim.estimate_effect(two_arms(0), threshold=1e-3, interval=interval)
    )
    assert effect.table["p_value"][1] < 1e-4 < 0.2 < fisher_exact([[0, 60], [60, 1880]]).pvalue
    assert list(effect.table["status"]) == ["ok", "sparse"]
    assert "events" in said
    assert np.isnan(effect.global_p_value)


@pytest.mark.parametrize("contrast", ["difference", "ratio", "odds_ratio"])
@pytest.mark.parametrize(("events", "status"), [(2, "sparse"), (6, "ok"), (54, "ok")])
def test_a_handful_of_events_is_enough(contrast, events, status):
    effect = dosetrim.estimate_effect(two_arms(events), 1, 0, threshold=1e-3, contrast=contrast)
    assert effect.table["status"][0] == status


def test_contrasts_warn_of_the_doubtful_rows_that_they_use():
    curve = dosetrim.estimate_curve(two_arms(1), threshold=1e-3)
    for follow_up in (dosetrim.compare_doses, dosetrim.project_curve):
        with pytest.warns(dosetrim.DosetrimWarning, match="not ok at dose 1"):
            follow_up(curve)


@pytest.mark.filterwarnings("error")
def test_contrasts_of_sound_rows_are_silent():
    random = np.random.default_rng(0)
    dose = random.uniform(0, 3, 2000)
    fitted = uniform_doses(dose, dose + random.normal(size=2000), GRID)
    with pytest.warns(dosetrim.DosetrimWarning, match="dose 3.9"):
        curve = dosetrim.estimate_curve(fitted, [1, 2, 3.9], bandwidth=0.2)
    assert dosetrim.compare_doses(curve, 2, 1)["estimate"][0] == pytest.approx(1, abs=0.3)
    with pytest.warns(dosetrim.DosetrimWarning, match="not ok at dose 3.9"):
        dosetrim.compare_doses(curve, 3.9, 1)


def test_confounding_limits_hold_the_results_own_interval():
    curve = dosetrim.estimate_curve(two_arms(5), 1, threshold=1e-3, interval="t")
    limits = ["conf_low", "conf_high"]
    np.testing.assert_allclose(
        dosetrim.confounding_bounds(curve, 0, 0)[limits], curve.table[limits]
    )
    assert dosetrim.confounding_bounds(curve)["conf_high"][0] > curve.table["conf_high"][0]


def test_a_dose_with_no_outcome_seen_near_it_is_not_ok():
    random = np.random.default_rng(0)
    dose = random.uniform(0, 4, 20_000)
    outcome = np.where(dose > 3, np.nan, dose + random.normal(size=20_000))
    fitted = uniform_doses(dose, outcome, missing_probability=np.where(dose > 3, 0.97, 0))
    curve, said = said_by(lambda: dosetrim.estimate_curve(fitted, [2, 3.8], bandwidth=0.3))
    assert curve.table["estimate"][0] == pytest.approx(2, abs=0.1)
    assert curve.table["estimate"][1] < 1 < 20 < curve.table["effective_n"][1]
    assert list(curve.table["status"]) == ["ok", "sparse"]
    assert "outcome's model" in said


def test_a_heap_in_one_small_group_spoils_that_groups_rows():
    random = np.random.default_rng(0)
    dose, rows = random.uniform(0, 4, 20_000), np.arange(20_000)
    dose[:800] = 2
    fitted = uniform_doses(dose, 3 * (dose == 2) + random.normal(size=20_000))
    groups = np.where(rows < 1600, "b", "a")
    curve, said = said_by(lambda: dosetrim.estimate_curve(fitted, [2.1], bandwidth=0.3, by=groups))
    assert abs(curve.table["estimate"][0]) < 0.1 < 3 < curve.table["estimate"][1]
    assert list(curve.table["status"]) == ["ok", "heaped"]
    assert "4.0% of the doses are tied at 2" in said


def test_opposite_bends_in_two_groups_do_not_hide_the_smoothing():
    random = np.random.default_rng(0)
    dose, sign = random.uniform(0, 4, 4000), np.tile([1, -1], 2000)
    outcome = sign * (dose - 2) ** 2 + random.normal(size=4000)
    fitted = uniform_doses(dose, outcome, sign[:, None] * (GRID - 2) ** 2)
    curve, said = said_by(lambda: dosetrim.estimate_curve(fitted, [2], bandwidth=0.5, by=sign))
    assert (abs(curve.table["estimate"]) > 4 * curve.table["std_error"]).all()
    assert "Smoothing" in said


@pytest.mark.parametrize("flipped", [False, True])
def test_the_smoothing_of_an_odds_ratio_does_not_depend_on_the_coding(flipped):
    def risk(dose):
        return expit((-1 if flipped else 1) * (-3.5 + 0.8 * (dose - 2) ** 2))

    random = np.random.default_rng(0)
    dose, draw = random.uniform(0, 4, 40_000), random.random(40_000)
    outcome = 1.0 * ((1 - draw if flipped else draw) < risk(dose))
    settings = {"at": 2, "reference": 3.6, "bandwidth": 0.4, "contrast": "odds_ratio"}
    fitted = uniform_doses(dose, outcome, risk(GRID))
    assert "Smoothing" in said_by(lambda: dosetrim.estimate_effect(fitted, **settings))[1]


@pytest.mark.parametrize(("bandwidth", "biased"), [(0.7, True), (0.15, False)])
def test_a_debiased_slope_is_warned_of_a_kernel_that_hides_it(bandwidth, biased):
    random = np.random.default_rng(0)
    dose = random.uniform(0, 4, 5000)
    outcome = np.sin(np.pi * dose) + random.normal(size=5000)
    fitted = uniform_doses(dose, outcome, np.sin(np.pi * GRID))
    slope, said = said_by(
        lambda: dosetrim.estimate_slope(fitted, 2, bandwidth=bandwidth, debias=True)
    )
    assert (abs(slope.table["estimate"][0] - np.pi) > 3 * slope.table["std_error"][0]) == biased
    assert ("Smoothing" in said) == biased


@pytest.mark.parametrize("interval", ["normal", "t"])
def test_contrasts_of_a_pooled_effect_can_use_its_reference(interval):
    def effect(seed):
        random = np.random.default_rng(seed)
        dose = random.uniform(0, 4, 500)
        fitted = uniform_doses(dose, dose + random.normal(size=500), GRID)
        return dosetrim.estimate_effect(
            fitted, [1, 2, 3], 2, threshold=0.05, bandwidth=0.3, interval=interval
        )

    pooled = dosetrim.pool_results([effect(seed) for seed in range(3)])
    limits = ["conf_low", "conf_high"]
    np.testing.assert_allclose(dosetrim.compare_doses(pooled)[limits], pooled.table[limits])
    assert np.isfinite(dosetrim.project_curve(pooled)[limits]).all(axis=None)
