"""A small design whose nuisances are known: X ~ N(0, I2), and A ~ N(0.8 X1, 1)."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import ndtr
from scipy.stats import norm, qmc

import dosetrim

Floats = NDArray[np.float64]
# The mean outcome from x1, x2 and the dose, which broadcast against each other.
Mean = Callable[[Floats, Floats, Floats], Floats]

GRID = np.linspace(-6, 6, 61)
THRESHOLD = 0.04
SETTINGS = {"debias": True, "interval": "t", "softness": 0.5, "threshold": THRESHOLD, "threads": 1}
X1, X2 = norm.ppf(qmc.Sobol(2, seed=0).random(2**14)).T[:, :, None]


def no_effect(x1: Floats, x2: Floats, a: Floats) -> Floats:
    return x1 + 0.5 * x2 + 0 * a


def varying_effect(x1: Floats, x2: Floats, a: Floats) -> Floats:
    return x1 + 0.5 * x2 + a * (1 + 0.5 * x1) - 0.2 * a**2


def draw(rows: int, seed: int, mean: Mean, binary: bool = False) -> pd.DataFrame:
    random = np.random.default_rng(seed)
    x1, x2, noise = random.normal(size=(3, rows))
    a = 0.8 * x1 + noise
    y = random.binomial(1, mean(x1, x2, a)) if binary else random.normal(mean(x1, x2, a))
    return pd.DataFrame({"x1": x1, "x2": x2, "a": a, "y": y})


def true_nuisances(data: pd.DataFrame, mean: Mean, **changes: Any) -> dosetrim.Nuisances:
    x = data[["x1", "x2"]]
    parts = {
        "mu": mean(*x.to_numpy().T[:, :, None], GRID),
        "density_mean": 0.8 * data["x1"],
        "density_sd": np.ones(len(data)),
        "covariates": x,
    }
    return dosetrim.nuisances(data["a"], data["y"], GRID, **parts | changes)


def kept(doses: Any) -> Floats:
    return np.asarray(ndtr(np.log(norm.pdf(doses, 0.8 * X1) / THRESHOLD) / SETTINGS["softness"]))


def true_curve(mean: Mean, doses: Any, reference: float | None = None) -> Floats:
    """Unsmoothed, among those who are retained at each dose and at any reference."""
    weights = kept(doses) * (1 if reference is None else kept(reference))
    return np.asarray(np.average(mean(X1, X2, np.asarray(doses)), 0, weights))


def covers(result: dosetrim.Result, truth: Floats, kind: str = "conf") -> NDArray[np.bool_]:
    table = result.table
    return np.asarray((table[f"{kind}_low"] <= truth) & (truth <= table[f"{kind}_high"]))


def share(samples: list[Any]) -> str:
    """The mean, with its standard error across samples."""
    means = np.array([np.mean(sample) for sample in samples])
    return f"{means.mean():.3f} (se {means.std(ddof=1) / np.sqrt(len(means)):.3f}, {len(means)})"
