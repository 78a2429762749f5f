"""The fitted blend, which takes and gives the caller's units."""

from collections.abc import Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from threadpoolctl import ThreadpoolController

from .._scratch import Floats
from ._sample import Predict
from ._smooth import SmoothMembers

_BLOCK_NUMBERS = 1 << 20
_MAX_BLOCK_ROWS = 8192


@dataclass(frozen=True)
class Units:
    """Where a standardised 0 lies, and how long a standardised 1 is, for each column."""

    centre: Floats
    spread: Floats

    def standardise(self, values: Floats, columns: slice = slice(None)) -> Floats:
        """A change of unit leaves rounding errors, which could otherwise move a tree's splits."""
        standard = (values - self.centre[columns]) / self.spread[columns]
        return np.round(standard * 2.0**20) / 2.0**20


@dataclass(frozen=True)
class Blend:
    """`tree_share` is divided equally among `trees`."""

    x_units: Units
    y_units: Units
    smooth: SmoothMembers
    smooth_shares: Floats
    trees: list[Predict]
    tree_share: float

    def __call__(self, x: Floats) -> Floats:
        blend = np.empty(len(x))
        with one_thread():
            for rows in _blocks(len(x), x.shape[1]):
                z = self.x_units.standardise(x[rows])
                blend[rows] = self.smooth_shares @ self.smooth.predict(z) + self._tree_part(z)
        return self.y_units.centre + self.y_units.spread * blend

    def over_nodes(self, x: Floats, nodes: Floats) -> Floats:
        """Rows by nodes: the prediction with each row of `nodes` as the last columns."""
        split = x.shape[1]
        doses = self.x_units.standardise(nodes, slice(split, None))
        blend = np.empty((len(x), len(nodes)))
        with one_thread():
            for rows in _blocks(len(x), len(nodes) * (split + nodes.shape[1])):
                z = self.x_units.standardise(x[rows], slice(split))
                blend[rows] = np.tensordot(self.smooth_shares, self.smooth.over_nodes(z, doses), 1)
                if self.trees:
                    crossed = np.hstack([z.repeat(len(doses), axis=0), np.tile(doses, (len(z), 1))])
                    blend[rows] += self._tree_part(crossed).reshape(len(z), len(doses))
        return self.y_units.centre + self.y_units.spread * blend

    def _tree_part(self, z: Floats) -> Floats:
        part = np.zeros(len(z))
        for predict in self.trees:
            part += self.tree_share / len(self.trees) * predict(z)
        return part


def _blocks(count: int, numbers_per_row: int) -> Iterator[slice]:
    step = min(_MAX_BLOCK_ROWS, max(1, _BLOCK_NUMBERS // numbers_per_row))
    return (slice(start, start + step) for start in range(0, count, step))


def one_thread() -> AbstractContextManager[Any]:
    """Threads of BLAS and OpenMP stall on a busy machine, and their number changes the rounding."""
    limit: AbstractContextManager[Any] = _thread_pools().limit(limits=1)
    return limit


@cache
def _thread_pools() -> Any:
    return ThreadpoolController()
