"""A short, seeded run of the studies behind docs/validation.md."""

import numpy as np
import pytest
from conftest import ROOT, allowing
from scipy.stats import norm

import dosetrim

pytestmark = allowing("excess_retained few_subjects little_weight no_threshold oversmoothed")


@pytest.fixture(autouse=True)
def _study_on_path(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks" / "study")


@pytest.mark.slow
def test_the_papers_simulation():
    """The bounds are three simulation errors around the figures of a long, independent run."""
    import paper

    results = paper.simulate(False, 0.3, 60).set_index(["threshold", "estimator"])
    assert results["rmse"]["fixed", "trimmed"] == pytest.approx(0.048, abs=0.007)
    assert results["rmse"]["fixed", "plugin"] == pytest.approx(0.126, abs=0.003)
    assert results["coverage"]["fixed", "trimmed"] == pytest.approx(0.94, abs=0.045)
    assert results["coverage"]["estimated", "trimmed"] > 0.91 - 0.055
    binary = paper.simulate(True, 0.4, 100).set_index(["threshold", "estimator"])
    assert binary["coverage"]["fixed", "trimmed"] > 0.95 - 0.066


@pytest.mark.slow
def test_the_global_test_and_the_bands():
    import inference

    assert inference.rejections(100, 1000, 0.0, inference.SETTINGS) < 0.05 + 0.066
    assert inference.rejections(20, 1000, 2.0, inference.SETTINGS) == 1
    assert inference.band_coverage(100) > 0.95 - 0.066


def root_mean_square(values):
    return np.sqrt(np.mean(np.square(values)))


@pytest.mark.parametrize("seed", range(2))
def test_the_default_learners(seed):
    """A few samples cannot measure coverage, so this checks what coverage rests on.

    Over eight samples the errors of the outcome, the dose's mean and its sd were at most 0.21, 0.14
    and 0.05. Linear learners give 1.18 and 0.32 for the first two.
    """
    import learners

    design = "interaction"
    data = learners.draw(design, seed)
    curve = dosetrim.dose_response(data, "y", "a")
    fitted, x = curve.nuisances, data[["x1", "x2", "x3", "x4"]].to_numpy()
    mean, sd, _ = learners.dose_law(design, x)
    predicted = [np.interp(a, fitted.grid, mu) for a, mu in zip(data["a"], fitted.mu, strict=True)]
    true_mu = learners.mean_outcome(design, x, fitted.treatment[:, None])[:, 0]
    assert root_mean_square(predicted - true_mu) < 0.3
    assert root_mean_square((fitted.density_mean - mean) / sd) < 0.2
    assert root_mean_square(fitted.density_sd / sd - 1) < 0.1

    table = curve.table.assign(**{name: curve.settings[name] for name in ("bandwidth", "softness")})
    errors = (table["estimate"] - learners.truth(design, data, table)) / table["std_error"]
    assert (errors.abs() < norm.isf(0.001 / 2 / len(table))).all()

    # Intervals must not cover by being wide: they are about those of the true nuisances.
    ideal = dosetrim.nuisances(
        data["a"],
        data["y"],
        fitted.grid,
        learners.mean_outcome(design, x, fitted.grid),
        density_mean=mean,
        density_sd=sd,
    )
    ideal_errors = dosetrim.estimate_curve(ideal, **curve.settings).table["std_error"]
    assert 2 / 3 < (table["std_error"] / ideal_errors).median() < 3 / 2
