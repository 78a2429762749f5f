"""The terms that all the smooth members share."""

from itertools import combinations_with_replacement, product
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from .._scratch import Floats
from ._sample import Indices, Sample

MAX_PAIRED = 12
# The factors of a product are clipped to this many standard deviations.
MAX_FACTOR = 4.0
_MAX_DOSE_PRODUCTS = 120
_WAVES = 10


class Prior(NamedTuple):
    """The prior standard deviation of each kind of coefficient. Zero leaves those terms out."""

    lines: float = 0.0
    curves: float = 0.0
    products: float = 0.0
    unselected_lines: float = 0.0


class Basis:
    """A constant, a line for each column, then cosines and products of the selected columns."""

    def __init__(self, sample: Sample, covariates: Indices) -> None:
        z, doses = sample.z, sample.dose_columns
        self._selected = np.concatenate([covariates, doses])
        least, greatest = z.min(axis=0), z.max(axis=0)
        self._range = np.minimum(least, 0), np.maximum(greatest, 0)
        many_valued = ((least < z) & (z < greatest)).any(axis=0)
        candidates = self._selected[many_valued[self._selected]]
        self._curves = [
            (column, low, high)
            for column in candidates
            for low, high in [np.quantile(z[:, column], [0.005, 0.995])]
            if high > low
        ]
        self._pairs = [
            *combinations_with_replacement(covariates[:MAX_PAIRED], 2),
            *product(covariates[: _MAX_DOSE_PRODUCTS // max(1, len(doses))], doses),
            *((dose, dose) for dose in doses[many_valued[doses]]),
        ]
        self._columns = z.shape[1]
        self.size = 1 + self._columns + _WAVES * len(self._curves) + len(self._pairs)

    def __call__(self, z: Floats) -> Floats:
        """Rows by terms."""
        terms = np.empty((self.size, len(z)))
        terms[0] = 1
        lines = terms[1 : 1 + self._columns]
        lines[:] = np.clip(z, *self._range).T
        start = 1 + self._columns
        for column, low, high in self._curves:
            place = np.clip((lines[column] - low) / (high - low), 0, 1)
            # cos(k t) is the k-th Chebyshev polynomial of cos(t), which is quicker to compute.
            terms[start : start + _WAVES] = chebvander(np.cos(np.pi * place), _WAVES).T[1:]
            start += _WAVES
        factors = np.clip(lines, -MAX_FACTOR, MAX_FACTOR)
        for term, (first, second) in enumerate(self._pairs, start):
            terms[term] = factors[first] * factors[second]
        return terms.T

    def scales(self, prior: Prior) -> Floats:
        """Each term's prior standard deviation. A cosine's falls as 1 / k^2, as in a spline."""
        lines = np.full(self._columns, prior.unselected_lines)
        lines[self._selected] = prior.lines
        waves = np.tile(prior.curves / np.arange(1, _WAVES + 1) ** 2, len(self._curves))
        return np.concatenate([[np.inf], lines, waves, np.full(len(self._pairs), prior.products)])

    def over_nodes(self, x: Floats, nodes: Floats, coefficients: Floats) -> Floats:
        """Members by rows by nodes, from `coefficients` of terms by members.

        No term has more than two columns, so with c the products of an x and a node's column,
        f(x, node) = f(x, 0) + f(0, node) - f(0, 0) + c(x, node).
        """
        split = x.shape[1]
        rows = np.pad(x, [(0, 0), (0, nodes.shape[1])])
        doses = np.pad(nodes, [(1, 0), (split, 0)])
        by_row, by_dose = (self(rows) @ coefficients).T, (self(doses) @ coefficients).T
        crossed = np.zeros((coefficients.shape[1], split, nodes.shape[1]))
        for term, pair in enumerate(self._pairs, self.size - len(self._pairs)):
            if min(pair) < split <= max(pair):
                crossed[:, min(pair), max(pair) - split] = coefficients[term]
        values = self._factors(rows)[:, :split] @ crossed @ self._factors(doses)[1:, split:].T
        values += by_row[:, :, None]
        values += (by_dose[:, 1:] - by_dose[:, :1])[:, None, :]
        return values

    def _factors(self, z: Floats) -> Floats:
        return np.asarray(np.clip(np.clip(z, *self._range), -MAX_FACTOR, MAX_FACTOR))
