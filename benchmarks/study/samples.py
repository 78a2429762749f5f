"""Keeps each sample's figures in build/study, so that a stopped study resumes.

Empty that folder after a change to the package.
"""

import pickle
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import dosetrim

CACHE = Path(__file__).parents[2] / "build" / "study"
Figures = TypeVar("Figures")


def each_sample(name: str, count: int, work: Callable[[int], Figures]) -> list[Figures]:
    """`work` takes a seed. dosetrim's warnings are hidden, unless it catches them itself."""
    folder = CACHE / name
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / f"{seed}.pickle" for seed in range(count)]
    for seed, path in enumerate(paths):
        if not path.exists():
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", dosetrim.DosetrimWarning)
                path.with_suffix(".part").write_bytes(pickle.dumps(work(seed)))
            path.with_suffix(".part").replace(path)
    return [pickle.loads(path.read_bytes()) for path in paths]


def warnings_of(work: Callable[[], Figures]) -> tuple[Figures, list[str]]:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", dosetrim.DosetrimWarning)
        value = work()
    return value, [str(w.message) for w in caught if w.category is dosetrim.DosetrimWarning]
