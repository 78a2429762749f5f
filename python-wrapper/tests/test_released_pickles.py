"""What each earlier release pickled opens whole, and serves as a new object would."""

import pickle

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pins
import pytest

import dosetrim

pytestmark = pytest.mark.filterwarnings("ignore::dosetrim.DosetrimWarning")
PARTS = (
    *("treatment", "outcome", "mu", "density", "density_mean", "density_sd", "mu_observed"),
    *("density_observed", "weights", "cluster", "fold", "grid", "levels", "treatment_type"),
    "density_shape",
)


def saved_path(case, name):
    return case["release"] / "saved" / f"{name}.pickle"


SAVED = [
    each
    for each in pins.every("estimates")
    if saved_path(each.values[0], each.values[0]["name"]).exists()
]
assert len(SAVED) >= 2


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
        plt.close(axes.figure)
