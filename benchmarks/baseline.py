"""The standard job, and the same sums in NumPy and SciPy."""

import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from scipy.special import ndtr

DOSES = np.linspace(0.5, 4.5, 25)
THRESHOLD, SOFTNESS, BANDWIDTH = 0.05, 0.25, 0.5
SETTINGS = {"at": DOSES, "threshold": THRESHOLD, "softness": SOFTNESS, "bandwidth": BANDWIDTH}
PEAK = 1 / np.sqrt(2 * np.pi)

Job = dict[str, np.ndarray]


def make_job(rows: int, nodes: int = 121, seed: int = 0, tabulated: bool = True) -> Job:
    """Arguments for `nuisances`, on the scale of the NMES data."""
    random = np.random.default_rng(seed)
    grid = np.linspace(-4, 8, nodes)
    x = random.normal(size=rows)
    mean, sd = 2.5 + 0.8 * x, random.uniform(0.7, 1.1, rows)
    dose = mean + sd * random.normal(size=rows)
    job = {
        "treatment": dose,
        "outcome": 6 + x + 0.2 * dose + random.normal(size=rows),
        "grid": grid,
        "mu": 6 + x[:, None] + 0.2 * grid,
    }
    if not tabulated:
        return {**job, "density_mean": mean, "density_sd": sd}
    z = (grid - mean[:, None]) / sd[:, None]
    return {**job, "density": PEAK / sd[:, None] * np.exp(-0.5 * z * z)}


def _indicator(density: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """S, and S' times the density. It works in place, to spare NumPy its temporaries."""
    z = np.log(density)
    z -= np.log(THRESHOLD)
    z /= SOFTNESS
    kept = ndtr(z)
    z *= z
    z *= -0.5
    np.exp(z, out=z)
    z *= PEAK / SOFTNESS
    return kept, z


def _scores(job: Job, rows: slice) -> tuple[np.ndarray, np.ndarray]:
    grid, dose, mu, density = (job["grid"], *(job[k][rows] for k in ("treatment", "mu", "density")))
    step = grid[1] - grid[0]
    kernel = np.exp(-0.5 * ((grid[:, None] - DOSES) / BANDWIDTH) ** 2)
    mass = kernel.sum(axis=0) * step
    kernel *= step / mass
    g, spike = _indicator(density)
    g -= spike
    den = g @ kernel
    g *= mu
    num = g @ kernel

    cell = np.clip(np.searchsorted(grid, dose) - 1, 0, len(grid) - 2)
    share, each = np.clip((dose - grid[cell]) / step, 0, 1), np.arange(len(dose))
    own_mu, own_density = (
        (1 - share) * table[each, cell] + share * table[each, cell + 1] for table in (mu, density)
    )
    kept, spike = _indicator(own_density)
    inverse = ((dose >= grid[0]) & (dose <= grid[-1])) / own_density
    near = np.exp(-0.5 * ((dose[:, None] - DOSES) / BANDWIDTH) ** 2) / mass
    den += near * (spike * inverse)[:, None]
    num += near * ((spike * own_mu + kept * (job["outcome"][rows] - own_mu)) * inverse)[:, None]
    return num, den


def _infer(num: np.ndarray, den: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    retained = den.mean(axis=0)
    estimate = num.mean(axis=0) / retained
    influence = (num - estimate * den) / retained
    return estimate, influence.T @ influence / (len(num) * (len(num) - 1))


def whole_arrays(job: Job) -> tuple[np.ndarray, np.ndarray]:
    """The estimates and their covariance. BLAS uses every core, and the rest of NumPy one."""
    return _infer(*_scores(job, slice(None)))


def threaded_blocks(job: Job) -> tuple[np.ndarray, np.ndarray]:
    """The same over blocks that fit the cache, on every core: the fastest NumPy that we found."""
    from threadpoolctl import threadpool_limits

    blocks = [slice(start, start + 1000) for start in range(0, len(job["outcome"]), 1000)]
    with threadpool_limits(1), ThreadPoolExecutor(os.cpu_count()) as pool:
        nums, dens = zip(*pool.map(lambda rows: _scores(job, rows), blocks), strict=True)
    return _infer(np.vstack(nums), np.vstack(dens))
