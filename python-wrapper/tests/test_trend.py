"""The trend and strata through Python. The engine's own tests check their formulas."""

import pickle

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from conftest import LINEAR, allowing, assert_same, make_frame, said_by

import dosetrim

pytestmark = allowing("checks_warn dropped_rows")


def version_of(path):
    return pa.ipc.open_file(path).schema.metadata[b"dosetrim.format"]


@pytest.mark.parametrize("shape", ["normal", "kernel", "scores"])
def test_it_finds_a_straight_line(shape):
    fitted = dosetrim.cross_fit(make_frame(2000), "y", "a", density_shape=shape)
    row = dosetrim.estimate_trend(fitted).table.iloc[0]
    assert abs(row["estimate"] - 1) < 3 * row["std_error"] < 0.1


def test_it_is_a_result_like_any_other(fitted, tmp_path):
    trend = dosetrim.estimate_trend(fitted, "region", 0.9, "t")
    assert list(trend.table["group"]) == ["east", "north", "west"]
    assert "dose" not in trend.table
    assert_same(trend, dosetrim.estimate_trend(trend, **trend.settings))
    assert_same(trend, pickle.loads(pickle.dumps(trend)))
    dosetrim.write_result(trend, tmp_path / "trend")
    assert version_of(tmp_path / "trend") == b"3"
    stored = dosetrim.read_result(tmp_path / "trend")
    assert_same(trend, stored)
    differences = dosetrim.compare_groups(stored).table["estimate"]
    np.testing.assert_allclose(
        differences, trend.table["estimate"][1:] - trend.table["estimate"][0]
    )
    assert trend.influence().shape == (600, 3)
    assert "one more unit of a" in " ".join(trend.summary().split())
    assert [label.get_text() for label in trend.plot().get_yticklabels()][1] == "north"


def test_its_bounds_are_those_of_a_regression(fitted):
    trend = dosetrim.estimate_trend(fitted)
    own = [np.interp(a, fitted.grid, mu) for a, mu in zip(fitted.treatment, fitted.mu, strict=True)]
    spread = np.mean((fitted.outcome - own) ** 2)
    spread /= np.mean((fitted.treatment - fitted.density_mean) ** 2)
    bounds = dosetrim.confounding_bounds(trend, outcome_share=0.1, dose_share=0.2)
    assert bounds["bias"][0] == pytest.approx(np.sqrt(spread * 0.1 * 0.2 / 0.8), rel=1e-9)


@pytest.mark.parametrize(
    "follow_up",
    [
        dosetrim.compare_doses,
        dosetrim.project_curve,
        dosetrim.covariate_balance,
        dosetrim.covariate_profile,
        lambda trend: dosetrim.confounding_bounds(trend, benchmark=trend.nuisances),
        lambda trend: trend.plot("overlap"),
    ],
)
def test_what_needs_doses_is_refused(fitted, follow_up):
    with pytest.raises(dosetrim.InputError, match="trend has no doses"):
        follow_up(dosetrim.estimate_trend(fitted))


def test_labels_need_an_order(frame, tmp_path):
    codes = np.digitize(frame["a"], [-0.5, 0.7])
    numbered = dosetrim.dose_analysis(frame.assign(a=codes), "y", "a", ["age"], repeats=1)
    ordered = pd.Categorical.from_codes(codes, ["low", "middle", "high"], ordered=True)
    for data in (frame.assign(a=ordered), pa.table(frame.assign(a=ordered))):
        labelled = dosetrim.dose_analysis(data, "y", "a", ["age"], repeats=1)
        assert_same(labelled.trend, numbered.trend, 1e-9)
    dosetrim.write_nuisances(labelled, tmp_path / "n")
    fitted = labelled.nuisances
    own = dosetrim.nuisances(
        ordered, frame["y"], fitted.levels, fitted.mu, fitted.density, treatment_type="discrete"
    )
    for each in (tmp_path / "n", own):
        assert_same(dosetrim.estimate_trend(each, interval="t"), numbered.trend, 1e-9)
    plain = dosetrim.dose_analysis(frame.assign(a=ordered.as_unordered()), "y", "a", ["age"])
    assert plain.trend is None
    with pytest.raises(dosetrim.InputError, match="no order, so it has no trend"):
        dosetrim.estimate_trend(plain.nuisances)


def survey_frame():
    rows = np.arange(600)
    return make_frame(600).assign(stratum=[f"s{k}" for k in rows // 60], psu=rows // 20 % 3)


def test_clusters_count_within_their_stratum(tmp_path):
    design = {"strata": "stratum", "cluster": "psu"}
    analysis = dosetrim.dose_analysis(survey_frame(), "y", "a", ["age"], **design)
    assert "30 clusters, 10 strata" in repr(analysis.trend)
    assert analysis.trend.table["df"][0] <= 20
    dosetrim.write_nuisances(analysis, tmp_path / "n")
    assert version_of(tmp_path / "n") == b"3"
    assert_same(dosetrim.estimate_trend(tmp_path / "n", interval="t"), analysis.trend)


def test_a_cluster_whose_rows_are_dropped_still_counts():
    frame = survey_frame()
    frame.loc[:39, "age"] = np.nan
    design = {"strata": "stratum", "cluster": "psu", "missing": "drop"}
    fitted = dosetrim.cross_fit(frame, "y", "a", ["age"], **design, **LINEAR)
    assert set(fitted.stratum_size) == {3}
    assert "lone" not in said_by(lambda: dosetrim.estimate_trend(fitted, interval="t"))[1]


def test_a_few_units_do_not_give_away_their_doses():
    """The dose's sd given the age is just over 1."""
    for seed in range(4):
        fitted = dosetrim.cross_fit(
            survey_frame(), "y", "a", ["age"], fixed_effects="stratum", seed=seed
        )
        assert 0.9 < np.median(fitted.density_sd) < 1.3


def test_fixed_effects_need_no_newer_file(tmp_path):
    fitted = dosetrim.cross_fit(survey_frame(), "y", "a", ["age"], fixed_effects="stratum")
    dosetrim.write_nuisances(fitted, tmp_path / "n")
    assert version_of(tmp_path / "n") == b"1"
    first, second = (dosetrim.estimate_trend(n, interval="t") for n in (fitted, tmp_path / "n"))
    assert_same(first, second)
