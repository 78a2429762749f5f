"""One call from a data frame to a finding and a report."""

import os
import pickle
import re
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import LINEAR, allowing, assert_same, make_frame
from statsmodels.stats.oneway import anova_oneway
from test_doses import AUTO, NEVER, QUICK, with_doses
from test_doubts import one_line

import dosetrim

pytestmark = allowing("checks_warn")

HOSTILE = "<script>window.ran = 1</script> & $x_{$ é"


@pytest.fixture(scope="module")
def analysis():
    data = make_frame(800).rename(columns={"a": HOSTILE, "age": '"><img src=http://x.invalid>'})
    return dosetrim.dose_analysis(data, "y", HOSTILE, "all", **LINEAR)


def test_it_only_chooses_arguments_and_calls_the_steps():
    data = with_doses("zeros", 800)
    analysis = dosetrim.dose_analysis(data, "y", "a", ["x"], seed=3, **QUICK)
    fitted = dosetrim.cross_fit(data, "y", "a", ["x"], repeats=3, seed=3, **AUTO, **QUICK)
    settings = {"smoother": "spline", "interval": "t", "softness": 0.5, "seed": 3}
    for part in ("effect", "slope", "curve"):
        settings["at"] = getattr(analysis, part).table["dose"]
        steps = getattr(dosetrim, f"estimate_{part}")(fitted, **settings)
        assert_same(getattr(analysis, part), steps, 0)
    assert_same(dosetrim.estimate_curve(analysis, **settings), analysis.curve, 0)


def test_the_finding_quotes_the_table(analysis):
    sentence = r"to (\S+) rather than .*? difference of (\S+) \(95% interval (\S+) to (\S+)\)"
    quoted = np.array(re.findall(sentence, one_line(repr(analysis))), dtype=float)
    table = analysis.effect.table.set_index("dose")[["estimate", "conf_low", "conf_high"]]
    assert len(quoted) == 2
    np.testing.assert_allclose(quoted[:, 1:], table.loc[quoted[:, 0]], atol=0.005)
    assert "(overall p < 0.001)" in one_line(repr(analysis))
    assert "<script>" not in analysis._repr_html_()
    assert "Trimmed slope" in analysis.summary()
    assert len(analysis.plot().axes) == 3


def test_many_troubles_raise_one_warning(frame):
    frame = frame.assign(id=np.arange(300), age=frame["age"].mask(frame.index < 60))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        analysis = dosetrim.dose_analysis(frame, "y", "a", "all", missing="drop", **LINEAR)
    assert len(caught) == 1
    assert "`checks`" in str(caught[0].message)
    checks = analysis.checks.groupby("check")["status"].max()
    assert list(checks[["suspect covariates", "dropped rows"]]) == ["warning"] * 2
    assert {"overlap", "calibration", "balance", "outcome learner", "sparse doses"} < set(
        checks.index
    )
    printed = one_line(repr(analysis))
    assert "Warning on suspect covariates: Column 'id' looks like a row number" in printed
    assert "Warning on dropped rows: Dropped 60 rows" in printed


@pytest.mark.slow
def test_the_finding_says_which_doses_its_test_covers(tmp_path):
    """The dose acts only far from the reference, where no effect can be estimated."""
    random = np.random.default_rng(0)
    x = np.repeat([0.0, 12.0], 1000)
    a = x + random.normal(size=2000)
    data = {"x": x, "a": a, "y": np.maximum(a, 6) + random.normal(size=2000)}
    doses = {"at": [-1, 1, 11, 13], "reference": 0, "bandwidth": 0.5, "level": 0.999}
    analysis = dosetrim.dose_analysis(data, "y", "a", "all", **doses, **LINEAR)
    printed = one_line(repr(analysis))
    assert "reference, 2 can be trusted, between -1 and 1. The overall test covers only" in printed
    assert "On average, mean y rises with increasing a." in printed
    dosetrim.write_report(analysis, tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text("utf-8")
    bounds = page.split("The bounds of the effect")[1].split("</table>")[0]
    assert "Rows that rest on fewer than 5 subjects are left out." in bounds
    assert bounds.split("<tbody>")[1].count("<tr") == 2


def test_a_share_far_above_one_is_noted_and_its_cause_is_warned_of():
    """The fitted density misses a crowd of doses near 1.5."""
    data = make_frame(2000)
    data.loc[:499, "a"] = np.random.default_rng(1).normal(1.5, 0.05, 500)
    settings = {"at": [0, 1.5], "reference": 0.5, "bandwidth": 0.1, "threshold": 0.15}
    analysis = dosetrim.dose_analysis(
        data, "y", "a", "all", density_shape="normal", **settings, **LINEAR
    )
    check = analysis.checks.set_index("check").loc["overlap"]
    assert check["status"] == "note"
    assert analysis.notices.set_index("code")["status"]["miscalibrated"] == "warning"
    assert analysis.effect.table["retained"][1] > 1.2
    assert "above 1.2 at dose 1.5" in check["message"]


def test_rare_levels_share_one_warning(frame):
    frame["a"] = np.r_[7, 8, 9, np.arange(297) % 2]
    analysis = dosetrim.dose_analysis(frame, "y", "a", "all", **LINEAR)
    (message,) = (text for text in analysis.checks["message"] if "so rare" in text)
    assert message.startswith("Levels 7, 8, 9 of 'a'")


@pytest.mark.parametrize(("first", "reference"), [(3, 2), (60, 0)])
def test_a_rare_first_level_gives_way_as_the_reference(frame, first, reference):
    rows = np.arange(300)
    frame["a"] = np.where(rows < first, 0, np.where(rows % 3 == 0, 1, 2))
    analysis = dosetrim.dose_analysis(frame, "y", "a", [])
    assert analysis.effect.settings["reference"] == reference
    assert list(analysis.effect.table["status"][1:]) == ["ok", "ok"]
    assert ("2 comparisons with the reference, 1 can be" in one_line(repr(analysis))) == (
        first == 3
    )
    assert (
        dosetrim.dose_analysis(frame, "y", "a", [], reference=0).effect.table["reference"][0] == 0
    )


def test_the_finding_quotes_the_one_clear_effect():
    random = np.random.default_rng(0)
    a = random.uniform(0, 10, 2000)
    data = {"a": a, "y": 3 * np.maximum(a - 8.5, 0) + random.normal(size=2000)}
    doses = {"at": [1, 2, 3, 6, 9.5], "reference": 5, "bandwidth": 0.3, "level": 0.999}
    printed = one_line(repr(dosetrim.dose_analysis(data, "y", "a", [], **doses)))
    assert "Setting a to 9.5" in printed
    assert "Mean y rises with increasing a between" in printed


def test_the_profile_tells_groups_apart(analysis):
    axes = dosetrim.estimate_effect(analysis.nuisances, by="smoker").plot("profile")
    styles = {line.get_label().strip(): line.get_linestyle() for line in axes.lines}
    assert (styles["0"], styles["1"]) == ("-", "--")


def test_imputed_data_groups_and_ratios(tmp_path):
    data = make_frame(900).assign(w=1 + np.arange(900) % 2, home=np.arange(900) // 3)
    data["y"] = data["y"] > 3
    data["a"] = pd.cut(data["a"], [-9, -0.4, 0.4, 9], labels=["low", "middle", "high"])
    sets = [
        data.assign(age=data["age"] + np.random.default_rng(k).normal(size=900)) for k in (1, 2)
    ]
    arguments = {"weights": "w", "cluster": "home", "by": "smoker", "contrast": "ratio"}
    analysis = dosetrim.dose_analysis(sets, "y", "a", "all", repeats=1, folds=2, **arguments)
    each = [dosetrim.estimate_effect(f, **analysis.effect.settings) for f in analysis.nuisances]
    assert_same(analysis.effect, dosetrim.pool_results(each), 0)
    assert analysis.slope is None
    assert "In group '1', setting a to 'high' rather than 'low' takes" in one_line(repr(analysis))
    dosetrim.write_report(analysis, tmp_path / "report.html")
    assert "Rubin" in (tmp_path / "report.html").read_text("utf-8")


def test_it_survives_a_pickle(analysis, tmp_path):
    again = pickle.loads(pickle.dumps(analysis))
    assert (repr(again), again.summary()) == (repr(analysis), analysis.summary())
    pd.testing.assert_frame_equal(
        dosetrim.covariate_balance(again.effect), dosetrim.covariate_balance(analysis.effect)
    )


def test_bad_input_is_refused_before_any_learner_runs(frame):
    bad = {
        "`covariates` is absent": {},
        "cannot take `trim`": {"covariates": "all", "trim": 0.1},
        "never negative": {"covariates": "all", "contrast": "ratio"},
        "Did you mean 'cluster'": {"covariates": "all", "clusters": "region"},
    }
    for message, arguments in bad.items():
        with pytest.raises(dosetrim.InputError, match=message):
            dosetrim.dose_analysis(frame, "y", "a", **NEVER, **arguments)


def test_nmes_picks_the_log_scale():
    folder = os.environ.get("DOSETRIM_DATA")
    if not folder:
        pytest.skip("the NMES data are absent; set DOSETRIM_DATA")
    data = pd.read_csv(Path(folder, "nmesdata.txt"), sep=None, engine="python")
    data = data.query("packyears > 0 and TOTALEXP > 0")
    data = data.assign(y=np.log(data["TOTALEXP"]), logged=np.log(data["packyears"]))
    covariates = ["LASTAGE", "MALE", "AGESMOKE"]
    raw = dosetrim.dose_analysis(data, "y", "packyears", covariates, missing="drop")
    at, reference = np.log(raw.effect.table["dose"]), np.log(raw.effect.settings["reference"])
    logged = dosetrim.dose_analysis(
        data, "y", "logged", covariates, missing="drop", at=at, reference=reference
    )
    assert raw.nuisances.dose_scale == "log"
    np.testing.assert_allclose(
        raw.effect.table["estimate"], logged.effect.table["estimate"], atol=1e-6
    )


def test_levels_with_no_order_are_tested_together():
    """The first level lies in the middle and is noisy, so no comparison with it is clear."""
    random = np.random.default_rng(0)
    job = np.repeat(["a", "b", "c", "d"], 150)
    noise = random.normal(size=600)
    noise -= pd.Series(noise).groupby(job).transform("mean")
    y = np.repeat([0, -0.2, 0.2, 0], 150) + noise * np.where(job == "a", 4, 1)
    analysis = dosetrim.dose_analysis({"job": job, "y": y}, "y", "job", [])
    assert analysis.effect.global_p_value > 0.5
    welch = anova_oneway(y, job).pvalue
    for each in (analysis, analysis.update(reference="c")):
        (p,) = re.findall(
            r"show an effect of job on mean y \(joint p = (\S+)\)", one_line(repr(each))
        )
        assert welch / 2 < float(p) < 2 * welch


def test_a_steady_difference_between_groups_is_not_missed():
    """The noise is the same in both groups, so their slopes differ by just what was added."""
    half = make_frame(400)
    data = pd.concat([half.assign(g=0), half.assign(g=1, y=half["y"] + 0.2 * half["a"])])
    analysis = dosetrim.dose_analysis(data, "y ~ a | age + g", by="g", **LINEAR)
    p = [dosetrim.compare_groups(part).global_p_value for part in (analysis.trend, analysis.effect)]
    assert p[0] < 0.05 < p[1]
    assert "The trend differs between the groups" in one_line(repr(analysis))
