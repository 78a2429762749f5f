import numpy as np
import pandas as pd
import pytest
from conftest import FIXED, LINEAR, assert_same, linear_curve
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.dummy import DummyRegressor
from sklearn.ensemble import RandomForestRegressor
from sklearn.linear_model import LinearRegression, LogisticRegression, Ridge
from sklearn.model_selection import GridSearchCV
from sklearn.neighbors import KNeighborsRegressor
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import dosetrim


def test_predictions_match_a_plain_weighted_cross_fit(frame):
    frame["w"] = np.random.default_rng(1).uniform(1, 9, len(frame))
    learners = {**LINEAR, "variance_learner": DummyRegressor()}
    learners["outcome_learner"] = make_pipeline(StandardScaler(), LinearRegression())
    fitted = dosetrim.cross_fit(frame, "y", "a", weights="w", **learners)
    x = pd.get_dummies(frame[["age", "smoker", "region"]], drop_first=True, dtype=float)
    assert sorted(np.bincount(fitted.fold)) == [0, 60, 60, 60, 60, 60]
    for fold in range(1, 6):
        held, weights = fitted.fold == fold, frame["w"][fitted.fold != fold]
        mean = LinearRegression().fit(x[~held], frame["a"][~held], weights).predict(x[held])
        np.testing.assert_allclose(fitted.density_mean[held], mean)
        squares = (frame["a"] - fitted.density_mean)[~held] ** 2
        np.testing.assert_allclose(
            fitted.density_sd[held] ** 2, np.average(squares, weights=weights)
        )
        model = LinearRegression().fit(x.assign(a=frame["a"])[~held], frame["y"][~held], weights)
        np.testing.assert_allclose(
            fitted.mu[held, 7], model.predict(x[held].assign(a=fitted.grid[7]))
        )


def test_the_defaults_recover_a_known_effect(frame):
    effect = dosetrim.estimate_effect(dosetrim.cross_fit(frame, "y", "a"), 1, 0, bandwidth=0.2)
    row = effect.table.iloc[0]
    assert abs(row["estimate"] - 1) < 3 * row["std_error"] < 0.9


def test_every_default_is_free_of_the_doses_unit_and_origin(frame):
    grams = dosetrim.dose_response(frame, "y", "a", folds=2)
    milligrams = dosetrim.dose_response(frame.assign(a=1000 * frame["a"] + 5e4), "y", "a", folds=2)
    columns = ["estimate", "std_error", "band_low", "retained"]
    np.testing.assert_allclose(grams.table[columns], milligrams.table[columns], atol=1e-8)


def test_seeds_decide_and_workers_do_not(frame):
    forest = {"outcome_learner": RandomForestRegressor(5)}
    first = linear_curve(frame, **forest)
    assert_same(first, linear_curve(frame, **forest, workers=2), 0)
    assert (first.nuisances.fold != linear_curve(frame, seed=1).nuisances.fold).any()
    assert forest["outcome_learner"].random_state is None


def test_each_learner_is_fitted_once_a_fold_and_shows_progress(frame, capsys):
    fits = []

    class Counting(RegressorMixin, BaseEstimator):
        def fit(self, x, y):
            fits.append(list(x))
            return self

        def predict(self, x):
            return np.ones(len(x))

    linear_curve(frame, **dict.fromkeys(LINEAR, Counting()), folds=3, progress=True)
    assert len(fits) == 9
    assert fits[-1] == ["age", "smoker", "region=north", "region=west", "a"]
    assert "fitting the outcome learner" in capsys.readouterr().err


def test_clusters_stay_within_folds_and_copies_change_no_standard_error(frame):
    frame["home"] = [f"h{row}" for row in range(len(frame))]
    settings = {"cluster": "home", "density_shape": "normal", "grid": np.linspace(-5, 5, 21)}
    copied = linear_curve(pd.concat([frame] * 4), **settings)
    assert pd.Series(copied.nuisances.fold).groupby(copied.nuisances.cluster).nunique().max() == 1
    alone = linear_curve(frame, **settings)
    np.testing.assert_allclose(copied.table["std_error"], alone.table["std_error"], rtol=1e-9)


@pytest.mark.parametrize("learner", [None, LogisticRegression(), LinearRegression()])
def test_discrete_treatments(frame, learner):
    frame["a"] = pd.cut(frame["a"], [-9, -0.3, 0.8, 9], labels=["none", "some", "lots"])
    arguments = {**LINEAR, "treatment_learner": learner, "treatment_type": "discrete"}
    fitted = dosetrim.cross_fit(frame, "y", "a", **arguments)
    assert fitted.levels == ["none", "some", "lots"]
    np.testing.assert_allclose(fitted.density.sum(axis=1), 1)
    assert np.ptp(pd.crosstab(fitted.fold, fitted.treatment).to_numpy(), axis=0).max() <= 1
    estimates = dosetrim.estimate_effect(fitted).table["estimate"]
    assert 0 == estimates[0] < estimates[1] < estimates[2]


@pytest.mark.parametrize("learner", [None, LogisticRegression()])
def test_binary_outcomes_as_numbers_or_text(frame, learner):
    sick = frame["y"] > 3
    numbers = linear_curve(frame.assign(y=sick), outcome_learner=learner, folds=2)
    with pytest.warns(dosetrim.DosetrimWarning, match="'yes' counts as 1"):
        text = linear_curve(
            frame.assign(y=np.where(sick, "yes", "no")), outcome_learner=learner, folds=2
        )
    assert_same(numbers, text)
    assert 0 < numbers.nuisances.mu.min() < numbers.nuisances.mu.max() < 1


def test_weights_reach_a_search_and_a_learner_without_them_says_so(frame):
    frame["w"] = np.arange(1, 301)
    search = GridSearchCV(make_pipeline(Ridge()), {"ridge__alpha": [1e-9]}, cv=2)
    assert_same(
        linear_curve(frame, weights="w", outcome_learner=search),
        linear_curve(frame, weights="w"),
        1e-7,
    )
    with pytest.warns(dosetrim.DosetrimWarning, match="`outcome_learner`.* cannot take weights"):
        linear_curve(frame, weights="w", outcome_learner=make_pipeline(KNeighborsRegressor()))


def test_dropping_removes_one_set_of_rows_from_everything(frame):
    frame = frame.assign(w=np.arange(1.0, 301), home=np.arange(300) // 3)
    folds = (frame["home"] % 4).to_numpy(dtype=float, copy=True)
    holed = frame.astype({"home": float})
    for row, column in enumerate(["y", "a", "region", "w", "home"]):
        holed.loc[10 * row, column] = np.nan
    folds[7] = np.nan
    with pytest.warns(dosetrim.DosetrimWarning, match="Dropped 6 rows"):
        dropped = linear_curve(holed, weights="w", cluster="home", folds=folds, missing="drop")
    kept = ~frame.index.isin([0, 7, 10, 20, 30, 40])
    assert_same(dropped, linear_curve(frame[kept], weights="w", cluster="home", folds=folds[kept]))


def one_row(frame, usual, value):
    return np.where(np.arange(len(frame)) == 5, value, usual)


@pytest.mark.parametrize(
    ("change", "arguments", "warning"),
    [
        (lambda f: f.assign(region=one_row(f, f["region"], "moon")), {}, "'moon' in 'region'"),
        (lambda f: f.assign(same=3), {}, "constant and adjust for nothing: 'same'"),
        (lambda f: f.assign(rare=one_row(f, 0, 1)), {}, "one fold.*'rare'"),
        (lambda f: f.assign(y=one_row(f, 0, 1)), {}, "rare outcome, with 1 event"),
        (lambda f: f.assign(w=one_row(f, 1, 0)), {"weights": "w"}, "zero in 1 row"),
        (lambda f: f.assign(a=(f["age"] - 45) / 25 + f["a"] / 50), {}, "nearly determine"),
        (lambda f: f.assign(a=one_row(f, f["a"], 900)), {}, "900 lies 17 standard deviations"),
        (lambda f: f.assign(a=np.exp(1.5 * f["a"]) - 1), {}, "long tail.*to 'spline'"),
        (lambda f: f.assign(a=f["a"].clip(0)), {}, "tied at 0.*semicontinuous"),
        (lambda f: f.assign(a=f["a"].round() + 0.1), {}, "tied at.*to 'spline'"),
        (
            lambda f: f,
            {"variance_learner": DummyRegressor(strategy="constant", constant=-1)},
            "negative or tiny variance for 300 rows",
        ),
    ],
)
def test_awkward_data_work_with_a_warning(frame, change, arguments, warning):
    with pytest.warns(dosetrim.DosetrimWarning) as caught:
        curve = dosetrim.dose_response(change(frame), "y", "a", folds=2, **arguments)
    assert pd.Series([str(each.message) for each in caught]).str.contains(warning).any()
    assert (np.isfinite(curve.table["estimate"]) | (curve.table["status"] == "no_support")).all()
    assert curve.table["estimate"].notna().any()


@pytest.mark.parametrize("covariates", [["smoker"], ["smoker", "region"], "age"])
def test_few_or_only_binary_covariates(frame, covariates):
    curve = dosetrim.dose_response(frame, "y", "a", covariates, folds=2, **FIXED)
    assert curve.table["estimate"].is_monotonic_increasing


def test_levels_that_are_numerals_sort_and_match_by_value(frame):
    frame["a"] = np.array(["5", "10", "20.1"])[np.digitize(frame["a"], [-0.3, 0.8])]
    fitted = dosetrim.cross_fit(frame, "y", "a", treatment_type="discrete", **LINEAR)
    assert fitted.levels == ["5", "10", "20.1"]
    assert list(dosetrim.estimate_curve(fitted, [20.1, 5.0]).table["dose"]) == ["20.1", "5"]
