"""What each earlier release pickled opens whole, and serves as a new object would."""

import pickle

import numpy as np
import pandas as pd
import pins
import pytest

import dosetrim

pytestmark = pytest.mark.filterwarnings("ignore::dosetrim.DosetrimWarning")
PARTS = (
    *("treatment", "outcome", "mu", "density", "density_mean", "density_sd", "mu_observed"),
    *("density_observed", "weights", "cluster", "fold", "grid", "levels", "treatment_type"),
    *("density_shape", "dose_scale", "zero_probability", "mu_zero", "missing_probability"),
)


def saved_path(case, name):
    return case["release"] / "saved" / f"{name}.pickle"


def saved(kind):
    cases = pins.every(kind)
    return [each for each in cases if saved_path(each.values[0], each.values[0]["name"]).exists()]


SAVED, ANALYSES = saved("estimates"), saved("analyses")
RESULT_FILES = [each for each in SAVED if "target" in each.values[0]]
assert len(SAVED) >= 4
assert len(RESULT_FILES) >= 2
assert ANALYSES


@pytest.fixture(params=SAVED)
def case(request):
    return request.param


@pytest.fixture
def result(case):
    return pickle.loads(saved_path(case, case["name"]).read_bytes())


def assert_whole(fitted, case):
    recorded = dosetrim.read_nuisances(pins.nuisance_path(case))
    assert isinstance(fitted, dosetrim.Nuisances)
    assert len(fitted) == len(recorded)
    for name in PARTS:
        np.testing.assert_array_equal(getattr(fitted, name), getattr(recorded, name), name)
    pd.testing.assert_frame_equal(fitted.covariates, recorded.covariates, check_exact=True)


def test_nuisances_are_whole_and_estimate_again(case, tmp_path):
    fitted = pickle.loads(saved_path(case, case["nuisances"]).read_bytes())
    assert_whole(fitted, case)
    pins.assert_shows(repr(fitted), [len(fitted)])
    pins.assert_result(pins.estimate(case, fitted, case["settings"]), case)
    dosetrim.write_nuisances(fitted, tmp_path / "nuisances.arrow")
    assert_whole(dosetrim.read_nuisances(tmp_path / "nuisances.arrow"), case)


def test_a_result_is_whole_and_serves_every_follow_up(case, result):
    for each in (result, pickle.loads(pickle.dumps(result))):
        pins.assert_result(each, case)
        assert_whole(each.nuisances, case)
        pins.assert_follow_ups(each, case)


def test_a_results_settings_repeat_it(case, result):
    again = pins.estimate(case, result.nuisances, result.settings)
    pins.assert_result(again, {**case, "tuning": {}})


def test_a_result_prints_and_is_written(case, result, tmp_path):
    dosetrim.write_result(result, tmp_path / "result.arrow")
    stored = dosetrim.read_result(tmp_path / "result.arrow")
    pins.assert_result(stored, case)
    pins.assert_contrasts(stored, case)
    for text in (repr(result), result._repr_html_(), result.summary(), stored.summary()):
        pins.assert_shows(text, case["table"]["estimate"] + case["table"]["std_error"])
    # Only a result with its nuisances can say how well the learners did.
    assert len(result.summary()) > len(stored.summary())


def test_a_result_plots(case, result):
    for kind in ("curve", "overlap", "profile", *(["tuning"] if case["tuning"] else [])):
        axes = result.plot(kind)
        axes.figure.canvas.draw()
        assert axes.has_data(), kind


@pytest.mark.parametrize("written", RESULT_FILES)
def test_a_result_file_is_whole(written):
    stored = dosetrim.read_result(saved_path(written, written["name"]).with_suffix(".arrow"))
    pins.assert_result(stored, written)
    pins.assert_contrasts(stored, written)


@pytest.mark.parametrize("kept", ANALYSES)
def test_an_analysis_is_whole_and_serves_as_it_did(kept, tmp_path):
    analysis = pickle.loads(saved_path(kept, kept["name"]).read_bytes())
    pins.assert_analysis(analysis, kept)
    assert_whole(analysis.nuisances, kept)
    effect = kept | kept["parts"]["effect"]
    again = dosetrim.estimate_effect(analysis, **analysis.effect.settings)
    pins.assert_result(again, effect | {"tuning": {}})
    pd.testing.assert_frame_equal(
        dosetrim.confounding_bounds(analysis.effect), dosetrim.confounding_bounds(again)
    )
    assert analysis.effect.nonlinear_p_value is None
    assert "overlap" in set(analysis.checks["check"])
    assert "Setting amount to" in repr(analysis)
    pins.assert_shows(analysis.summary(), effect["table"]["estimate"])
    assert len(analysis.plot().axes) == 3
    dosetrim.write_report(analysis, tmp_path / "report.html")
    assert (tmp_path / "report.html").read_text("utf-8").count("<img") == 7


@pytest.mark.parametrize("kept", ANALYSES)
def test_an_analysis_keeps_its_method_through_an_update(kept):
    analysis = pickle.loads(saved_path(kept, kept["name"]).read_bytes())
    updated = analysis.update(level=0.8, labels={"amount": "the amount"})
    assert "Setting the amount to" in " ".join(repr(updated).split())
    for part in ("effect", "curve", "slope"):
        np.testing.assert_allclose(updated.coef(part), analysis.coef(part), atol=1e-9)
    np.testing.assert_allclose(updated.confint(), analysis.confint(0.8), atol=1e-9)
