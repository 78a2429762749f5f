"""Example data."""

import pandas as pd

from . import _scratch
from ._bridge import call


def simulate_data(n: int = 1000, seed: int | None = None) -> pd.DataFrame:
    """The paper's simulated design: a covariate `x`, a dose `a` and an outcome `y`.

    The dose has no effect, and many subjects could hardly receive a dose near 0 or 1. A seed
    (0 by default) gives the same rows in R.

    Example:
        >>> import dosetrim
        >>> dosetrim.simulate_data(100, seed=1).shape
        (100, 3)
    """
    with _scratch.temporary() as target:
        call("simulate", n=n, seed=seed, target=target)
        return pd.DataFrame(_scratch.read(target))
