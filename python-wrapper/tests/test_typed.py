"""What the user typed is what is analysed: terms, advice, statuses, labels and codes."""

import re

import numpy as np
import pandas as pd
import polars as pl
import pytest
from conftest import make_frame
from test_formulas import assert_same_fit, fit

import dosetrim

pytestmark = pytest.mark.filterwarnings("ignore::dosetrim.DosetrimWarning")


def refusal(work, *given, **named):
    with pytest.raises(dosetrim.InputError) as caught:
        work(*given, **named)
    return str(caught.value)


def analyse(*given, **named):
    return dosetrim.dose_analysis(*given, repeats=1, **named)


def assert_trend_is(analysis, truth):
    row = analysis.trend.table.iloc[0]
    assert row["status"] == "ok"
    assert abs(row["estimate"] - truth) < 3 * row["std_error"]


def adjusted_for(fitted):
    return fitted._header["adjusted_for"]


def warned(analysis):
    return set(analysis.notices.query("status == 'warning'")["code"])


@pytest.mark.parametrize(
    ("term", "reason"),
    [
        ("offset(log(age))", "Do not adjust for the length"),
        ("lag(age)", "which row comes before"),
        ("plm::lead(age, 2)", "which row comes before"),
        ("I(age - np.diff(age))", "which row comes before"),
        ("l(age, 1)", "which row comes before"),
        ("tt(age)", "fixed at the start"),
        ("frailty(region)", "no random effects"),
        ("cr(age, df=4)", "learners find curves"),
        ("age:smoker", "learners find curves"),
        ("region^smoker", "Among the fixed effects"),
        ("region[age]", "no slope for each unit"),
        ("sw(age, smoker)", "one model"),
        ("EntityEffects", "after a second bar"),
        ("strata(region, na.group = TRUE)", "only columns"),
        ("I(a^2)", "made of the dose"),
    ],
)
def test_a_term_of_another_package_is_refused_by_name(frame, term, reason):
    assert re.search(
        f"The term {re.escape(term)} cannot.*{reason}", refusal(fit, frame, f"y ~ a | {term}")
    )


@pytest.mark.parametrize(
    ("right", "covariates"),
    [
        ("age - smoker + smoker", ["age", "smoker"]),
        ("smoker + age - smoker", ["age"]),
        (". - smoker + smoker", ["age", "smoker", "region"]),
        ("-smoker + .", ["age", "smoker", "region"]),
        (". - (age + smoker) + age", ["age", "region"]),
        ("age - (smoker - region)", ["age"]),
        ("log( age ) + region - log(age)", ["region"]),
    ],
)
def test_plus_and_minus_are_read_from_left_to_right(frame, right, covariates):
    assert adjusted_for(fit(frame, f"y ~ a | {right}")) == covariates


def test_cluster_and_strata_are_read_as_coxph_reads_them(frame):
    frame = frame.assign(site=np.arange(300) // 6, ward=np.arange(300) % 3)
    typed = fit(frame, "y ~ a | age + strata(ward, smoker) + cluster(site)")
    assert_same_fit(
        typed, fit(frame, "y ~ a | age + C(ward, Sum) + as.factor(smoker)", cluster="site")
    )
    assert adjusted_for(typed) == ["age", "ward", "smoker"]
    np.testing.assert_array_equal(typed.cluster, frame["site"])
    assert "Leave out `cluster`" in refusal(fit, frame, "y ~ a | cluster(site)", cluster="ward")


def test_crossed_fixed_effects_have_a_level_for_each_pair():
    random = np.random.default_rng(2)
    row = np.arange(640)
    data = pd.DataFrame({"state": row // 64, "county": row // 8, "year": 2000 + row % 8})
    shock = random.normal(size=(10, 8))[data["state"], row % 8]
    data["a"] = shock + random.normal(size=640)
    data["y"] = data["a"] + 2 * shock + random.normal(size=640)
    data["cell"] = data["state"] * 10_000 + data["year"]
    crossed = analyse(data, "y ~ a | 1 | county + state^year")
    assert_trend_is(crossed, 1)
    pasted = analyse(data, "y ~ a | 1 | county + cell")
    named = analyse(
        data.set_index(["county", "year"]), "y", "a", [], fixed_effects=["county", "state^year"]
    )
    for other in (pasted, named):
        pd.testing.assert_frame_equal(crossed.trend.table, other.trend.table, rtol=1e-6)
    assert "infinite" in refusal(analyse, data, "y ~ a | 1 | county + I(state^year)")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("y ~ a + age + region", {"covariates": ["age", "region"]}),
        ("y ~ a + . - smoker - site", {"covariates": ["age", "region"]}),
        ("y ~ a + age + cluster(site)", {"covariates": ["age"], "cluster": "site"}),
    ],
)
def test_a_suggested_formula_asks_the_same_question(frame, typed, meant):
    frame = frame.assign(site=np.arange(300) // 6)
    suggested = refusal(fit, frame, typed).split("If a is the dose, type: ")[1]
    assert_same_fit(fit(frame, suggested), fit(frame, "y", "a", **meant))


@pytest.mark.parametrize(
    "typed",
    [
        "y ~ a",
        "y ~ .",
        "y ~ a + I(a^2) + age",
        "y ~ a + ages",
        "y ~ a * smoker + age",
        "y ~ cr(a, df=4) + age",
        "y ~ a + age + offset(log(age))",
        "y ~ a + age + (1 | region)",
        "y ~ a + smoker | age + region",
        "y ~ age | region | a ~ smoker",
    ],
)
def test_no_formula_is_suggested_where_the_question_is_in_doubt(frame, typed):
    assert "type:" not in refusal(fit, frame, typed).lower()


def test_the_advice_on_an_ordered_outcome_gives_the_risk_of_the_higher_grades(frame):
    data = frame.assign(**{"my grade": pd.qcut(frame["y"], 3, ["mild", 'so "so"', "bad"])})
    outcome = refusal(fit, data, "`my grade` ~ a | age").split("in a formula as: ")[1]
    higher = data.assign(y=data["my grade"] != "mild")
    quick = {"folds": 2, "density_shape": "normal"}
    assert_same_fit(
        dosetrim.cross_fit(data, f"{outcome} ~ a | age", **quick),
        dosetrim.cross_fit(higher, "y ~ a | age", **quick),
    )


@pytest.fixture(scope="module")
def cohort():
    random = np.random.default_rng(1)
    x = random.normal(size=400)
    a = 0.5 * x + random.normal(size=400)
    times = np.c_[random.uniform(1, 9, 400), random.exponential([6, 20], (400, 2))]
    return pd.DataFrame({"x": x, "a": a, "years": times.min(1), "ending": times.argmin(1)})


def followed(cohort, codes, name="status", kind=np.array, surv=False, **named):
    """The outcomes where the censored, and each of two kinds of event, are coded in some way."""
    data = cohort.assign(**{name: kind(np.array(codes)[cohort["ending"]])})
    formula = f"Surv(years, {name}) ~ a | x" if surv else "years ~ a | x"
    named |= {} if surv else {"event": name}
    return dosetrim.cross_fit(data, formula, horizon=4, folds=2, **named).known_outcome


def in_order(*labels):
    return lambda values: pd.Categorical(values, labels)


@pytest.mark.parametrize(
    ("codes", "how"),
    [
        (["Survived", "Expired", "Expired"], {}),
        (["no relapse", "relapse", "relapse"], {}),
        (["no", "Yes", "Yes"], {}),
        (["Living", "Died of Disease", "Died of Other Causes"], {"measure": "time"}),
        (["NED", "Dead of disease", "Dead of disease"], {"censored": "NED"}),
        (["employed", "not employed", "not employed"], {"kind": pd.Categorical, "surv": True}),
        (["censored", "died", "withdrew"], {"kind": pd.Categorical, "measure": "time"}),
        (["well", "ill", "ill"], {"kind": in_order("well", "ill")}),
        (["Alive", "Dead", "Dead"], {"kind": in_order("Dead", "Alive"), "censored": "Alive"}),
        ([1, 2, 2], {"surv": True}),
        ([2, 1, 1], {"surv": True, "censored": 2}),
        ([1, 0, 0], {"name": "OS_CNSR", "censored": 1}),
        ([0, 1, 1], {"name": "cens", "censored": 0}),
        ([0, 1, 1], {"name": "uncensored"}),
        ([0, 1, 1], {"name": "census_death"}),
    ],
)
def test_each_coding_of_a_status_gives_the_same_outcomes(cohort, codes, how):
    right = followed(cohort, [0, 1, 1], measure=how.get("measure"))
    np.testing.assert_array_equal(followed(cohort, codes, **how), right)


@pytest.mark.parametrize(
    ("codes", "how"),
    [
        (["Healthy", "Disease", "Disease"], {}),
        (["NED", "Dead of disease", "Dead of disease"], {}),
        (["Living", "Died of Disease", "Died of Disease"], {"kind": pd.Categorical}),
        (["No MI", "MI", "MI"], {"kind": pd.Categorical, "surv": True}),
        (["Not infected", "Infected", "Infected"], {"kind": pd.Categorical}),
        (["censored", "cancer", "cancer"], {"kind": pd.Categorical}),
        (["in hospital", "alive", "dead"], {"measure": "time"}),
        (["censored", "dead", "lost to follow-up"], {"measure": "time"}),
        ([1, 2, 2], {}),
        ([2, 1, 3], {"surv": True, "measure": "time"}),
        *(([1, 0, 0], {"name": name}) for name in ("censored", "was_censored", "OS_CNSR", "alive")),
        (["yes", "no", "no"], {"name": "rightCensored"}),
        ([1, 0, 2], {"name": "CNSR", "surv": True, "measure": "time"}),
    ],
)
def test_a_status_that_is_not_plain_is_refused_with_its_labels(cohort, codes, how):
    message = refusal(followed, cohort, codes, **how)
    assert "Give `censored`" in message
    assert all(str(code) in message for code in codes)
    right = followed(cohort, [0, 1, 1], measure=how.get("measure"))
    np.testing.assert_array_equal(followed(cohort, codes, censored=codes[0], **how), right)


def test_several_values_can_mean_censored_and_a_rule_needs_no_argument(cohort):
    right = followed(cohort, [0, 1, 0])
    np.testing.assert_array_equal(followed(cohort, [1, 0, 2], "CNSR", censored=[1, 2]), right)
    data = cohort.assign(CNSR=np.array([1, 0, 2])[cohort["ending"]])
    analysis = analyse(data, "Surv(years, CNSR == 0) ~ a | x", horizon=4)
    np.testing.assert_array_equal(analysis.nuisances.known_outcome, right)
    assert "event_coding" not in set(analysis.notices["code"])
    assert "risk of the event by 4 years" in repr(analysis)
    assert "holds only 0, 1, 2" in refusal(followed, cohort, [1, 0, 2], censored=3)
    nobody = followed(cohort, ["a", "b", "b"], censored="none", cause="b")
    assert not np.isnan(nobody).any()


def test_a_subset_does_not_change_how_surv_reads_a_status(cohort):
    data = cohort.assign(status=1 + (cohort["ending"] > 0))
    named = {"horizon": 4, "folds": 2, "subset": "status == 1"}
    assert "no events" in refusal(dosetrim.cross_fit, data, "Surv(years, status) ~ a | x", **named)


@pytest.mark.parametrize(
    ("labels", "modelled", "sign"),
    [(["no", "YES"], "YES", 1), (["false", "True"], "True", 1), (["yes", "no"], "yes", -1)],
)
def test_yes_counts_as_one_in_any_case_and_is_named(frame, labels, modelled, sign):
    high = (frame["y"] > frame["y"].median()).to_numpy()
    analysis = analyse(frame.assign(y=np.array(labels)[1 * high]), "y ~ a | age")
    assert np.sign(analysis.trend.table["estimate"][0]) == sign
    assert f"Change in risk of y being '{modelled}'" in repr(analysis)
    for part in (analysis.effect, analysis.curve, analysis.slope):
        assert f"being '{modelled}'" in " ".join(part.plot().get_ylabel().split())


@pytest.fixture(scope="module")
def answers():
    random = np.random.default_rng(0)
    x = random.normal(size=1500)
    a = x + random.normal(size=1500)
    y = 1.0 * (random.random(1500) < 0.5 - 0.05 * a)
    return pd.DataFrame({"x": x, "a": a, "y": y}), random.random(1500) < 0.05 + 0.01 * a


@pytest.mark.parametrize(("shift", "code"), [(0, 9), (1, 7), (1, 8), (0, -1), (0, 99)])
def test_a_code_in_the_outcome_leaves_no_row_ok_until_it_is_missing(answers, shift, code):
    data, refused = answers
    coded = data.assign(y=(data["y"] + shift).mask(refused, code))
    analysis = analyse(coded, "y ~ a | x")
    assert warned(analysis) == {"missing_codes"}
    for part in ("effect", "curve", "slope", "trend"):
        assert set(analysis.to_frame(part)["status"]) == {"miscoded"}
    assert_trend_is(
        analyse(coded.replace({"y": {code: np.nan}}), "y ~ a | x", missing="drop"), -0.05
    )
    real = analyse(coded.replace({"y": {code: code + 0.001}}), "y ~ a | x")
    assert "missing_codes" not in warned(real)


def test_a_term_does_not_hide_a_code(answers):
    data, refused = answers
    income = np.exp(9 + data["a"] / 2).round()
    for code, formula in ((999_999, "y ~ log(income) | x"), (-2, "I(income / 10) ~ a | x")):
        coded = data.assign(income=income.mask(refused, code))
        assert analyse(coded, formula).trend.table["status"][0] == "miscoded"
        assert "missing_codes" not in warned(analyse(coded, formula, subset=~refused))


def test_one_wild_outcome_is_named(answers):
    data, _ = answers
    first = data.index == 0
    coded = analyse(data.assign(y=data["y"].mask(first, 999)), "y ~ a | x")
    assert coded.trend.table["status"][0] == "miscoded"
    assert "wild_outcome" in warned(analyse(data.assign(y=data["y"].mask(first, 40)), "y ~ a | x"))


def test_a_code_spoils_the_rows_in_a_dose_but_not_in_a_covariate(answers):
    data, refused = answers
    high = 1.0 * (data["a"] > 0)
    for coded in (high.mask(refused, 9), high.map({0: "No", 1: "Yes"}).mask(refused, "Don't know")):
        assert "ok" not in set(analyse(data.assign(a=coded), "y ~ a | x").effect.table["status"])
    covariate = analyse(data.assign(z=np.where(refused, 9, data.index % 2)), "y ~ a | x + z")
    assert warned(covariate) == {"missing_codes"}
    assert_trend_is(covariate, -0.05)


def test_a_code_beside_a_short_scale_is_found_and_real_levels_are_not(answers):
    data, refused = answers
    scale = pd.qcut(data["a"], 5, labels=False) + 1
    assert "missing_codes" in warned(analyse(data.assign(a=scale.mask(refused, 7)), "y ~ a | x"))
    count = np.repeat([0, 1, 2, 3, 4, 5, 7], [700, 450, 230, 90, 22, 7, 1])
    assert "missing_codes" not in warned(analyse(data.assign(a=count), "y ~ a | x"))
    for levels in ([-1, 0, 1], [1, 2, 8]):
        dose = pd.qcut(data["a"], 3, levels).astype(float)
        assert "missing_codes" not in warned(analyse(data.assign(a=dose), "y ~ a | x"))


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("smoker != '1'", "holds numbers, but is compared with the text '1'"),
        ("region != 1", "holds text, but is compared with the number 1"),
        ("'West' != region", "no such label. Did you mean 'west'"),
        ("region %in% c('east', 'wets')", "compared with 'wets'"),
    ],
)
def test_a_subset_that_can_match_nothing_is_refused(frame, rule, message):
    assert message in refusal(fit, frame, "y ~ a | age", subset=rule)


@pytest.mark.parametrize("rule", ["!(region %in% c('east'))", "!region %in% 'east'"])
def test_a_missing_value_is_in_no_list(rule):
    frame = make_frame()
    frame.loc[:49, "region"] = None
    assert len(fit(frame, "y ~ a | age", subset=rule)) == (frame["region"] != "east").sum()


def test_an_unordered_dictionary_gives_no_order_to_a_status(cohort):
    data = pl.from_pandas(cohort).with_columns(
        status=pl.when(pl.col("ending") > 0).then(pl.lit("Disease")).otherwise(pl.lit("Healthy"))
    )
    table = data.cast({"status": pl.Categorical})
    for each in (table, table.to_arrow()):
        message = refusal(dosetrim.cross_fit, each, "Surv(years, status) ~ a | x", horizon=4)
        assert "none of them plainly means censored" in message
