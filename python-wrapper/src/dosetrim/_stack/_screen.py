"""Chooses the covariates that matter, by forward selection."""

import numpy as np
from numpy.random import RandomState

from .._scratch import Floats
from ._basis import MAX_FACTOR, MAX_PAIRED
from ._sample import Indices, Sample, draw_rows

MAX_SELECTED = 30
_MAX_SCREENED_VALUES = 4_000_000
# A term with less than this share of its sum of squares left is a combination of the chosen ones.
_COLLINEAR = 1e-8


def is_wide(sample: Sample) -> bool:
    return sample.covariate_count > MAX_PAIRED


def select_covariates(sample: Sample, random: RandomState) -> Indices:
    """All of a few covariates. Of many, those that predict the target, the strongest first.

    A covariate can enter by its value, its square or its product with the dose.
    """
    count = sample.covariate_count
    if not is_wide(sample):
        return np.arange(count)
    sample = sample.take(draw_rows(len(sample.y), _MAX_SCREENED_VALUES // count, random))
    x, doses = np.hsplit(np.clip(sample.z, -MAX_FACTOR, MAX_FACTOR), [count])
    forced = [np.ones((len(x), 1)), doses, doses**2]
    candidates = [sample.z[:, :count], x**2] + ([x * doses[:, -1:]] if sample.dose_count else [])
    # Squared residuals have a long tail, in which noise would pass for signal.
    target = np.sqrt(sample.y) if sample.family == "variance" else sample.y
    root = np.sqrt(sample.weights)
    terms = np.hstack(forced + candidates) * root[:, None]
    chosen = _forward_selection(terms, target * root, 1 + 2 * sample.dose_count)
    covariates = list(dict.fromkeys(term % count for term in chosen))
    return np.array(covariates[:MAX_SELECTED], dtype=np.intp)


def _forward_selection(terms: Floats, y: Floats, forced: int) -> list[int]:
    """Enters the first `forced` terms, then the best of the other m while its t^2 > 2 log m + 2.

    Noise alone seldom passes that bound. The result counts from the first of the other terms.
    """
    rows, count = terms.shape
    bound = 2 * np.log(count - forced) + 2
    squares = np.einsum("ij,ij->j", terms, terms)
    unexplained, residual = squares.copy(), y.copy()
    directions = np.empty((rows, 0))
    chosen = []
    for step in range(forced + 2 * MAX_SELECTED):
        usable = unexplained > _COLLINEAR * squares
        if step < forced:
            term = step
            if not usable[term]:
                continue
        else:
            # Each term's fall in the residual sum of squares.
            gains = (residual @ terms) ** 2 / np.where(usable, unexplained, np.inf)
            term, left = int(gains.argmax()), residual @ residual
            freedom = rows - directions.shape[1] - 1
            if left <= _COLLINEAR * (y @ y) or gains[term] * freedom <= bound * (
                left - gains[term]
            ):
                break
            chosen.append(term - forced)
        direction = terms[:, term] - directions @ (terms[:, term] @ directions)
        direction /= np.linalg.norm(direction)
        directions = np.column_stack([directions, direction])
        residual -= direction * (direction @ residual)
        unexplained -= (direction @ terms) ** 2
    return chosen
