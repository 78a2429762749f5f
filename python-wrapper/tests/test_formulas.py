"""A formula or a subset gives what the same columns and rows would, made by pandas."""

import numpy as np
import pandas as pd
import pytest
from conftest import FIXED, LINEAR, allowing, make_frame

import dosetrim

pytestmark = allowing("checks_warn dropped_rows")


def fit(*given, **named):
    return dosetrim.cross_fit(*given, **LINEAR, **named)


def assert_same_fit(first, second):
    for part in ("outcome", "treatment", "mu", "density_mean"):
        np.testing.assert_allclose(getattr(first, part), getattr(second, part), atol=1e-9)


@pytest.mark.parametrize(
    "formula",
    [
        "y ~ a | `my age` + region",
        "y~a|. - smoker",
        "y ~ a | (. + smoker) - (smoker - region)",
        "y ~ a | 1 + `my age` + smoker + region - smoker",
    ],
)
def test_a_formula_names_the_same_columns_as_text_does(frame, formula):
    frame = frame.rename(columns={"age": "my age"})
    named = fit(frame, "y", "a", ["my age", "region"])
    assert_same_fit(fit(frame, formula), named)
    assert_same_fit(fit(formula, data=frame), named)


def test_terms_are_computed(frame):
    frame = frame.assign(y=np.exp(frame["y"]), ward=np.arange(300) % 3)
    made = frame.assign(
        y=np.log(frame["y"]), old=(frame["age"] > 50) * 1.0, ward=frame["ward"].map("w{}".format)
    )
    assert_same_fit(
        fit(frame, "np.log(y) ~ a | I(age > 50) + factor(ward)"),
        fit(made, "y", "a", ["old", "ward"]),
    )


def test_the_columns_of_a_computed_outcome_are_no_covariates(frame):
    fitted = fit(frame.assign(y=np.exp(frame["y"])), "log(y) ~ a | .")
    assert_same_fit(fitted, fit(frame, "y", "a"))


def test_a_formula_gives_the_events_and_the_fixed_effects(frame):
    frame = frame.assign(unit=np.arange(300) // 5)
    assert_same_fit(
        fit(frame, "y ~ a | age | unit"), fit(frame, "y", "a", ["age"], fixed_effects="unit")
    )
    timed = frame.assign(y=np.exp(frame["y"] / 3), status=1 + (np.arange(300) % 4 > 0))
    quick = {"horizon": 2, "folds": 2}
    assert_same_fit(
        dosetrim.cross_fit(timed, "Surv(y, status) ~ a | age", **quick),
        dosetrim.cross_fit(
            timed.assign(died=timed["status"] == 2), "y", "a", ["age"], event="died", **quick
        ),
    )


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("y ~ a + smoker | age", "one dose before its bar"),
        ("y ~ a - smoker | age", "one dose before its bar"),
        ("y ~ a | . - factor(smoker)", "never added"),
        ("y ~ a | age * region", "learners find curves and interactions"),
        ("y ~ a | poly(age, 2)", "learners find curves and interactions"),
        ("y ~ a | . - ages", "'ages'"),
        ("y ~ log(a) | age", r"log\(a\) has no value in \d+ of the rows"),
        ("y ~ a | print(age)", "only arithmetic, comparisons and log"),
        ("y ~ a | I(age.__class__)", "has no column 'age.__class__'"),
        ("Surv(age, y, smoker) ~ a | 1", "does not offer delayed entry"),
    ],
)
def test_a_formula_that_cannot_be_used_says_why(frame, formula, message):
    with pytest.raises(dosetrim.InputError, match=message):
        fit(frame, formula)


def test_a_subset_is_its_rows_alone(frame):
    frame.loc[:9, "smoker"] = np.nan
    chosen = (frame["smoker"] == 0) & frame["region"].isin(["east", "west"]) | (frame["age"] > 60)
    alone = fit(frame[chosen], "y ~ a | age")
    rule = "smoker != 1 & region in ['east', 'west'] | age > 60"
    assert_same_fit(fit(frame, "y ~ a | age", subset=rule), alone)
    assert_same_fit(fit(frame, "y ~ a | age", subset=chosen), alone)
    assert_same_fit(fit(frame, "y ~ a | age", subset=chosen[::-1]), alone)
    as_in_r = rule.replace("in ['east', 'west']", "%in% c('east', 'west')")
    assert_same_fit(fit(frame, "y ~ a | age", subset=as_in_r), alone)
    with pytest.raises(dosetrim.InputError, match="another index"):
        fit(frame, "y ~ a | age", subset=chosen.set_axis(frame.index + 1))


def test_rows_that_may_or_may_not_be_in_a_subset_are_dropped_as_incomplete(frame):
    frame.loc[:39, "smoker"] = np.nan
    analysis = dosetrim.dose_analysis(frame, "y ~ a | age", subset="smoker == 1", **LINEAR)
    message = analysis.notices.set_index("code")["message"]["dropped_rows"]
    assert "Dropped 40 rows with missing values, in 'subset smoker == 1'" in message


def test_a_ratio_of_logs_is_warned_of(frame):
    def codes(formula, contrast):
        data = frame.assign(y=np.exp(9 + frame["y"] / 9))
        analysis = dosetrim.dose_analysis(data, formula, contrast=contrast, repeats=1, **LINEAR)
        return set(analysis.notices["code"])

    assert "ratio_of_logs" in codes("log(y) ~ a | age", "ratio")
    assert "ratio_of_logs" not in codes("log(y) ~ a | age", "difference") | codes(
        "y ~ a | age", "ratio"
    )


def test_an_error_in_a_subset_gives_the_users_own_row(frame):
    frame.loc[[3, 250], "a"] = np.inf
    with pytest.raises(dosetrim.InputError, match="row 250"):
        fit(frame, "y ~ a | age", subset=frame.index >= 100)


def test_clusters_outside_a_subset_still_count_in_their_strata():
    """Each adds a total of zero to its stratum, as in the survey package's domains."""
    frame = make_frame(600).assign(home=np.arange(600) // 6, area=np.arange(600) // 120)
    chosen = frame["home"] % 3 > 0
    design = {"cluster": "home", "strata": "area"}
    curve = dosetrim.estimate_curve(fit(frame, "y ~ a | age", subset=chosen, **design), **FIXED)
    influence = pd.DataFrame(curve.influence(), index=frame.index[chosen])
    totals = (
        influence.reindex(frame.index, fill_value=0).groupby([frame["area"], frame["home"]]).sum()
    )
    variance = 20 * totals.groupby("area").var().sum()
    np.testing.assert_allclose(curve.table["std_error"], np.sqrt(variance) / chosen.sum())
