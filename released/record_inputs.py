"""The inputs of a pin. They come from formulas, with no random number generator."""

import numpy as np
import pandas as pd
from scipy.special import expit, softmax
from scipy.stats import gamma, norm

import dosetrim

ROWS = 400
LEVELS = ["none", "low", "high"]


def uniform(prime: int, rows: int = ROWS) -> np.ndarray:
    """Multiples of a square root, modulo 1. They fill (0, 1) evenly, and apart for each prime."""
    return np.arange(1, rows + 1) * np.sqrt(prime) % 1


X = norm.ppf(uniform(2))
SMOKER = (uniform(3) < 0.4).astype(float)
COVARIATES = pd.DataFrame({"x": X, "smoker": SMOKER})
WEIGHTS = 0.5 + 1.5 * uniform(5)
CLUSTER = np.arange(ROWS) * 7 % 97
DOSE_MEAN = 0.7 * X + 0.4 * SMOKER - 0.2
DOSE_SD = 0.8 + 0.2 * SMOKER
DOSE = DOSE_MEAN + DOSE_SD * norm.ppf(uniform(7))
NOISE = norm.ppf(uniform(11)) + 0.4 * np.sin(CLUSTER)


def mean_outcome(dose: np.ndarray) -> np.ndarray:
    """Subjects by doses. The effect is weak, so that p-values are not all near zero."""
    x = X[:, None]
    return 2 + 0.6 * x - 0.3 * SMOKER[:, None] + 0.15 * np.sin(1.5 * dose) + 0.1 * x * dose


def predicted(dose: np.ndarray) -> np.ndarray:
    """A little wrong, so that the correction terms matter."""
    return 0.9 * mean_outcome(dose) + 0.3


def outcome(dose: np.ndarray) -> np.ndarray:
    return mean_outcome(dose[:, None])[:, 0] + NOISE


def tabulated() -> dosetrim.Nuisances:
    grid = np.linspace(-4, 4, 17)
    density = norm.pdf(grid, DOSE_MEAN[:, None], DOSE_SD[:, None])
    return dosetrim.nuisances(
        DOSE, outcome(DOSE), grid, predicted(grid), density, covariates=COVARIATES
    )


def normal() -> dosetrim.Nuisances:
    """Weighted, with own-dose predictions, on an uneven grid that leaves some doses outside."""
    grid = np.sinh(np.linspace(-1.75, 1.75, 15))
    return dosetrim.nuisances(
        DOSE,
        outcome(DOSE),
        grid,
        predicted(grid),
        density_mean=0.95 * DOSE_MEAN,
        density_sd=DOSE_SD,
        mu_observed=predicted(DOSE[:, None])[:, 0],
        density_observed=norm.pdf(DOSE, 0.95 * DOSE_MEAN, 1.02 * DOSE_SD),
        weights=WEIGHTS,
        covariates=COVARIATES,
    )


def kernel() -> dosetrim.Nuisances:
    """Skewed doses, with folds, weights and clusters."""
    dose = DOSE_MEAN + DOSE_SD * (gamma.ppf(uniform(7), 9) - 9) / 3
    grid = np.linspace(-3, 4, 15)
    return dosetrim.nuisances(
        pd.Series(dose, name="hours"),
        pd.Series(outcome(dose), name="score"),
        grid,
        predicted(grid),
        density_mean=DOSE_MEAN,
        density_sd=DOSE_SD,
        density_shape="kernel",
        weights=WEIGHTS,
        cluster=CLUSTER,
        fold=CLUSTER % 3,
        covariates=COVARIATES,
    )


def binary() -> dosetrim.Nuisances:
    """Clustered. The risk is so near 0 at low doses that some limits fall below it."""
    grid = np.linspace(-4, 4, 13)

    def risk(dose: np.ndarray) -> np.ndarray:
        return expit(-2.2 + 1.6 * dose + 0.4 * X[:, None])

    return dosetrim.nuisances(
        DOSE,
        (uniform(11) < risk(DOSE[:, None])[:, 0]).astype(float),
        grid,
        risk(0.9 * grid),
        density_mean=DOSE_MEAN,
        density_sd=DOSE_SD,
        cluster=CLUSTER,
        covariates=COVARIATES,
    )


def discrete(grid: list, **parts: object) -> dosetrim.Nuisances:
    codes = np.arange(len(grid), dtype=float)
    probability = softmax(np.outer(DOSE_MEAN, 1.2 * codes), axis=1)
    level = (uniform(7)[:, None] > probability.cumsum(axis=1)).sum(axis=1)
    return dosetrim.nuisances(
        np.array(grid)[level],
        outcome(codes[level]),
        grid,
        predicted(codes),
        probability,
        treatment_type="discrete",
        covariates=COVARIATES,
        **parts,
    )


def on_log_scale(received: np.ndarray, **parts: object) -> dosetrim.Nuisances:
    """The doses are exp(DOSE) where `received`, and otherwise 0."""
    grid = np.linspace(-4, 4, 15)
    return dosetrim.nuisances(
        received * np.exp(DOSE),
        outcome(DOSE) - 0.3 * ~received,
        np.exp(grid),
        predicted(grid),
        density_mean=DOSE_MEAN,
        density_sd=DOSE_SD,
        dose_scale="log",
        covariates=COVARIATES,
        **parts,
    )


def zeros() -> dosetrim.Nuisances:
    probability = expit(-0.9 - 0.8 * X)
    return on_log_scale(
        uniform(13) > probability,
        treatment_type="semicontinuous",
        zero_probability=probability,
        mu_zero=predicted(np.zeros(1))[:, 0] - 0.25,
        weights=WEIGHTS,
    )


def incomplete() -> dosetrim.Nuisances:
    grid, probability = np.linspace(-4, 4, 15), expit(-1.5 + 0.4 * DOSE + 0.3 * X)
    return dosetrim.nuisances(
        DOSE,
        np.where(uniform(13) < probability, np.nan, outcome(DOSE)),
        grid,
        predicted(grid),
        density_mean=DOSE_MEAN,
        density_sd=DOSE_SD,
        missing_probability=probability,
        covariates=COVARIATES,
    )


def all_nuisances() -> dict[str, dosetrim.Nuisances]:
    return {
        "tabulated": tabulated(),
        "normal": normal(),
        "kernel": kernel(),
        "binary": binary(),
        "labelled": discrete(LEVELS, weights=WEIGHTS, cluster=CLUSTER),
        "two-levels": discrete([0.0, 2.5]),
        "logged": on_log_scale(np.full(ROWS, True)),
        "zeros": zeros(),
        "incomplete": incomplete(),
    }


def data_frame() -> pd.DataFrame:
    """For cross-fits. Confounding is mild, so that linear probabilities stay inside (0, 1)."""
    region = np.array(["west", "east", "north"])[(3 * uniform(13)).astype(int)]
    dose = 0.2 * X + 0.1 * (region == "east") + norm.ppf(uniform(7))
    columns = {
        "x": X,
        "region": region,
        "weight": WEIGHTS,
        "home": [f"home {each}" for each in CLUSTER],
        "dose": dose,
        "amount": np.exp(dose) * (uniform(19) > 0.3),
        "level": np.array(LEVELS)[np.digitize(dose, [-0.4, 0.5])],
        "score": outcome(dose),
        "event": (uniform(17) < 0.45 + 0.05 * dose).astype(int),
    }
    return pd.DataFrame(columns).head(240).round(4)
