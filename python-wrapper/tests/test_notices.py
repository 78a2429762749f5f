"""Warnings as values, and advice that is tested by following it."""

import pickle
import warnings

import numpy as np
import pandas as pd
import polars as pl
import pytest
from conftest import FIXED, LINEAR, assert_same, make_frame

import dosetrim

QUICK = {"repeats": 1, "at": [-0.5, 0.8], "reference": 0, **LINEAR}
COVARIATES = ["age", "smoker", "region"]


def raised_by(work):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return work(), [each.message for each in caught]


def analyse(data, covariates=COVARIATES, **arguments):
    return raised_by(
        lambda: dosetrim.dose_analysis(data, "y", "a", covariates, **QUICK | arguments)
    )[0]


def refusal(work):
    with pytest.raises(dosetrim.InputError) as caught:
        work()
    return str(caught.value)


def test_a_warning_carries_its_code_and_one_kind_can_be_silenced(fitted):
    def estimate():
        return dosetrim.estimate_curve(fitted, [0, 3], bandwidth=0.2, threshold=[1e4, 0.05])

    first, second = raised_by(estimate)[1]
    assert (first.code, second.code, second.level) == ("none_retained", "few_subjects", "warning")
    assert second.figures == {"doses": ["3"], "status": "sparse", "fewest": 20}
    assert pickle.loads(pickle.dumps(second)).code == "few_subjects"

    def silenced():
        warnings.filterwarnings("ignore", r"(?s).*\[few_subjects]")
        estimate()

    assert [each.code for each in raised_by(silenced)[1]] == ["none_retained"]


def test_notices_travel_through_files_pickles_and_pooling(frame, tmp_path):
    def fit(column):
        data = frame.assign(q1=np.arange(300) % 5, q2=np.arange(300) % 7)
        data.loc[:9, column] = -9
        return raised_by(lambda: dosetrim.cross_fit(data, "y", "a", **LINEAR))[0]

    dosetrim.write_nuisances(fit("q1"), tmp_path / "n")
    stored = [dosetrim.read_nuisances(tmp_path / "n"), pickle.loads(pickle.dumps(fit("q2")))]
    curves = raised_by(lambda: [dosetrim.estimate_curve(each, **FIXED) for each in stored])[0]
    dosetrim.write_result(dosetrim.pool_results([*curves, *curves]), tmp_path / "r")
    said = " ".join(dosetrim.read_result(tmp_path / "r").summary().split())
    assert [said.count(f"'{name}' holds -9") for name in ("q1", "q2")] == [1, 1]


def test_dirty_labels_are_named_wherever_they_are(frame, arrays, fitted):
    data = frame.assign(
        a=np.resize(["High", "high ", "Low"], 300),
        region=np.resize(["a", "A", "b", "b"], 300),
        school=[f"k{row // 5}" if row % 7 else "" for row in range(300)],
    )
    notices = analyse(data, cluster="school", at=None, reference=None).notices
    named = notices[notices["code"] == "dirty_labels"]["message"].str.extract(r"spaces: (.*?)\. ")
    assert sorted(named[0]) == ["''", "'A', 'a'", "'High', 'high '"]
    for work in (
        lambda: dosetrim.estimate_curve(fitted, by=["m", "M "] * 300, **FIXED),
        lambda: dosetrim.nuisances(**arrays, cluster=["k1", "K1", "k2", "k3"] * 100),
    ):
        assert "dirty_labels" in [each.code for each in raised_by(work)[1]]


def test_ordered_groups_keep_their_order():
    order = ["low", "mid", "high"]
    data = make_frame(900)
    data["size"] = pd.Categorical(np.resize(order, 900), order)
    data["y"] += data["a"] * data["size"].cat.codes
    by_name = analyse(data, [*COVARIATES, "size"], by="size", at=[0.8]).effect
    assert list(by_name.table["group"]) == order
    assert by_name.table["estimate"].is_monotonic_increasing
    by_label = dosetrim.estimate_effect(by_name, **by_name.settings | {"by": data["size"]})
    assert_same(by_label, by_name)
    assert_same(dosetrim.estimate_effect(by_label, **by_label.settings), by_name)
    pd.testing.assert_frame_equal(*map(dosetrim.confounding_bounds, (by_label, by_name)))
    for labels in (data[["size"]], pl.Series(list(data["size"]), dtype=pl.Enum([*order, "none"]))):
        assert_same(dosetrim.estimate_effect(by_name, **by_name.settings | {"by": labels}), by_name)
    with pytest.warns(dosetrim.DosetrimWarning, match="groups are 'low'.*unknown_groups"):
        dosetrim.estimate_effect(by_name, **by_name.settings, group_order=["High"])
    sets = [data, data.assign(size=data["size"].astype(str))]
    pooled = analyse(sets, [*COVARIATES, "size"], by="size", at=[0.8]).effect
    np.testing.assert_allclose(pooled.table["estimate"], by_name.table["estimate"])
    assert list(pooled.table["group"]) == order
    turned = dosetrim.estimate_effect(by_name, **by_name.settings, group_order=order[::-1])
    np.testing.assert_allclose(turned.table["estimate"][::-1], by_name.table["estimate"])


def test_mices_long_format_is_pooled_and_other_copies_are_named(frame):
    sets = [frame.assign(age=frame["age"] + (np.arange(300) % 9 == k)) for k in range(3)]
    lacking = frame.assign(age=np.nan)
    long = pd.concat(
        each.assign(**{".imp": k, ".id": range(300)}) for k, each in enumerate([lacking, *sets])
    )
    assert_same(analyse(long, "all").effect, analyse(sets).effect)
    assert "fmi" in analyse(long, cluster=".id").effect.table
    stacked = pd.concat(sets).assign(id=np.resize(range(300), 900))
    assert "repeated_rows" in set(analyse(stacked).notices["code"])
    assert "repeated_rows" not in set(analyse(stacked, cluster="id").notices["code"])


def test_a_level_can_be_typed_as_it_is_printed(frame):
    levels = np.array([0, 0.4728, np.log(26)], dtype="float32")
    effect = analyse(frame.assign(a=np.resize(levels, 300)), at=[3.258], reference=0.4728).effect
    assert (effect.table["dose"][0], effect.table["reference"][0]) == (levels[2], levels[1])
    assert dosetrim.compare_doses(effect, 3.258096, 3.258)["dose"][0] == levels[2]
    offered = refusal(lambda: dosetrim.estimate_curve(effect, 3.26)).split("from ")[1]
    assert [float(text) for text in offered.rstrip(".").split(", ")] == list(levels)


def test_a_share_that_is_cut_says_so(arrays):
    effect = dosetrim.estimate_effect(dosetrim.nuisances(**arrays), 0.8, 0, bandwidth=0.3)
    for mu, share, words in [(arrays["mu"], 0, "cut to 0,"), (-arrays["mu"], 0.99, "to 0.99")]:
        other = dosetrim.nuisances(**arrays | {"mu": mu})
        bounds, raised = raised_by(lambda: dosetrim.confounding_bounds(effect, benchmark=other))  # noqa: B023
        assert bounds["outcome_share"][0] == share
        assert raised[0].code == "cut_share"
        assert words in str(raised[0])


def test_a_wrong_guess_is_told_what_works(frame):
    analysis, pooled = analyse(frame), analyse([frame, frame])
    incomplete = frame.assign(age=frame["age"].mask(frame.index < 9))
    guesses = {
        "Did you mean 'a '?": lambda: analyse(frame.rename(columns={"a": "a "})),
        "`covariates`. Add it to them": lambda: analyse(frame.assign(g=1, x=2), ["x"], by="g"),
        "paste them into one": lambda: analyse(frame, by=["region", "smoker"]),
        "list(data.values())": lambda: analyse({1: frame, 2: frame}),
        "data set 2 of 2: Column 'age'": lambda: analyse([frame, incomplete]),
        "same rows without it": lambda: dosetrim.confounding_bounds(
            analysis.effect, benchmark="age"
        ),
        "the analysis itself": lambda: dosetrim.covariate_balance(pooled.effect),
    }
    for words, guess in guesses.items():
        assert words in refusal(guess)
    one = dosetrim.estimate_effect(pooled.nuisances[0], **pooled.effect.settings)
    pd.testing.assert_frame_equal(*map(dosetrim.covariate_balance, (one, analysis.effect)))
