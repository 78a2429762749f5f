"""The rows that the members are fitted to."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import RandomState
from numpy.typing import NDArray

from .._scratch import Floats

Predict = Callable[[Floats], Floats]
Indices = NDArray[np.intp]

# The least target of the "variance" family, whose mean is 1. Its loss needs a positive one.
MIN_VARIANCE = 1e-6


@dataclass(frozen=True)
class Sample:
    """Standardised columns `z`, of which the last `dose_count` are the dose's, and a target."""

    z: Floats
    y: Floats
    weights: Floats
    family: str
    dose_count: int

    @property
    def covariate_count(self) -> int:
        return int(self.z.shape[1]) - self.dose_count

    @property
    def dose_columns(self) -> Indices:
        return np.arange(self.covariate_count, self.z.shape[1])

    def take(self, rows: Indices) -> "Sample":
        return replace(self, z=self.z[rows], y=self.y[rows], weights=self.weights[rows])


def draw_rows(count: int, limit: int, random: RandomState) -> Indices:
    """All of `count` rows, or a random `limit` of them."""
    if count <= limit:
        return np.arange(count)
    return np.sort(random.choice(count, limit, replace=False))
