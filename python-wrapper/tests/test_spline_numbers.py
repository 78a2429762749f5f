"""The spline against a plain second implementation, and against numerical derivatives."""

import numpy as np
import plain_spline
import pytest
from conftest import allowing
from plain_spline import PlainSpline
from scipy.special import expit
from scipy.stats import norm

import dosetrim

pytestmark = allowing("")

SETTINGS = {"smoother": "spline", "interval": "t", "softness": plain_spline.SOFTNESS}
SETTINGS |= {"threshold": plain_spline.THRESHOLD}
DOSES = [3.6, 4, 5, 6.5]


def make_parts(kind, rows=600):
    random = np.random.default_rng(len(kind))
    x = random.normal(size=rows)
    mean, sd = 5 + 0.6 * x, random.uniform(0.9, 1.3, rows)
    a = random.normal(mean, sd)
    if kind == "heaped":
        a = np.where(random.random(rows) < 0.4, a.round(), (4 * a).round() / 4)
    if kind == "long tail":
        a = 3 + np.exp((a - 4.5) / 2)
    grid = np.linspace(0.1, a.max() + 1, 33)
    parts = {"treatment": a, "outcome": 9 + x + np.sin(a) + random.normal(size=rows), "grid": grid}
    parts |= {"mu": 9 + 0.9 * x[:, None] + 0.1 * grid, "density_mean": mean, "density_sd": sd}
    if kind == "survey":
        parts |= {"weights": random.uniform(1, 5, rows), "cluster": random.integers(0, 90, rows)}
    if kind == "tabulated":
        table = norm.pdf(grid, parts.pop("density_mean")[:, None], parts.pop("density_sd")[:, None])
        parts["density"] = table + 1e-4
    if kind == "zeros and missing outcomes":
        parts |= {"zero_probability": expit(-1 - x), "mu_zero": 9 + x}
        parts["missing_probability"] = random.uniform(0, 0.4, rows)
        a[random.random(rows) < parts["zero_probability"]] = 0
        parts["outcome"][random.random(rows) < parts["missing_probability"]] = np.nan
    return parts


def estimated(parts, target, at, **more):
    zero = {"zero_threshold": plain_spline.ZERO_THRESHOLD} if "mu_zero" in parts else {}
    estimate = getattr(dosetrim, f"estimate_{target}")
    return estimate(dosetrim.nuisances(**parts), at, **SETTINGS, **zero, **more)


def assert_close(found, expected):
    np.testing.assert_allclose(found, expected, rtol=1e-8, atol=1e-10)


KINDS = ["heaped", "zeros and missing outcomes"]
KINDS += [
    pytest.param(kind, marks=pytest.mark.slow)
    for kind in ("plain", "long tail", "survey", "tabulated")
]


@pytest.mark.parametrize("target", ["curve", "effect", "slope"])
@pytest.mark.parametrize("kind", KINDS)
def test_it_equals_the_plain_implementation(kind, target):
    parts = make_parts(kind)
    zeros = "mu_zero" in parts
    at = [0, *DOSES] if zeros and target == "curve" else DOSES
    reference = {"reference": 0 if zeros else 4.5} if target == "effect" else {}
    result, plain = (
        estimated(parts, target, at, **reference),
        PlainSpline(parts, target, **reference),
    )
    weights, errors = plain.rows(at)
    influence = plain.values @ weights.T
    sampling = plain.sampling_covariance(influence)
    assert_close(result.settings["bandwidth"], plain.bandwidth * plain.levels.sd)
    assert_close(result.table["estimate"], weights @ plain.entries)
    assert_close(result.covariance, sampling + errors)
    assert_close(result.influence(), influence)
    growth = (1 + np.diag(errors) / np.diag(sampling)) ** 2
    assert_close(result.table["df"], plain.df(influence) * growth)
    if target == "effect":
        assert_close([result.global_p_value, result.nonlinear_p_value], plain.p_values())


def test_a_ratio_is_that_of_the_two_smoothed_means():
    parts = make_parts("heaped")
    plain = PlainSpline(parts, "effect", 4.5)
    weights = plain.reach([*DOSES, 4.5])[0]
    base = weights[:-1] @ plain.base[0] + weights[-1] @ plain.entries
    at_dose = weights[:-1] @ (plain.base[0] + plain.entries)
    table = estimated(parts, "effect", DOSES, reference=4.5, contrast="ratio").table
    assert_close(table[["mean_at_dose", "mean_at_reference"]].T, [at_dose, base])
    assert_close(table["estimate"], at_dose / base)


class Population:
    """Three strata, six doses and two outcomes at each. Its nuisances are those of its masses."""

    SHAPE = (3, 6, 2)
    GRID = np.arange(1.0, 7)

    def __init__(self):
        random = np.random.default_rng(0)
        self.y = random.uniform(2, 4, self.SHAPE)
        self.mass = random.uniform(0.3, 1, self.SHAPE)
        self.mass[0, 4] /= 4
        self.mass[2, 1] /= 4

    def nuisances(self, mass):
        cells = mass.sum(axis=2)
        return cells / cells.sum(axis=1, keepdims=True), (mass * self.y).sum(axis=2) / cells

    def parts(self):
        """Each row stands ten times, so that the levels' penalties count for nothing."""
        stratum, level, _ = np.indices(self.SHAPE).reshape(3, -1).repeat(10, axis=1)
        p, mu = self.nuisances(self.mass)
        parts = {"treatment": self.GRID[level], "outcome": self.y.ravel().repeat(10)}
        parts |= {"grid": self.GRID, "weights": self.mass.ravel().repeat(10)}
        return parts | {"mu": mu[stratum], "density": p[stratum]}

    def means(self, mass, plain):
        """At each level and at its base, by their definitions. The levels and windows stay put."""
        p, mu = self.nuisances(mass)
        s = plain_spline.indicator(p, plain_spline.THRESHOLD * plain.levels.width)[0]
        bases = getattr(plain, "bases", None)
        base_s, base_m = (1, 0) if bases is None else (s @ bases, s * mu @ bases)
        strata = mass.sum(axis=(1, 2))
        return np.array([strata @ (s * mu * base_s), strata @ (s * base_m)]) / (
            strata @ (s * base_s)
        )


@pytest.mark.parametrize("kind", ["curve", "effect", "slope", "ratio"])
def test_influence_values_are_the_derivatives_of_the_estimand(kind):
    population, at = Population(), [1.5, 2, 4.7]
    parts, target = population.parts(), "effect" if kind == "ratio" else kind
    reference = {"reference": 3} if target == "effect" else {}
    plain = PlainSpline(parts, target, **reference)
    weights = plain.reach([*at, 3])[0] if kind == "ratio" else plain.rows(at)[0]

    def estimand(mass):
        own, base = population.means(mass, plain)
        if kind == "ratio":
            return weights[:-1] @ own / (weights[:-1] @ base + weights[-1] @ (own - base))
        return weights @ ((own - base).cumsum() if kind == "slope" else own - base)

    contrast = {"contrast": "ratio"} if kind == "ratio" else {}
    result = estimated(parts, target, at, **reference, **contrast)
    np.testing.assert_allclose(result.table["estimate"], estimand(population.mass), atol=1e-6)
    nudges = 1e-6 * np.eye(population.mass.size).reshape(-1, *population.SHAPE)
    changes = [estimand(population.mass + d) - estimand(population.mass - d) for d in nudges]
    derivatives = np.array(changes) / 2e-6 * population.mass.sum()
    np.testing.assert_allclose(np.asarray(result.influence())[::10], derivatives, atol=1e-4)
