"""The paper's simulated design, and its true estimands by numerical integration."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr
from scipy.stats import norm

GRID = np.linspace(-0.5, 1.5, 41)
DOSES = GRID[10:31]
THRESHOLD, BANDWIDTH, EPSILON, SOFTNESS, TRIM = 0.1, 0.1, 0.01, 0.25, 0.2
POPULATION = (np.arange(4000) + 0.5) / 4000


def mean_dose(x: np.ndarray) -> np.ndarray:
    return np.select([x < 0.25, x < 0.5], [0.05, 0.15 - 24 * (0.25 - x) * (0.5 - x)], x)


def mean_outcome(x: np.ndarray) -> np.ndarray:
    square = (x - 0.2) ** 2
    return np.select([x <= 0.25, x <= 0.75], [0.5 - 4 * square, 0.25 + 2 * square], 1.25 - x)


def density(doses: np.ndarray, x: np.ndarray) -> np.ndarray:
    return norm.pdf(doses, mean_dose(x)[:, None], 0.2)


@dataclass(frozen=True)
class Population:
    """The density at each node, and each dose's share of every node."""

    density: np.ndarray
    kernel: np.ndarray
    density_at_doses: np.ndarray

    @classmethod
    def continuous(cls, nodes: np.ndarray = GRID) -> "Population":
        kernel = norm.pdf(nodes[:, None], DOSES, BANDWIDTH)
        return cls(density(nodes, POPULATION), kernel / kernel.sum(0), density(DOSES, POPULATION))

    @classmethod
    def binary(cls) -> "Population":
        chance = mean_dose(POPULATION)[:, None]
        return cls(chance, np.ones((1, 1)), chance)

    def truth(self, estimator: str, trim: bool) -> np.ndarray:
        """Each estimator has its own estimand. It is NaN where no threshold trims so little."""
        if estimator == "untrimmed":
            return np.full(self.kernel.shape[1], mean_outcome(POPULATION).mean())
        if estimator in ("trimmed", "softness"):
            soft = estimator == "softness"
            kept = np.column_stack([self._smooth(k, trim, soft) for k in self.kernel.T])
        else:
            at_doses = self.density_at_doses
            cut = np.quantile(at_doses, TRIM, axis=0, method="inverted_cdf") if trim else THRESHOLD
            kept = at_doses > cut
        return mean_outcome(POPULATION) @ kept / kept.sum(axis=0)

    def _smooth(self, shares: np.ndarray, trim: bool, soft: bool) -> np.ndarray:
        def kept(log_threshold: float) -> np.ndarray:
            if soft:
                return ndtr((np.log(self.density) - log_threshold) / SOFTNESS) @ shares
            return ndtr((self.density - np.exp(log_threshold)) / EPSILON) @ shares

        if not trim:
            return kept(np.log(THRESHOLD))
        if kept(-50).mean() <= 1 - TRIM:
            return np.full(len(POPULATION), np.nan)
        return kept(brentq(lambda level: kept(level).mean() - (1 - TRIM), -50, 2))
