"""The draws of benchmarks/designs.py follow the laws that it gives as the truth."""

import runpy

import numpy as np
import pytest
from conftest import ROOT
from scipy import stats

DESIGNS = runpy.run_path(str(ROOT / "benchmarks" / "designs.py"))["DESIGNS"]


@pytest.mark.parametrize("name", DESIGNS)
def test_the_density_is_the_slope_of_the_quantiles_that_draw_the_dose(name):
    design = DESIGNS[name]
    x = design.covariates(50, np.random.default_rng(0))
    low, middle, high = (
        design.dose_law(x).ppf(np.linspace(0.1, 0.9, 9) + d) for d in (-1e-5, 0, 1e-5)
    )
    spread = low != 0
    slope = 2e-5 / (high - low)[spread]
    np.testing.assert_allclose(design.density(x, middle)[spread], slope, rtol=1e-5)


@pytest.mark.parametrize("name", DESIGNS)
def test_outcomes_scatter_around_the_true_mean(name):
    design = DESIGNS[name]
    x, dose, y = np.hsplit(design.draw(5000, 0).to_numpy(), [-2, -1])
    mean = design.mean_outcome(x, dose)
    sd = np.sqrt(mean * (1 - mean)) if design.binary else design.outcome_sd(x)[:, None]
    assert abs(np.sum(y - mean)) < 4 * np.sqrt(np.sum(sd**2))
    assert np.mean((y - mean) ** 2) == pytest.approx(np.mean(sd**2), rel=0.1)
    assert design.mean_outcome(x, np.array([0.2, 0.4])).shape == (5000, 2)


def test_colangelo_and_lees_covariates_are_correlated_with_their_neighbours_only():
    x = DESIGNS["colangelo-lee"].covariates(20_000, np.random.default_rng(0))
    np.testing.assert_allclose(np.cov(x[:, :3].T)[0], [1, 0.5, 0], atol=0.04)
    assert stats.kstest(x[:, -1], "norm").pvalue > 0.001
