"""Confounding that a model additive in the columns misses.

A design gives covariates, the dose a and the outcome y. One more unit of dose has the same effect
on everyone, so the truth does not depend on who is trimmed.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd
from designs import Floats
from numpy.random import Generator

Pattern = Callable[[Generator, int], tuple[pd.DataFrame, Floats]]
Draw = Callable[[Generator, int], pd.DataFrame]
EFFECT = 0.3


def _numbered(columns: Floats) -> pd.DataFrame:
    return pd.DataFrame(columns.T).add_prefix("x")


def plain(random: Generator, rows: int) -> tuple[pd.DataFrame, Floats]:
    """A line in four of eight covariates, which any learner finds."""
    x = random.normal(size=(8, rows))
    return _numbered(x), 0.6 * x[0] + 0.4 * x[1] + 0.3 * x[2] + 0.2 * x[3]


def states(random: Generator, rows: int) -> tuple[pd.DataFrame, Floats]:
    """Age acts in opposite ways on the sexes, and fifty states do nothing."""
    age, male = random.normal(size=rows), random.integers(2, size=rows)
    state = np.char.add("s", random.integers(50, size=rows).astype(str))
    covariates = pd.DataFrame({"age": age, "sex": male, "state": state})
    return covariates, np.where(male, 0.6, -0.6) * age


def product(random: Generator, rows: int) -> tuple[pd.DataFrame, Floats]:
    """Two of fifteen covariates act only through their product."""
    x = random.normal(size=(15, rows))
    return _numbered(x), 0.7 * x[3] * x[8]


def obesity(random: Generator, rows: int) -> tuple[pd.DataFrame, Floats]:
    """What matters is a body mass index over 30, but height and weight were recorded."""
    index, height = random.lognormal(3.25, 0.18, rows), random.normal(1.7, 0.1, rows)
    others = _numbered(random.normal(size=(3, rows)))
    return others.assign(height=height, weight=index * height**2), np.where(index > 30, 2.0, 0.0)


def spatial(random: Generator, rows: int) -> tuple[pd.DataFrame, Floats]:
    """Hills and valleys on a map."""
    east, north = random.random((2, rows))
    surface = 2 * np.sin(8 * east + 3 * north) * np.cos(7 * north - 2 * east)
    return pd.DataFrame({"east": east, "north": north}), surface


def additive(random: Generator, rows: int) -> tuple[pd.DataFrame, Floats]:
    """Three covariates have a wave, a kink and a step."""
    x = random.normal(size=(5, rows))
    return _numbered(x), np.sin(2 * x[0]) + np.abs(x[1]) + np.where(x[2] > 0.5, 1, 0)


def codes(random: Generator, rows: int) -> tuple[pd.DataFrame, Floats]:
    """Sixty hospitals are numbered from the largest to the smallest."""
    sizes, levels = 1 / (3 + np.arange(60)), random.normal(size=60)
    hospital, x = random.choice(60, rows, p=sizes / sizes.sum()), random.normal(size=rows)
    return pd.DataFrame({"x": x, "hospital": hospital}), levels[hospital] + x / 2


def cycles(random: Generator, rows: int) -> tuple[pd.DataFrame, Floats]:
    """A season comes round twelve times."""
    x = random.random((3, rows))
    return _numbered(x), np.cos(12 * 2 * np.pi * x[0]) + x[1]


def switches(random: Generator, rows: int) -> tuple[pd.DataFrame, Floats]:
    """Three pairs among twenty-five covariates interact, and none matters alone."""
    x = random.normal(size=(25, rows))
    pairs = x[0] * x[9] + np.sign(x[3]) * x[14] + np.tanh(2 * x[20]) * x[5]
    return _numbered(x), 0.4 * pairs


def kang_schafer(random: Generator, rows: int) -> pd.DataFrame:
    """Kang and Schafer's transformed covariates, with a dose whose effect is 1."""
    z = random.normal(size=(4, rows))
    seen = {
        "x0": np.exp(z[0] / 2),
        "x1": 10 + z[1] / (1 + np.exp(z[0])),
        "x2": (0.6 + z[0] * z[2] / 25) ** 3,
        "x3": (20 + z[1] + z[3]) ** 2,
    }
    dose = random.normal(-z[0] + 0.5 * z[1] - 0.25 * z[2] - 0.1 * z[3])
    outcome = random.normal(210 + dose + 27.4 * z[0] + 13.7 * z[1:].sum(axis=0))
    return pd.DataFrame(seen).assign(a=dose, y=outcome)


def confounded_by(pattern: Pattern, in_outcome: float = 1) -> Draw:
    """The pattern is added to the dose and to the outcome, each of which has noise of sd 1."""

    def draw(random: Generator, rows: int) -> pd.DataFrame:
        covariates, shared = pattern(random, rows)
        dose = random.normal(shared)
        return covariates.assign(a=dose, y=random.normal(EFFECT * dose + in_outcome * shared))

    return draw


HARD: dict[str, Draw] = {
    **{each.__name__: confounded_by(each) for each in (plain, states, product, obesity, spatial)},
    "additive": confounded_by(additive, in_outcome=2),
    "kang_schafer": kang_schafer,
    **{each.__name__: confounded_by(each) for each in (codes, cycles, switches)},
}


def true_effect(design: str) -> float:
    return 1 if design == "kang_schafer" else EFFECT
