"""The default learner, apart from the engine."""

import pickle

import cloudpickle
import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.special import expit
from sklearn import linear_model
from sklearn.dummy import DummyRegressor
from threadpoolctl import threadpool_info, threadpool_limits

import dosetrim
from dosetrim._stack import fit_stack
from dosetrim._stack._ridge import Ridge
from dosetrim._stack._sample import Sample
from dosetrim._stack._screen import select_covariates
from dosetrim._stack._shares import blend_shares

pytestmark = pytest.mark.filterwarnings("error")

FAMILIES = ["gaussian", "binomial", "variance"]


def fit(x, y, family="gaussian", weights=None, seed=0, dose_count=1):
    weights = np.ones(len(y)) if weights is None else weights / weights.mean()
    return fit_stack(x, y, weights, family, np.arange(len(y)) % 3.0, seed, dose_count)


def draw_target(signal, family, random):
    if family == "binomial":
        return 1.0 * random.binomial(1, expit(signal))
    noise = random.normal(size=len(signal))
    return signal + noise if family == "gaussian" else np.exp(signal) * noise**2


def steps(x):
    """Needs both trees and the products with the last two columns."""
    return 3.0 * (x[:, 0] * x[:, -1] > 0) + 0.5 * x[:, 1] * (x[:, -2] + x[:, -1]) - 1.5


def rmse(values, truth):
    return np.sqrt(np.mean((values - truth) ** 2))


@pytest.mark.parametrize(
    ("family", "reference"),
    [
        ("gaussian", linear_model.Ridge(alpha=3)),
        ("binomial", linear_model.LogisticRegression(C=1 / 3, tol=1e-10)),
        ("variance", linear_model.GammaRegressor(alpha=3 / 5000, tol=1e-10)),
    ],
)
def test_ridge_fits_match_scikit_learn(family, reference):
    random = np.random.default_rng(0)
    x = random.normal(size=(5000, 3)) @ np.triu(np.ones((3, 3)))
    y, weights = draw_target(x[:, 0] - 0.5 * x[:, 1], family, random), np.linspace(0.1, 1.9, 5000)
    ridge = Ridge(np.column_stack([np.ones(5000), x]), y, weights, family)
    reference.fit(x[:, :2], y, sample_weight=weights)
    expected = [*np.ravel(reference.intercept_), *np.ravel(reference.coef_), 0]
    np.testing.assert_allclose(ridge.solve(np.array([0, 3, 3, np.inf])), expected, atol=5e-4)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(("rows", "columns", "doses"), [(600, 4, 1), (600, 40, 2), (6000, 4, 2)])
def test_predicting_over_nodes_equals_crossing(family, rows, columns, doses):
    random = np.random.default_rng(1)
    x = random.normal(3, 2, (rows, columns))
    predict = fit(x, draw_target(steps((x - 3) / 2), family, random), family, dose_count=doses)
    new, nodes = random.normal(3, 4, (500, columns - doses)), random.normal(3, 4, (70, doses))
    crossed = np.hstack([new.repeat(70, axis=0), np.tile(nodes, (500, 1))])
    expected = predict(crossed).reshape(500, 70)
    np.testing.assert_allclose(predict.over_nodes(new, nodes), expected, rtol=1e-10, atol=1e-10)
    shipped = pickle.loads(cloudpickle.dumps(predict))
    np.testing.assert_array_equal(shipped(crossed), expected.ravel())


@pytest.mark.parametrize("rows", [1500, 6000])
def test_trees_learn_what_smooth_terms_cannot(rows):
    random = np.random.default_rng(2)
    x, new = random.normal(size=(2, rows, 3))
    truth = [2.0 * (each > 0).all(axis=1) for each in (x, new)]
    # No sum of terms in one or two of the signs is nearer than 0.25.
    assert rmse(fit(x, truth[0] + random.normal(0, 0.2, rows))(new), truth[1]) < 0.2


@pytest.mark.parametrize("rows", [600, 6000])
def test_the_seed_decides_and_units_and_threads_do_not(rows):
    random = np.random.default_rng(3)
    x = random.normal(size=(rows, 4))
    y = draw_target(steps(x), "gaussian", random)
    pools = threadpool_info()
    first = fit(x, y)(x)
    assert threadpool_info() == pools
    with threadpool_limits(2):
        np.testing.assert_array_equal(fit(x, y)(x), first)
    np.testing.assert_allclose(fit(1000 * x + 5e4, 7 * y - 2)(1000 * x + 5e4), 7 * first - 2, 1e-9)
    assert (fit(x, y, seed=1)(x) != first).any()


@pytest.mark.parametrize(("rows", "columns"), [(1200, 3), (1200, 40), (6000, 3)])
def test_weights_say_which_rows_to_fit(rows, columns):
    random = np.random.default_rng(4)
    x, heavy = random.normal(size=(rows, columns)), random.uniform(size=rows) < 0.5
    y = np.where(heavy, 1, -1) * steps(x)
    assert np.corrcoef(fit(x, y, weights=np.where(heavy, 1, 1e-3))(x), steps(x))[0, 1] > 0.8


def test_screening_finds_lines_squares_and_products_with_the_dose():
    random = np.random.default_rng(5)
    z = random.normal(size=(500, 201))
    y = 2 * z[:, 150] + z[:, 70] ** 2 + z[:, 30] * z[:, -1] + random.normal(size=500)
    selected = select_covariates(Sample(z, y, np.ones(500), "gaussian", 1), None)
    assert list(selected[:3]) == [150, 70, 30]
    assert len(selected) <= 5


def test_wide_data_are_fitted_well_and_keep_a_weak_dose():
    random = np.random.default_rng(6)
    x, new = random.normal(size=(2, 600, 301))
    truth = [each[:, 200] + np.sin(2 * each[:, 100]) + 0.05 * each[:, -1] for each in (x, new)]
    predict = fit(x, truth[0] + random.normal(size=600))
    assert rmse(predict(new), truth[1]) < 0.3
    assert np.ptp(predict.over_nodes(new[:, :-1], np.array([[-1.0], [1.0]])), axis=1).min() > 0


def test_screening_noise_does_not_pass_for_signal():
    random = np.random.default_rng(7)
    x, new = random.normal(size=(2, 300, 500))
    fits = [fit(x, noise, dose_count=0)(new) for noise in random.normal(size=(10, 300))]
    assert rmse(np.array(fits), 0) < 0.15


AWKWARD = {
    "one constant column": lambda random, rows: np.ones((rows, 1)),
    "one column": lambda random, rows: random.normal(size=(rows, 1)),
    "binary": lambda random, rows: 1.0 * random.integers(2, size=(rows, 3)),
    "rare": lambda random, rows: np.eye(rows, 20),
    "copies": lambda random, rows: random.normal(size=(rows, 1)).repeat(40, axis=1),
    "long tails": lambda random, rows: random.standard_cauchy((rows, 3)) ** 3,
}


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("columns", AWKWARD)
@pytest.mark.parametrize(("rows", "doses"), [(10, 0), (100, 1)])
def test_awkward_data_give_predictions_in_range_and_no_warning(family, columns, rows, doses):
    random = np.random.default_rng(8)
    x = AWKWARD[columns](random, rows)
    y = 1.0 * (np.arange(rows) == 4) if family == "binomial" else random.standard_cauchy(rows) ** 4
    weights = random.lognormal(0, 2, rows)
    values = fit(x, y, family, weights, dose_count=doses)(np.vstack([x, 100 * x - 50]))
    assert np.isfinite(values).all()
    if family != "gaussian":
        assert 0 < values.min() <= values.max() <= y.max()


def test_squared_residuals_of_a_very_skewed_dose_overflow_nothing():
    """scikit-learn's GammaRegressor overflows in its line search on these."""
    random = np.random.default_rng(6)
    x = random.lognormal(0, 1, (300, 3))
    squares = np.exp(3 * random.normal(size=300) + np.minimum(x[:, 0], 8)) ** 2
    values = fit(x, squares, "variance")(x)
    assert 0 < values.min() <= values.max() <= squares.max()


@pytest.mark.parametrize("events", [1, 2, 30])
def test_rare_events_in_large_data(events):
    x = np.random.default_rng(9).normal(size=(6000, 2))
    values = fit(x, 1.0 * (np.arange(6000) < events), "binomial")(x)
    assert values.mean() == pytest.approx(events / 6000, rel=0.5)


def test_a_lone_cluster_is_split_for_validation():
    random = np.random.default_rng(10)
    x, y = random.normal(size=(300, 3)), random.normal(size=300)
    assert fit_stack(x, y, np.ones(300), "gaussian", np.zeros(300), 0)(x).std() < 0.2


def test_shares_match_a_general_solver():
    random = np.random.default_rng(11)
    errors = random.normal(size=200) + random.normal(size=(5, 200)) * [[1], [1], [2], [0.7], [9]]
    errors[2], weights = 2 * errors[1], random.uniform(size=200)
    expected = minimize(
        lambda shares: np.average((shares @ errors) ** 2, weights=weights),
        np.full(5, 0.2),
        bounds=[(0, 1)] * 5,
        constraints={"type": "eq", "fun": lambda shares: shares.sum() - 1},
        tol=1e-14,
    )
    np.testing.assert_allclose(blend_shares(errors, weights), expected.x, atol=1e-6)


def test_tied_members_leave_the_share_to_the_first():
    errors = np.random.default_rng(13).normal(size=50)
    np.testing.assert_allclose(blend_shares(np.tile(errors, (4, 1)), np.ones(50)), [1, 0, 0, 0])


@pytest.mark.parametrize("gap", [0, 1e-15, 1e-12, 1e-8])
@pytest.mark.parametrize("size", [0, 1e-9, 1, 1e6])
def test_shares_of_members_that_are_alike_perfect_or_wild(gap, size):
    random = np.random.default_rng(12)
    errors = size * (random.normal(size=50) + gap * random.normal(size=(6, 50)))
    errors = np.vstack([errors, 1e9 * random.normal(size=50)])
    shares = blend_shares(errors, np.ones(50))
    assert shares.min() >= 0
    assert shares.sum() == pytest.approx(1)
    assert rmse(shares @ errors, 0) <= 1.001 * rmse(errors[0], 0) + 1e-7


@pytest.mark.filterwarnings("default")
def test_a_folds_outcomes_and_doses_do_not_reach_its_own_fits(frame):
    frame = frame.assign(**{f"noise{j}": np.sin(j * np.arange(300)) for j in range(1, 16)})
    folds, grid = np.arange(300) % 2, np.linspace(-6, 6, 13)
    own = folds == 0
    changed = frame.assign(y=frame["y"].mask(own, -frame["y"]), a=frame["a"].mask(own, -frame["a"]))
    first, second = (
        dosetrim.cross_fit(data, "y", "a", folds=folds, grid=grid) for data in (frame, changed)
    )
    np.testing.assert_array_equal(first.mu[own], second.mu[own])
    np.testing.assert_array_equal(first.density_mean[own], second.density_mean[own])
    assert (first.mu[~own] != second.mu[~own]).all()


@pytest.mark.filterwarnings("default")
def test_a_dose_reaches_its_own_spread_only_through_the_other_folds_means(frame):
    """The other fold's residuals come from a mean that saw this dose, so it leaks a little."""
    changed = frame.assign(a=frame["a"] + 4 * (np.arange(300) == 0))

    def change(**learners):
        before, after = (
            dosetrim.cross_fit(data, "y", "a", folds=np.arange(300) % 2, **learners).density_sd
            for data in (frame, changed)
        )
        return np.abs(after / before - 1)

    assert change()[0] < 0.02 < change()[1::2].mean()
    assert change(treatment_learner=DummyRegressor(strategy="constant", constant=0))[0] == 0
