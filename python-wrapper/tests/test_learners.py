"""scikit-learn learners, against the same estimators fitted by hand."""

import pickle

import numpy as np
import pandas as pd
import pytest
import sklearn
from conftest import LINEAR
from lightgbm import LGBMClassifier, LGBMRegressor
from packaging.version import Version
from pyspark import cloudpickle
from sklearn.base import BaseEstimator, RegressorMixin, clone
from sklearn.calibration import CalibratedClassifierCV
from sklearn.compose import TransformedTargetRegressor, make_column_transformer
from sklearn.ensemble import (
    BaggingRegressor,
    StackingClassifier,
    StackingRegressor,
    VotingClassifier,
    VotingRegressor,
)
from sklearn.feature_selection import RFECV, SelectFromModel, SelectKBest
from sklearn.linear_model import LarsCV, LassoCV, LogisticRegression, Ridge, RidgeCV
from sklearn.metrics import get_scorer
from sklearn.model_selection import (
    GridSearchCV,
    GroupKFold,
    KFold,
    ShuffleSplit,
    cross_val_predict,
)
from sklearn.multiclass import OneVsRestClassifier
from sklearn.neighbors import KNeighborsRegressor
from sklearn.pipeline import Pipeline, make_pipeline
from sklearn.preprocessing import FunctionTransformer, StandardScaler
from sklearn.tree import DecisionTreeRegressor, ExtraTreeRegressor
from xgboost import XGBClassifier, XGBRegressor

import dosetrim
from dosetrim._learners import Learner, Training

SKLEARN = Version(sklearn.__version__)
pytestmark = pytest.mark.filterwarnings("error")

ROWS = 120
RANDOM = np.random.default_rng(0)
X = pd.DataFrame(RANDOM.normal(size=(ROWS, 3)), columns=["u", "v", "a"])
Y = (X["u"] + X["a"] ** 2 + RANDOM.normal(size=ROWS)).to_numpy()
SICK = 1.0 * (Y > 1)
WEIGHTS = RANDOM.uniform(0.1, 2, ROWS)
CLUSTERS = RANDOM.permutation(ROWS) // 4 * 1.0


def predictions(estimator, y=Y, *, weighted=False, clusters=None, names=X.columns, seed=0):
    rows = Training(X.to_numpy(), list(names), WEIGHTS, clusters, seed)
    learner = Learner("outcome_learner", estimator, weighted)
    return learner.fit(rows, y, "binomial" if y is SICK else "gaussian")(rows.x)


def by_hand(estimator, y=Y, **keywords):
    model = clone(estimator).fit(X, y, **keywords)
    return model.predict_proba(X)[:, 1] if y is SICK else model.predict(X)


def assert_close(actual, expected):
    np.testing.assert_allclose(actual, expected, rtol=1e-12, atol=1e-12)


def piped(model):
    """The same model, as a pipeline that takes no `sample_weight`."""
    return Pipeline([("same", FunctionTransformer()), ("model", model)])


def plain(model):
    return model


# Each takes a function that wraps its innermost models.
NESTS = {
    "stack": lambda wrap: StackingRegressor([("r", wrap(Ridge())), ("gone", "drop")]),
    "stack's end": lambda wrap: StackingRegressor([("r", Ridge())], wrap(Ridge())),
    "vote": lambda wrap: VotingRegressor([("r", wrap(Ridge())), ("gone", "drop")]),
    "target": lambda wrap: TransformedTargetRegressor(wrap(Ridge()), transformer=StandardScaler()),
    "stack in a search": lambda wrap: GridSearchCV(
        StackingRegressor([("r", wrap(Ridge()))], Ridge(), cv=2),
        {"final_estimator__alpha": [1, 50]},
        cv=2,
    ),
    "classifying stack": lambda wrap: StackingClassifier([("l", wrap(LogisticRegression()))]),
    "classifying calibration": lambda wrap: CalibratedClassifierCV(wrap(LogisticRegression())),
}


@pytest.mark.parametrize("routing", [False, True])
@pytest.mark.parametrize("nest", NESTS)
def test_weights_reach_nested_models(nest, routing):
    y = SICK if nest.startswith("classifying") else Y
    expected = by_hand(NESTS[nest](plain), y, sample_weight=WEIGHTS)
    assert_close(predictions(NESTS[nest](plain), y), by_hand(NESTS[nest](plain), y))
    with sklearn.config_context(enable_metadata_routing=routing):
        for wrap in (plain, piped):
            assert_close(predictions(NESTS[nest](wrap), y, weighted=True), expected)


@pytest.mark.parametrize("wrap", [plain, piped])
def test_weights_pass_one_against_the_rest(wrap):
    fitted = predictions(OneVsRestClassifier(wrap(LogisticRegression())), SICK, weighted=True)
    assert_close(fitted, by_hand(LogisticRegression(), SICK, sample_weight=WEIGHTS))


@pytest.mark.skipif(Version("1.6") > SKLEARN, reason="RFECV takes no weights")
@pytest.mark.parametrize("scoring", [None, "neg_mean_squared_error"])
def test_weights_pass_feature_elimination(scoring):
    with sklearn.config_context(enable_metadata_routing=True):
        ridge = Ridge().set_fit_request(sample_weight=True).set_score_request(sample_weight=True)
        scorer = get_scorer(scoring or "r2").set_score_request(sample_weight=True)
        expected = by_hand(RFECV(ridge, scoring=scorer), sample_weight=WEIGHTS)
    assert_close(predictions(RFECV(Ridge(), scoring=scoring), weighted=True), expected)


def test_bagging_of_a_pipeline_takes_weights_if_scikit_learn_lets_it(monkeypatch):
    bagging = BaggingRegressor(piped(Ridge()), random_state=3)
    if Version("1.8") <= SKLEARN:
        expected = by_hand(bagging, sample_weight=WEIGHTS)
        assert_close(predictions(bagging, weighted=True), expected)
        monkeypatch.setattr(sklearn, "__version__", "1.7.2")
    with pytest.warns(dosetrim.DosetrimWarning, match="cannot take weights"):
        assert_close(predictions(bagging, weighted=True), by_hand(bagging))


def test_a_search_of_a_pipeline_takes_weights_in_its_own_way():
    search = GridSearchCV(piped(Ridge()), {"model__alpha": np.geomspace(1, 300, 9)}, cv=2)
    assert_close(predictions(search, weighted=True), by_hand(search, model__sample_weight=WEIGHTS))


def test_only_the_members_that_cannot_take_weights_go_without():
    near, named = KNeighborsRegressor(), "members that cannot take weights.*: KNeighborsRegressor"
    weighted_ridge = by_hand(Ridge(), sample_weight=WEIGHTS)
    with pytest.warns(dosetrim.DosetrimWarning, match=named):
        vote = predictions(VotingRegressor([("r", Ridge()), ("k", near)]), weighted=True)
    assert_close(vote, (weighted_ridge + by_hand(near)) / 2)

    with pytest.warns(dosetrim.DosetrimWarning, match=named):
        stack = predictions(StackingRegressor([("r", Ridge())], near), weighted=True)
    held_out = cross_val_predict(Ridge(), X, Y, params={"sample_weight": WEIGHTS})
    assert_close(stack, clone(near).fit(held_out[:, None], Y).predict(weighted_ridge[:, None]))

    search = GridSearchCV(piped(Ridge()), {"model": [Ridge(1e9), near]})
    with pytest.warns(dosetrim.DosetrimWarning, match=named):
        assert_close(predictions(search, weighted=True), by_hand(near))
    assert type(near) is KNeighborsRegressor


class Swallowing(RegressorMixin, BaseEstimator):
    def fit(self, x, y, **keywords):
        self.mean_ = np.mean(y)
        return self

    def predict(self, x):
        return np.full(len(x), self.mean_)


class Ignoring(Swallowing):
    def fit(self, x, y, sample_weight=None):
        return super().fit(x, y)


class Forwarding(Swallowing):
    def fit(self, x, y, **keywords):
        self.mean_ = np.average(y, weights=keywords["sample_weight"])
        return self


@pytest.mark.parametrize(
    "estimator", [Swallowing(), Ignoring(), LarsCV(), GridSearchCV(KNeighborsRegressor(), {})]
)
def test_no_learner_ignores_the_weights_in_silence(estimator):
    with pytest.warns(dosetrim.DosetrimWarning, match="cannot take weights, so it is fitted"):
        assert_close(predictions(estimator, weighted=True), by_hand(estimator))


def test_a_learner_may_take_weights_among_other_keywords():
    assert_close(predictions(Forwarding(), weighted=True), np.average(Y, weights=WEIGHTS))


def test_what_a_learner_is_may_show_only_once_it_is_fitted():
    search = GridSearchCV(
        piped("passthrough"), {"model": [LogisticRegression()]}, scoring="accuracy"
    )
    expected = by_hand(LogisticRegression(), SICK, sample_weight=WEIGHTS)
    assert_close(predictions(search, SICK, weighted=True), expected)
    with pytest.raises(dosetrim.InputError, match="must be a regressor or have predict_proba"):
        predictions(VotingClassifier([("l", LogisticRegression())], voting="hard"), SICK)
    with pytest.raises(dosetrim.InputError, match="must be a regressor for these data"):
        predictions(NESTS["classifying stack"](plain))


GROUPED = {
    "search": lambda cv: GridSearchCV(Ridge(), {"alpha": np.geomspace(1, 300, 9)}, cv=cv),
    "stack": lambda cv: StackingRegressor([("r", Ridge())], cv=cv),
    "stack's end": lambda cv: StackingRegressor([("r", Ridge())], LassoCV(cv=cv)),
    "pipeline": lambda cv: make_pipeline(StandardScaler(), LassoCV(cv=cv)),
    "elimination": lambda cv: RFECV(Ridge(), cv=cv),
}


@pytest.mark.parametrize("nest", GROUPED)
def test_group_splitters_get_the_clusters(nest):
    splits = list(GroupKFold(3).split(X, Y, CLUSTERS))
    fitted = predictions(GROUPED[nest](GroupKFold(3)), clusters=CLUSTERS)
    assert_close(fitted, by_hand(GROUPED[nest](splits)))


def test_a_splitter_that_sees_some_rows_gets_their_own_clusters():
    seen = []

    class Recording(GroupKFold):
        def split(self, x, y, groups):
            seen.append((y, groups))
            return super().split(x, y, groups)

    member = make_pipeline(StandardScaler(), RidgeCV(cv=Recording(2)))
    stack = StackingRegressor([("r", member)], cv=KFold(2, shuffle=True))
    predictions(stack, clusters=CLUSTERS, weighted=True)
    cluster_of = dict(zip(Y, CLUSTERS, strict=True))
    assert [len(y) for y, _ in seen] == [120, 60, 60]
    for y, groups in seen:
        assert [cluster_of[value] for value in y] == list(groups)


def test_a_group_splitter_that_cannot_have_clusters_says_why():
    search = GROUPED["search"](GroupKFold(3))
    with pytest.raises(dosetrim.InputError, match=r"GroupKFold needs groups.*`cluster`"):
        predictions(search)
    with pytest.raises(dosetrim.InputError, match="clusters cannot reach the GroupKFold"):
        predictions(BaggingRegressor(search), clusters=CLUSTERS)


SEEDED = {
    "shuffled folds": lambda seed: StackingRegressor(
        [("t", DecisionTreeRegressor(random_state=1))], cv=KFold(3, shuffle=True, random_state=seed)
    ),
    "random splits": lambda seed: LassoCV(cv=ShuffleSplit(2, random_state=seed)),
    "candidates": lambda seed: GridSearchCV(
        piped(Ridge()), {"model": [ExtraTreeRegressor(max_depth=3, random_state=seed)]}, cv=2
    ),
}


@pytest.mark.parametrize("nest", SEEDED)
def test_the_seed_reaches_what_has_none_and_leaves_the_rest(nest):
    unseeded = SEEDED[nest](None)
    for seed in (7, 8):
        assert_close(predictions(unseeded, seed=seed), by_hand(SEEDED[nest](seed)))
    assert_close(predictions(SEEDED[nest](5), seed=7), by_hand(SEEDED[nest](5)))


def test_numpys_own_generator_is_seeded_and_put_back():
    draws = []

    def score(x, y):
        draws.append(np.random.random(3))
        return draws[-1]

    before = np.random.get_state()
    predictions(make_pipeline(SelectKBest(score, k=1), Ridge()), seed=7)
    np.testing.assert_equal(np.random.get_state(), before)
    np.testing.assert_array_equal(draws, [np.random.RandomState(7).random(3)])


LIGHT = {"n_estimators": 5, "n_jobs": 1, "verbose": -1}
EXTREME = {"n_estimators": 5, "n_jobs": 1}


@pytest.mark.parametrize(
    "names", [["band=(0, 9]", "age=<25", 'dose: {"mg"}'], ["x [1]", "x_[1]", "x__1_"]]
)
@pytest.mark.parametrize(
    ("estimator", "y"),
    [
        (LGBMRegressor(**LIGHT), Y),
        (XGBRegressor(**EXTREME), Y),
        (LGBMClassifier(**LIGHT), SICK),
        (XGBClassifier(**EXTREME), SICK),
        (VotingRegressor([("l", LGBMRegressor(**LIGHT)), ("x", XGBRegressor(**EXTREME))]), Y),
    ],
)
def test_boosters_take_any_names(estimator, y, names):
    fitted = predictions(estimator, y, names=names, weighted=True)
    assert_close(fitted, by_hand(estimator, y, sample_weight=WEIGHTS))


@pytest.mark.parametrize("booster", [LGBMRegressor(**LIGHT), XGBRegressor(**EXTREME)])
def test_the_steps_around_a_booster_see_the_real_names(booster):
    def vote(dose):
        by_name = make_pipeline(make_column_transformer(("passthrough", [dose])), Ridge())
        selected = make_pipeline(SelectFromModel(booster), Ridge())
        return VotingRegressor([("b", booster), ("n", by_name), ("s", selected)])

    assert_close(predictions(vote("a [mg]"), names=["u", "v", "a [mg]"]), by_hand(vote("a")))


def test_a_whole_cross_fit_with_weights_clusters_and_bands(frame):
    frame = frame.assign(age=pd.cut(frame["age"], 2), w=1 + frame["smoker"], home=frame.index // 5)

    def stack(wrap, cv):
        return StackingRegressor([("l", LGBMRegressor(**LIGHT)), ("r", wrap(Ridge()))], cv=cv)

    learners = {**LINEAR, "treatment_learner": stack(piped, GroupKFold(2))}
    fitted = dosetrim.cross_fit(
        frame, "y", "a", ["age"], weights="w", cluster="home", folds=2, **learners
    )
    x, held = frame["age"].cat.codes.to_frame("older").astype(float), fitted.fold == 1
    splits = list(GroupKFold(2).split(x[~held], groups=frame["home"][~held]))
    weights = (frame["w"] / frame["w"].mean())[~held].to_numpy()
    model = stack(plain, splits).fit(x[~held], frame["a"][~held], sample_weight=weights)
    assert_close(fitted.density_mean[held], model.predict(x[held]))


def test_a_prepared_model_can_be_sent_to_other_processes():
    """As a search with `n_jobs` does, and Spark."""
    stack = StackingRegressor(
        [("r", piped(Ridge())), ("l", LGBMRegressor(**LIGHT))], cv=GroupKFold(2)
    )
    rows = Training(X.to_numpy(), ["u", "v", "a [mg]"], WEIGHTS, CLUSTERS, 0)
    predict = Learner("outcome_learner", stack, True).fit(rows, Y, "gaussian")
    np.testing.assert_array_equal(pickle.loads(cloudpickle.dumps(predict))(rows.x), predict(rows.x))
