"""Each member's share of the blend."""

import numpy as np
from scipy.optimize import lsq_linear

from .._scratch import Floats

# Members with equal errors, as binary covariates give, would make the problem singular.
_JITTER = 1e-11
# Each member's errors grow by this share over the last one's, so that ties go to the simpler.
_HANDICAP = 1e-7


def blend_shares(errors: Floats, weights: Floats) -> Floats:
    """The non-negative shares, summing to 1, with the least weighted squared error.

    `errors` is members by rows. With M their mean products, s'Ms + c (sum(s) - 1)^2 is least at a
    multiple of those shares for any c > 0. That is a small least-squares problem in a root of M,
    and is well conditioned when each member's errors are scaled to length 1.
    """
    count = len(errors)
    products = (errors * weights) @ errors.T / weights.sum()
    sizes = np.sqrt(np.maximum(products.diagonal(), np.finfo(float).eps))
    root = np.linalg.cholesky(products / np.outer(sizes, sizes) + _JITTER * np.eye(count)).T
    scales = sizes.min() / sizes / (1 + _HANDICAP * np.arange(count))
    system, target = np.vstack([root, scales]), np.append(np.zeros(count), 1.0)
    # Unlike nnls, this solver returns its best point where it runs out of iterations.
    found = lsq_linear(system, target, (0, np.inf), method="bvls", tol=1e-14, max_iter=10 * count)
    shares: Floats = np.maximum(found.x, 0) * scales
    return shares / float(shares.sum())
