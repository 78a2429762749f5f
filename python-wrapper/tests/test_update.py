"""What follows an analysis with no refit: `update`, a model's methods and the follow-ups."""

import pickle

import numpy as np
import pandas as pd
import pytest
from conftest import LINEAR, allowing, assert_same, make_frame, said_by
from scipy.stats import t

import dosetrim

pytestmark = allowing("checks_warn")
DATA = make_frame(500).assign(y=lambda frame: frame["y"] + 8)
ASKED = {"at": [-1, 0, 1], "level": 0.9, "repeats": 1, "labels": {"a": "the amount"}}


def analyse(data=DATA, formula="y ~ a | age + smoker", **arguments):
    return dosetrim.dose_analysis(data, formula, **LINEAR, **ASKED | arguments)


@pytest.fixture(scope="module")
def analysis():
    return analyse()


@pytest.fixture(scope="module")
def imputed():
    noise = [np.random.default_rng(k).normal(0, 0.5, 500) for k in range(3)]
    return [DATA.assign(y=DATA["y"] + each, age=DATA["age"] + 9 * each[::-1]) for each in noise]


@pytest.fixture(scope="module")
def pooled(imputed):
    return analyse(imputed)


@pytest.mark.parametrize(
    "changes",
    [{"reference": -1, "contrast": "ratio"}, {"by": "smoker", "level": None}, {"debias": False}],
)
def test_an_update_is_the_analysis_that_could_have_been_asked_for(analysis, changes):
    kept = {"reference": analysis.effect.settings["reference"]}
    updated = pickle.loads(pickle.dumps(analysis)).update(**changes)
    assert updated.summary() == analyse(**kept | changes).summary()
    assert updated.summary() != analysis.summary()


def test_a_pooled_analysis_is_updated_in_every_data_set(pooled, imputed):
    assert pooled.update(reference=-1).summary() == analyse(imputed, reference=-1).summary()


def test_what_needs_a_refit_is_refused(analysis):
    for changes, message in [
        ({"covariates": ["age"]}, "`covariates`.*dose_analysis"),
        ({"referense": 1}, "Did you mean 'reference'"),
        ({"labels": {"ages": "Age"}}, "'ages'"),
    ]:
        with pytest.raises(dosetrim.InputError, match=message):
            analysis.update(**changes)


def test_a_step_that_would_change_the_method_names_update(analysis):
    _, said = said_by(lambda: dosetrim.estimate_effect(analysis, reference=0))
    assert "`smoother`" in said
    assert "analysis.update(" in said
    again, said = said_by(lambda: dosetrim.estimate_effect(analysis, **analysis.effect.settings))
    assert_same(again, analysis.effect)
    assert "update" not in said


def test_the_methods_of_a_model(analysis):
    table = analysis.curve.table
    pd.testing.assert_frame_equal(analysis.to_frame("curve"), table)
    assert analysis.coef("curve").to_dict() == dict(
        zip(table["dose"], table["estimate"], strict=True)
    )
    np.testing.assert_allclose(np.diag(analysis.vcov("curve")), table["std_error"] ** 2)
    margin = t.ppf(0.995, table["df"]) * table["std_error"]
    limits = np.c_[table["estimate"] - margin, table["estimate"] + margin]
    np.testing.assert_allclose(analysis.confint(0.99, "curve"), limits, rtol=1e-3)
    assert analysis.nobs() == 500
    with pytest.raises(dosetrim.InputError, match="must be one of 'effect', 'curve'"):
        analysis.coef("effects")


@pytest.mark.parametrize("name", ["analysis", "pooled"])
@pytest.mark.parametrize("part", ["effect", "curve", "slope"])
def test_a_prediction_is_the_row_that_the_table_would_have_had(request, name, part):
    made = request.getfixturevalue(name)
    predicted = made.predict(pd.DataFrame({"a": [1, 0.37, -1, 1]}), part)
    assert list(predicted["dose"]) == [1, 0.37, -1, 1]
    columns = ["estimate", "std_error", "conf_low", "retained"]
    np.testing.assert_allclose(
        predicted.loc[[0, 2, 3], columns], made.to_frame(part).loc[[2, 0, 2], columns], atol=1e-9
    )


def test_a_prediction_computes_the_formulas_dose(analysis):
    logged = analyse(DATA.assign(a=np.exp(DATA["a"])), "y ~ log(a) | age + smoker", labels=None)
    predicted = logged.predict(pd.DataFrame({"a": [np.e]}))
    np.testing.assert_allclose(predicted["estimate"], analysis.coef()[1], atol=1e-6)


def test_follow_ups_take_an_analysis_for_its_effect(analysis):
    for step in (
        dosetrim.confounding_bounds,
        dosetrim.covariate_balance,
        dosetrim.covariate_profile,
    ):
        pd.testing.assert_frame_equal(step(analysis), step(analysis.effect))


def test_pooled_bounds_follow_rubins_rules(pooled):
    """Each data set's limit gives back the standard error of its bound."""
    normal = pooled.update(interval="normal")
    effects = [
        dosetrim.estimate_effect(each, **normal.effect.settings) for each in normal.nuisances
    ]
    moving = normal.effect.table["std_error"] > 0
    each = [dosetrim.confounding_bounds(effect)[moving] for effect in effects]
    bounds = np.array([table["bound_high"] for table in each])
    errors = (np.array([table["conf_high"] for table in each]) - bounds) / t.ppf(0.95, np.inf)
    error = np.sqrt(np.mean(errors**2, axis=0) + 4 / 3 * np.var(bounds, axis=0, ddof=1))
    found = dosetrim.confounding_bounds(normal)[moving]
    np.testing.assert_allclose(found["bound_high"], bounds.mean(axis=0))
    critical = t.ppf(0.95, normal.effect.table["df"][moving])
    np.testing.assert_allclose(found["conf_high"] - found["bound_high"], critical * error)


def test_pooled_balance_is_the_mean_over_the_data_sets(pooled):
    effects = [
        dosetrim.estimate_effect(each, **pooled.effect.settings) for each in pooled.nuisances
    ]
    each = [dosetrim.covariate_balance(effect)["difference_after"] for effect in effects]
    found = dosetrim.covariate_balance(pooled)["difference_after"]
    np.testing.assert_allclose(found, np.mean(each, axis=0))


def test_a_pooled_analysis_takes_another_as_its_benchmark(pooled, imputed, analysis):
    shorter = analyse(imputed, "y ~ a | smoker")
    assert (dosetrim.confounding_bounds(pooled, benchmark=shorter)["outcome_share"] > 0.1).all()
    with pytest.raises(dosetrim.InputError, match="is of 1 data set, and the result of 3"):
        dosetrim.confounding_bounds(pooled, benchmark=analysis)
