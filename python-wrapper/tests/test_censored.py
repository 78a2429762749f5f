"""Times to an event: the risk by a horizon, competing events, and the restricted mean."""

import pickle

import numpy as np
import pandas as pd
import plain_spline
import pyarrow as pa
import pytest
from conftest import ROOT, allowing, assert_same, said_by
from sklearn.dummy import DummyClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.neighbors import KNeighborsClassifier

import dosetrim

pytestmark = allowing("checks_warn seldom_followed")
RISK = {"event": "status", "horizon": 4, "cause": 1}
TIME = {"event": "status", "horizon": 4, "measure": "time"}


def rates(x, a):
    return 0.08 * np.exp(0.6 * x + 0.4 * a), 0.04 * np.exp(0.3 * x)


def truth(x, a, measure="risk"):
    event, competing = rates(x, a)
    time = -np.expm1(-4 * (event + competing)) / (event + competing)
    return event * time if measure == "risk" else time


def make_cohort(rows=1500, seed=0, loss=0.12, dose=lambda a: a):
    """Censoring depends on the dose and on the confounder."""
    random = np.random.default_rng(seed)
    x = random.normal(size=rows)
    a = dose(0.4 * x + random.normal(size=rows))
    speeds = np.array([1e-12 + loss * np.exp(0.6 * x + 0.3 * a), *rates(x, a)])
    times = random.exponential(size=(3, rows)) / speeds
    return pd.DataFrame({"x": x, "a": a, "years": times.min(0), "status": times.argmin(0)})


def fit(data, arguments=RISK, **more):
    return dosetrim.cross_fit(data, "years", "a", ["x"], **arguments | more)


def analyse(data, arguments=RISK, **more):
    return dosetrim.dose_analysis(data, "years", "a", ["x"], repeats=1, **arguments | more)


def assert_near(result, expected):
    table = result.table
    assert (table["status"] == "ok").all()
    assert (abs(table["estimate"] - expected) <= 3.5 * table["std_error"] + 1e-12).all()


def words(text):
    return " ".join(str(text).split())


@pytest.fixture(scope="module")
def cohort():
    return make_cohort()


@pytest.fixture(scope="module")
def analysis(cohort):
    return analyse(cohort)


@pytest.mark.parametrize("unit", [1, 365.25])
@pytest.mark.parametrize("whole", [False, True])
def test_with_no_censoring_before_the_horizon_it_is_the_plain_outcome(unit, whole):
    data = make_cohort(500, loss=0)
    data["years"] = (np.floor(data["years"]) if whole else data["years"]).clip(upper=6) * unit
    data.loc[data["years"] == 6 * unit, "status"] = 0
    data.loc[np.flatnonzero(data["years"] > 4 * unit)[:9], ["years", "status"]] = (4 * unit, 0)
    had = (data["years"] <= 4 * unit) & (data["status"] == 1)
    for arguments, plain in ((RISK, 1.0 * had), (TIME, data["years"].clip(upper=4 * unit))):
        fitted = fit(data, arguments, horizon=4 * unit)
        np.testing.assert_allclose(fitted.outcome, plain, rtol=0, atol=1e-12)
        assert (fitted.censoring_weight == 1).all()


@pytest.mark.slow
@pytest.mark.parametrize("wrong", [None, "outcome_learner", "censoring_learner"])
@pytest.mark.parametrize("arguments", [RISK, TIME])
def test_one_right_model_is_enough(arguments, wrong):
    data = make_cohort(20_000, 1)
    fitted = fit(data, arguments, **{wrong: DummyClassifier()} if wrong else {})
    errors = fitted.outcome - truth(data["x"], data["a"], arguments.get("measure", "risk"))
    for rows in (errors[data["a"] > 0.5], errors[data["a"] < 0.5]):
        assert abs(rows.mean()) < 3 * rows.sem()


@pytest.mark.slow
def test_two_wrong_models_are_not():
    data = make_cohort(20_000, 1)
    fitted = fit(data, outcome_learner=DummyClassifier(), censoring_learner=DummyClassifier())
    errors = (fitted.outcome - truth(data["x"], data["a"]))[data["a"] > 0.5]
    assert abs(errors.mean()) > 5 * errors.sem()


@pytest.mark.slow
@pytest.mark.parametrize("arguments", [RISK, TIME])
def test_mu_is_the_mean_outcome_at_each_dose(arguments):
    data = make_cohort(20_000, 2)
    fitted = fit(data, arguments, grid=[-1, 0, 1], outcome_learner=LogisticRegression())
    expected = truth(data[["x"]].to_numpy(), fitted.grid, arguments.get("measure", "risk"))
    assert np.abs(fitted.mu - expected).mean() < 0.1 * expected.std()


DOSES = {
    "continuous": (lambda a: a, [-1, 1], 0),
    "levels": (lambda a: np.digitize(a, [-0.5, 0.5]), [1, 2], 0),
    "counted": (lambda a: np.round(3 * a) / 3, [-1, 1], 0),
    "zeros": (lambda a: np.maximum(a + 0.5, 0), [0.5, 1.5], 0),
    "skewed": (lambda a: np.exp(0.5 * a), [0.6, 1.6], 1),
}


@pytest.mark.slow
@pytest.mark.parametrize("smoother", ["spline", "kernel"])
@pytest.mark.parametrize("kind", DOSES)
def test_every_kind_of_dose_and_both_smoothers(kind, smoother):
    dose, at, reference = DOSES[kind]
    data = make_cohort(6000, 3, dose=dose)
    # Hardly anyone is trimmed, so the truth is everyone's.
    found = analyse(data, at=at, reference=reference, smoother=smoother, threshold=0.002)
    means = truth(data[["x"]].to_numpy(), np.array([*at, reference])).mean(0)
    assert_near(found.curve, means[:2])
    assert_near(found.effect, means[:2] - means[2])


@pytest.mark.slow
def test_ratios_slopes_and_trends_follow():
    data = make_cohort(8000, 4)
    x, at = data[["x"]].to_numpy(), np.array([-1.0, 1.0])
    for arguments, measure in ((RISK, "risk"), (TIME, "time")):
        found = analyse(data, arguments, at=at, reference=0, contrast="ratio", threshold=0.002)

        def slope(a, measure=measure):
            return ((truth(x, a + 1e-4, measure) - truth(x, a, measure)) / 1e-4).mean(0)

        assert_near(found.effect, truth(x, at, measure).mean(0) / truth(x, 0, measure).mean())
        assert_near(found.slope, slope(at))
        assert_near(found.trend, slope(data[["a"]].to_numpy()))


@pytest.mark.slow
def test_weights_clusters_strata_and_groups():
    everyone = make_cohort(12_000, 5).assign(sex=lambda rows: rows.index % 2)
    # Those who had the event are three times as likely to be sampled.
    everyone["w"] = np.where(everyone["status"] == 1, 1, 3)
    data = everyone[np.random.default_rng(0).random(12_000) < 1 / everyone["w"]]
    data = data.assign(home=data.index // 20, region=data.index // 2000)
    design = {"weights": "w", "cluster": "home", "strata": "region", "by": "sex"}
    settings = {"at": [-0.5, 0.5], "threshold": 0.002}
    found = dosetrim.dose_analysis(data, "years", "a", ["x", "sex"], **RISK, **design, **settings)
    means = truth(everyone[["x"]].to_numpy(), np.array(settings["at"])).mean(0)
    assert_near(found.curve, np.tile(means, 2))
    assert "6 strata" in str(found.curve)


def test_imputed_data_pool_and_other_horizons_do_not(cohort):
    noise = np.random.default_rng(0).normal(size=(2, len(cohort)))
    pooled = analyse([cohort.assign(x=cohort["x"] + 0.2 * each) for each in noise], at=[-1, 1])
    assert "Aalen-Johansen" in str(pooled)
    assert (pooled.effect.table["fmi"] > 0).all()
    results = [dosetrim.estimate_trend(fit(cohort, horizon=horizon)) for horizon in (3, 3.001)]
    with pytest.raises(dosetrim.InputError, match="differ in their outcome"):
        dosetrim.pool_results(results)


@pytest.mark.slow
def test_missing_follow_up_is_censored_at_the_start():
    data = make_cohort(20_000, 6)
    lost = np.random.default_rng(0).random(len(data)) < 0.5 * (data["x"] > 0)
    data = data.assign(years=data["years"].mask(lost), status=data["status"].mask(lost))
    with pytest.raises(dosetrim.InputError, match="missing value"):
        fit(data)
    fitted = fit(data, missing="keep", outcome_learner=DummyClassifier())
    errors = fitted.outcome - truth(data["x"], data["a"])
    assert len(errors) == len(data)
    assert abs(errors.mean()) < 3 * errors.sem()
    summary = words(dosetrim.estimate_trend(fitted).summary())
    assert f"{lost.sum()} subjects with no time and no status" in summary


def test_half_of_a_subjects_follow_up_serves_only_past_the_horizon(cohort):
    blank = cohort.assign(status=cohort["status"].mask(cohort["years"] > 4))
    assert (fit(blank, missing="keep").outcome == fit(cohort).outcome).all()
    for column, rows in {"years": cohort["status"] == 1, "status": cohort["status"] == 0}.items():
        with pytest.raises(dosetrim.InputError, match="a time with no status, or a status with no"):
            fit(cohort.assign(**{column: cohort[column].mask(rows)}), missing="keep")


def test_a_learner_gets_periods_and_needs_no_weights(cohort):
    seen = []

    class Watched(KNeighborsClassifier):
        def fit(self, x, y):
            seen.append((list(x.columns), x["period"].nunique(), set(y)))
            return super().fit(x, y)

    fitted = fit(cohort, censoring_learner=Watched(100), folds=2)
    assert seen == [(["x", "period", "a"], 6, {0, 1})] * 2
    assert fitted.censoring_weight.mean() == pytest.approx(1, abs=0.05)


def test_every_coding_of_the_events_gives_one_answer(cohort):
    expected = fit(cohort).outcome
    labels = cohort["status"].map({0: "censored", 1: "relapse", 2: "death"})
    order = ["censored", "relapse", "death"]
    for status, cause in (
        (labels, "relapse"),
        (labels.replace("death", "Death"), "relapse"),
        (labels.replace("censored", "no event"), "relapse"),
        (pd.Categorical(labels, order), "relapse"),
        (pd.Categorical.from_codes(cohort["status"], ["alive", "cancer", "not cancer"]), "cancer"),
        (pd.Categorical(cohort["status"], [0, 2, 1]), 1),
        (cohort["status"] * 4.0, np.int64(4)),
    ):
        assert (fit(cohort.assign(status=status), cause=cause).outcome == expected).all()
    one = fit(cohort.assign(status=cohort["status"] > 0), cause=None)
    worded = cohort.assign(status=np.where(cohort["status"] > 0, "Relapse", "no relapse"))
    assert (one.outcome == fit(worded, cause=None).outcome).all()
    assert (one.outcome == fit(cohort.assign(status=1 * (cohort["status"] > 0))).outcome).all()


def test_a_first_label_that_nobody_has_still_means_censored():
    data = make_cohort(400, loss=0)
    status = pd.Categorical.from_codes(data["status"], ["censored", "ill", "dead"])
    assert (fit(data.assign(status=status), cause="ill").censoring_weight == 1).all()


def aalen_johansen(data):
    rows = data.sort_values("years").query("years <= 4")
    at_risk = len(data) - np.arange(len(rows))
    free = np.r_[1, np.cumprod(1 - (rows["status"] > 0) / at_risk)[:-1]]
    return (free * (rows["status"] == 1) / at_risk).sum()


def test_the_words_count_and_state_the_assumption(cohort, analysis, tmp_path):
    early = cohort.query("years <= 4")["status"].value_counts()
    tally = (
        f"by 4 years: {early[1]} events, {early[2]} competing events, {early[0]} censored and "
        f"{1500 - early.sum()} still followed"
    )
    overall = f"{100 * aalen_johansen(cohort):.1f}% (Aalen-Johansen"
    dosetrim.write_report(analysis, tmp_path / "report.html")
    report = (tmp_path / "report.html").read_text("utf-8")
    captions = [text.get_text() for ax in analysis.plot().axes for text in ax.texts]
    for text in (analysis, analysis.curve.summary(), report, " ".join(captions)):
        for part in (tally, overall, "censoring depends only on the dose and the covariates"):
            assert part in words(text)
    assert "takes the risk of event 1 by 4 years from" in words(analysis)
    assert "percentage points" in words(analysis)
    assert "doubly robust transformation" in report
    ax = analysis.curve.plot()
    assert words(ax.get_ylabel()) == "risk of event 1 by 4 years (%)"
    assert [float(tick.get_text()) for tick in ax.get_yticklabels()] == pytest.approx(
        100 * ax.get_yticks()
    )
    line = next(each for each in ax.lines if each.get_label() == "overall Aalen-Johansen")
    assert line.get_ydata()[0] == pytest.approx(aalen_johansen(cohort), abs=1e-12)


def test_a_time_is_not_worded_as_a_risk(cohort):
    text = words(analyse(cohort.assign(death=cohort["status"] > 0), TIME, event="death"))
    assert "takes the mean time free of death up to 4 years from" in text
    assert "Kaplan-Meier" in text
    assert "percentage" not in text


def test_files_and_pickles_keep_it(analysis, tmp_path):
    dosetrim.write_nuisances(analysis.nuisances, tmp_path / "n")
    dosetrim.write_result(analysis.curve, tmp_path / "r")
    for name in "nr":
        assert pa.ipc.open_file(tmp_path / name).schema.metadata[b"dosetrim.format"] == b"3"
    for stored in (tmp_path / "n", pickle.loads(pickle.dumps(analysis)).nuisances):
        again = dosetrim.estimate_curve(stored, **analysis.curve.settings)
        assert_same(again, analysis.curve, 1e-9)
        assert "Aalen-Johansen" in again.summary()
    assert dosetrim.read_result(tmp_path / "r").plot().get_legend_handles_labels()[1][-1:] == [
        "overall Aalen-Johansen"
    ]


@pytest.mark.filterwarnings("ignore::dosetrim.DosetrimWarning")
def test_the_stored_sample_still_gives_its_result():
    folder = ROOT / "arrow-schemas" / "src" / "test" / "resources" / "v3"
    stored = dosetrim.read_result(folder / "censored-result.arrow")
    again = dosetrim.estimate_curve(folder / "censored-nuisances.arrow", **stored.settings)
    assert_same(again, stored, 1e-9)
    assert "risk of event 1 by 4 years" in str(again)


@pytest.mark.slow
def test_hidden_confounding_is_of_the_outcome_itself():
    """Censoring adds noise to the transformed outcome, and nothing that a confounder explains."""
    settings = {"at": [1], "reference": 0, "threshold": 0.02, "bandwidth": 0.4}
    data, whole = make_cohort(10_000, 7), closing_at(make_cohort(10_000, 7, loss=0), 5)
    effects = [dosetrim.estimate_effect(fit(each), **settings) for each in (data, whole)]
    biases = [dosetrim.confounding_bounds(each)["bias"][0] for each in effects]
    assert biases[0] == pytest.approx(biases[1], rel=0.04)
    assert effects[0].table["effective_n"][0] < 0.8 * effects[1].table["effective_n"][0]
    shorter = dosetrim.cross_fit(data, "years", "a", [], **RISK)
    assert dosetrim.confounding_bounds(effects[0], benchmark=shorter)["outcome_share"][0] > 0.02
    balance = [dosetrim.covariate_balance(each)["difference_after"][0] for each in effects]
    assert balance[0] == pytest.approx(balance[1], abs=0.02)


@pytest.mark.parametrize(
    ("columns", "arguments", "message"),
    [
        ({}, {"horizon": None}, r"`horizon` is absent.*'years': say \d, to which \d+ of the 1500"),
        ({}, {"horizon": 1000}, "but the last follow-up is at"),
        ({}, {"horizon": 0}, "must be above 0"),
        ({}, {"horizon": float("nan")}, "`horizon` is a missing value"),
        ({}, {"horizon": [1, 2]}, "must be one number"),
        ({}, {"horizon": 1e-9}, "no events of that kind by the `horizon`"),
        ({"years": lambda rows: rows["years"] - 1}, {}, "negative times, the first in row"),
        ({"years": "long"}, {}, "the `outcome` is the length of follow-up"),
        ({"years": 0}, {}, "no time above 0"),
        ({"status": 0}, {"cause": None}, "has no events, since 0 means censored"),
        ({}, {"cause": 3}, "`cause` is '3', but must be one of .* 1, 2"),
        ({}, {"cause": None}, "`cause` is absent"),
        ({"status": [1, 2] * 750}, {"cause": None}, "holds 1, 2, and none of them plainly means"),
        ({"status": np.arange(1500) % 22}, {}, "21 kinds of event, but the limit is 20"),
        ({"status": pd.Categorical(["dead", "well"] * 750)}, {}, "makes 'dead' the censored"),
        ({"status": 0.5}, {}, "1500 fractions"),
        ({}, {"event": None}, "`horizon` is for a time to an event, but `event` is absent"),
        ({}, {"event": "years"}, "`outcome` and `event` both name"),
        ({}, {"event": "x"}, "`covariates` includes 'x', which is the `event`"),
        ({"x": lambda rows: rows["status"]}, {}, "is a copy of 'status'"),
        ({}, {"measure": "hazard"}, "must be one of 'risk', 'time'"),
        ({}, {"entry": "x"}, "does not offer delayed entry"),
        ({"unit": np.arange(1500) // 5}, {"fixed_effects": "unit"}, "`fixed_effects` cannot"),
        ({}, {"measure": "time", "contrast": "odds_ratio"}, "but it is a time from 0 to 4"),
    ],
)
def test_bad_input_is_refused(cohort, columns, arguments, message):
    with pytest.raises(dosetrim.InputError, match=message):
        analyse(cohort.assign(**columns), **arguments)


def test_a_start_and_a_stop_are_refused_by_name(cohort):
    with pytest.raises(dosetrim.InputError, match="delayed entry"):
        dosetrim.dose_analysis(cohort, ["x", "years"], "a", [], **RISK)


def warned_of(analysis):
    return set(analysis.notices.query("status == 'warning'")["code"])


def test_an_ordinary_study_has_only_notes(analysis):
    assert warned_of(analysis) == set()
    assert "censoring" in set(analysis.notices["code"])


def closing_at(data, end):
    return data.assign(
        years=np.minimum(data["years"], end), status=data["status"].where(data["years"] <= end, 0)
    )


@pytest.mark.slow
def test_a_horizon_that_few_reach_is_not_ok_and_an_earlier_one_is(cohort):
    data = closing_at(cohort, np.random.default_rng(0).uniform(1, 4.05, len(cohort)))
    late = analyse(data)
    assert warned_of(late) == {"few_followed"}
    assert "seldom_followed" in set(late.notices["code"])
    assert (late.curve.table["status"] != "ok").mean() > 0.5
    assert warned_of(analyse(data, horizon=2)) == set()


@pytest.mark.slow
def test_doses_that_nobody_was_followed_at_are_not_ok():
    data = make_cohort(6000, 8)
    data = closing_at(data, np.where(data["a"] > 0.5, 2, 9))
    late = analyse(data, at=[-1, 1.2], reference=-0.5)
    assert list(late.effect.table["status"] == "ok") == [True, False]
    assert "seldom_followed" in warned_of(late)
    assert "short_follow_up" in set(late.notices["code"])
    assert (analyse(data, horizon=2, at=[-1, 1.2]).effect.table["status"] == "ok").all()


def test_nor_is_a_level_that_nobody_was_followed_at_though_most_had_the_event():
    random = np.random.default_rng(0)
    a, years = random.integers(0, 3, 2000), random.exponential(2, 2000)
    data = pd.DataFrame({"x": random.normal(size=2000), "a": a, "years": years, "status": 1})
    curve = analyse(closing_at(data, np.where(a == 2, 3, 8))).curve
    assert list(curve.table["status"]) == ["ok", "ok", "sparse"]


def test_many_late_events_are_not_few():
    data = make_cohort(900, dose=DOSES["levels"][0])
    data = data.assign(years=np.random.default_rng(0).uniform(3.8, 4.2, 900), status=1)
    assert_near(analyse(data, TIME).curve, 3.95)


def test_the_spline_is_the_plain_one_through_the_transformed_outcome():
    """The censoring weights stay out of it, or levels with more events would count for more."""
    data = make_cohort(loss=0.05)
    fitted = fit(data, density_shape="normal")
    names = ("treatment", "outcome", "grid", "mu", "density_mean", "density_sd")
    parts = {name: getattr(fitted, name) for name in names}
    plain = plain_spline.PlainSpline(parts, "effect", 0.0, np.isnan(fitted.known_outcome).mean())
    settings = {"threshold": plain_spline.THRESHOLD, "softness": plain_spline.SOFTNESS}
    effect = dosetrim.estimate_effect(fitted, [-1, 1], reference=0, smoother="spline", **settings)
    weights, errors = plain.rows([-1, 1])
    np.testing.assert_allclose(effect.table["estimate"], weights @ plain.entries, rtol=1e-8)
    sampling = plain.sampling_covariance(plain.values @ weights.T)
    np.testing.assert_allclose(effect.covariance, sampling + errors, rtol=1e-8)


def test_nor_is_a_trend_that_half_were_not_followed_for(cohort):
    data = closing_at(cohort, np.where(cohort["x"] > 0, 0.5, 9))
    assert list(analyse(data).trend.table["status"]) == ["sparse"]


@pytest.mark.parametrize("arguments", [RISK, TIME])
def test_few_events_are_counted_as_they_are(cohort, arguments):
    few = analyse(cohort, arguments, horizon=0.02)
    assert "rare_event" in warned_of(few)
    assert (few.curve.table["status"] != "ok").mean() > 0.5


def test_a_first_label_that_does_not_say_censored_is_told(cohort):
    status = pd.Categorical.from_codes(cohort["status"], ["followed", "ill", "not ill"])
    with pytest.warns(dosetrim.DosetrimWarning, match="'followed', counts as censored"):
        fit(cohort.assign(status=status), cause="ill", folds=2)


def test_a_time_in_another_unit_among_the_covariates_is_told(cohort):
    data = cohort.assign(days=365 * cohort["years"])
    said = said_by(lambda: dosetrim.cross_fit(data, "years", "a", folds=2, **RISK))[1]
    assert "'days' nearly determines the outcome 'years'" in said


def test_a_plain_outcome_that_looks_like_follow_up_gets_a_note(cohort):
    def said(data):
        return said_by(lambda: dosetrim.cross_fit(data, "years", "a", ["x"], folds=2))[1]

    assert "looks like a length of follow-up, beside 'status'" in said(cohort)
    assert said(cohort.rename(columns={"status": "marital_status"})) == ""
