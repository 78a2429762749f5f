"""Brings the seed to every random part of a learner that has none of its own."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from ._nested import parts


def set_seeds(model: Any, seed: int) -> None:
    for part in parts(model):
        if hasattr(part, "get_params") and hasattr(part, "set_params"):
            unseeded = [
                name
                for name, value in part.get_params().items()
                if name.split("__")[-1] == "random_state" and value is None
            ]
            if unseeded:
                part.set_params(**dict.fromkeys(unseeded, seed))
        elif _is_unseeded_splitter(part):
            part.random_state = seed


def _is_unseeded_splitter(part: Any) -> bool:
    shuffles = hasattr(part, "get_n_splits") and getattr(part, "shuffle", True)
    return bool(shuffles) and getattr(part, "random_state", 0) is None


@contextmanager
def numpy_seeded(seed: int) -> Iterator[None]:
    """For what has no `random_state` to set, such as a score function. The state is put back."""
    state = np.random.get_state()
    np.random.seed(seed)
    try:
        yield
    finally:
        np.random.set_state(state)
