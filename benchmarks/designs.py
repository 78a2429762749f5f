"""Published simulation designs: draws, the true mean outcome and the true density of the dose.

`x` is rows by covariates. `doses` is a vector, which every row shares, or a column with a dose
for each row. Normal distributions are given by mean and standard deviation.
"""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import stats
from scipy.special import expit, ndtr

Floats = NDArray[np.float64]


class Design(ABC):
    covariate_count: int
    binary = False

    def covariates(self, rows: int, random: np.random.Generator) -> Floats:
        return random.normal(size=(rows, self.covariate_count))

    @abstractmethod
    def dose_law(self, x: Floats) -> Any:
        """A distribution with SciPy's `pdf` and `ppf`, whose parameters are columns."""

    @abstractmethod
    def mean_outcome(self, x: Floats, doses: Floats) -> Floats:
        """E[Y | X, A], rows by doses."""

    def outcome_sd(self, x: Floats) -> Floats:
        return np.ones(len(x))

    def density(self, x: Floats, doses: Floats) -> Floats:
        """The density of A given X, rows by doses."""
        return np.asarray(self.dose_law(x).pdf(doses))

    def draw(self, rows: int, seed: int) -> pd.DataFrame:
        """Covariates x1, x2 and so on, then the dose a and the outcome y."""
        random = np.random.default_rng(seed)
        x = self.covariates(rows, random)
        dose = self.dose_law(x).ppf(random.uniform(size=(rows, 1)))
        mean = self.mean_outcome(x, dose)[:, 0]
        y = random.binomial(1, mean) if self.binary else random.normal(mean, self.outcome_sd(x))
        names = [f"x{j + 1}" for j in range(self.covariate_count)]
        return pd.DataFrame(np.column_stack([x, dose, y]), columns=[*names, "a", "y"])


def _columns(x: Floats) -> Floats:
    return x.T[:, :, None]


class _LinearDensity:
    """The density level + 2 (1 - level) a on [0, 1]."""

    def __init__(self, level: Floats) -> None:
        self._level = level

    def pdf(self, a: Floats) -> Floats:
        return np.where((a >= 0) & (a <= 1), self._level + 2 * (1 - self._level) * a, 0.0)

    def ppf(self, p: Floats) -> Floats:
        """The root of level a + (1 - level) a^2 = p, in a form that holds at level 1."""
        return 2 * p / (self._level + np.sqrt(self._level**2 + 4 * (1 - self._level) * p))


class TakatsuWestling(Design):
    """Good overlap and a wiggly curve."""

    covariate_count, binary = 4, True

    def dose_law(self, x: Floats) -> Any:
        return _LinearDensity(0.1 + 1.8 * expit(self._score(x)))

    def mean_outcome(self, x: Floats, doses: Floats) -> Floats:
        s, a = self._score(x), doses
        wiggle = 3 * np.sin(1.5 * np.pi * (2 * a - 1)) / (1 + a**2)
        return np.asarray(expit(-1 + s + (3 + s) * a + a**2 + wiggle))

    def _score(self, x: Floats) -> Floats:
        x1, x2, x3, x4 = _columns(x)
        return np.asarray(-x1 - x2 + x3 + x4)


class HiranoImbens(Design):
    """A dose with an infinite variance."""

    covariate_count = 2

    def covariates(self, rows: int, random: np.random.Generator) -> Floats:
        return random.exponential(size=(rows, self.covariate_count))

    def dose_law(self, x: Floats) -> Any:
        return stats.expon(scale=1 / x.sum(axis=1, keepdims=True))

    def mean_outcome(self, x: Floats, doses: Floats) -> Floats:
        rate = x.sum(axis=1, keepdims=True)
        return np.asarray(doses + rate * np.exp(-rate * doses))


class Kennedy(Design):
    """Kennedy, Ma, McHugh and Small: a U-shaped dose. Sources differ on the constant 0.13^3."""

    covariate_count, binary = 4, True

    def dose_law(self, x: Floats) -> Any:
        x1, x2, x3, x4 = _columns(x)
        mean = expit(-0.8 + 0.1 * x1 + 0.1 * x2 - 0.1 * x3 + 0.2 * x4)
        return stats.beta(mean, 1 - mean, scale=20)

    def mean_outcome(self, x: Floats, doses: Floats) -> Floats:
        x1, x2, x3, x4 = _columns(x)
        slope = 0.1 - 0.1 * x1 + 0.1 * x3 - 0.13**3 * doses**2
        return np.asarray(expit(1 + 0.2 * x1 + 0.2 * x2 + 0.3 * x3 - 0.1 * x4 + doses * slope))


class Drcurves(Design):
    """From the drcurves package: poor overlap."""

    covariate_count = 5

    def dose_law(self, x: Floats) -> Any:
        x1, x2, x3, x4, _ = _columns(x)
        mean = 0.6 * x1 + 0.4 * np.tanh(2 * x2) + 0.25 * x3**2 - 0.25
        return stats.norm(mean, 0.45 + 0.35 * expit(x4))

    def mean_outcome(self, x: Floats, doses: Floats) -> Floats:
        x1, x2, x3, _, _ = _columns(x)
        return np.asarray(1.5 * doses - 0.8 * doses**2 + x1 + 0.8 * np.sin(2 * x2) + 0.5 * x3**2)


class ColangeloLee(Design):
    """100 covariates, few of which matter."""

    covariate_count = 100

    def covariates(self, rows: int, random: np.random.Generator) -> Floats:
        """Neighbours share one of their two normal parts, which gives them a correlation of 0.5."""
        parts = random.normal(0, np.sqrt(0.5), (rows, self.covariate_count + 1))
        return parts[:, 1:] + parts[:, :-1]

    def dose_law(self, x: Floats) -> Any:
        return stats.norm(ndtr(3 * self._index(x)) - 0.5, 0.75)

    def mean_outcome(self, x: Floats, doses: Floats) -> Floats:
        return 1.2 * doses + doses**2 + doses * x[:, :1] + 1.2 * self._index(x)

    def outcome_sd(self, x: Floats) -> Floats:
        return np.asarray(0.5 + ndtr(x[:, 0]))

    def _index(self, x: Floats) -> Floats:
        return (x @ (1 / np.arange(1.0, self.covariate_count + 1) ** 2))[:, None]


class MassAtZero(Design):
    """Our own: 40% have no dose, the rest a long-tailed one, and any dose at all does harm."""

    covariate_count = 4

    def zero_probability(self, x: Floats) -> Floats:
        x1, x2, _, _ = _columns(x)
        return np.asarray(expit(-0.5 - 0.9 * x1 + 0.5 * x2))

    def dose_law(self, x: Floats) -> Any:
        x1, _, x3, _ = _columns(x)
        return _WithZeros(
            self.zero_probability(x), stats.lognorm(0.7, scale=np.exp(x1 / 3 + x3 / 4))
        )

    def mean_outcome(self, x: Floats, doses: Floats) -> Floats:
        x1, x2, x3, _ = _columns(x)
        return np.asarray(
            x1 + np.sin(x2) + x3**2 / 3 - (doses > 0) - (1 + x1 / 4) * np.log1p(doses)
        )


class _WithZeros:
    """`pdf` gives the probability at 0, and the density elsewhere."""

    def __init__(self, zero: Floats, positive: Any) -> None:
        self._zero, self._positive = zero, positive

    def pdf(self, a: Floats) -> Floats:
        return np.where(a == 0, self._zero, (1 - self._zero) * self._positive.pdf(a))

    def ppf(self, p: Floats) -> Floats:
        return np.asarray(self._positive.ppf(np.maximum(p - self._zero, 0) / (1 - self._zero)))


DESIGNS: dict[str, Design] = {
    "takatsu-westling": TakatsuWestling(),
    "hirano-imbens": HiranoImbens(),
    "kennedy": Kennedy(),
    "drcurves": Drcurves(),
    "colangelo-lee": ColangeloLee(),
    "mass-at-zero": MassAtZero(),
}
