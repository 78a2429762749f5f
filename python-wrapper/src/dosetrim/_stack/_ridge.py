"""Ridge-penalised linear, logistic and gamma regressions that share one Gram matrix."""

import numpy as np
from scipy.linalg import cho_solve, cholesky, solve_triangular
from scipy.optimize import minimize
from scipy.special import expit, logit

from .._scratch import Floats

_BLOCK_ROWS = 4096
_MAX_ITERATIONS = 200
# The search stops about this many standard errors from the optimum.
_TOLERANCE = 0.01
_MAX_EXPONENT = 15.0


class Ridge:
    """Minimises sum(weights * loss) + sum(penalty * coefficients^2) / 2.

    The first column of `terms` is the constant 1, and `y` must vary.
    """

    def __init__(self, terms: Floats, y: Floats, weights: Floats, family: str) -> None:
        self._terms, self._y, self._weights, self._family = terms, y, weights, family
        self._gram = np.zeros((terms.shape[1], terms.shape[1]))
        for start in range(0, len(y), _BLOCK_ROWS):
            rows = slice(start, start + _BLOCK_ROWS)
            block = terms[rows] * np.sqrt(weights[rows, None])
            self._gram += block.T @ block

    def solve(self, penalty: Floats) -> Floats:
        """The coefficients. Those with an infinite penalty are zero."""
        used = np.isfinite(penalty)
        mean = np.average(self._y, weights=self._weights)
        curvature = mean * (1 - mean) if self._family == "binomial" else 1.0
        root = cholesky(curvature * self._gram[np.ix_(used, used)] + np.diag(penalty[used]))
        coefficients = np.zeros(len(penalty))
        if self._family == "gaussian":
            moments = (self._weights * self._y) @ self._terms
            coefficients[used] = cho_solve((root, False), moments[used])
            return coefficients
        coefficients[0] = logit(mean) if self._family == "binomial" else np.log(mean)
        return self._search(coefficients, penalty, root) if used.sum() > 1 else coefficients

    def _search(self, start: Floats, penalty: Floats, root: Floats) -> Floats:
        """L-BFGS takes few steps in coordinates where the information, root' root, is I."""
        used, total = np.isfinite(penalty), self._weights.sum()
        root = root / np.sqrt(total)

        def coefficients_at(position: Floats) -> Floats:
            coefficients = start.copy()
            coefficients[used] += solve_triangular(root, position, check_finite=False)
            return coefficients

        def objective(position: Floats) -> tuple[float, Floats]:
            coefficients = coefficients_at(position)
            losses, slopes = _loss(self._terms @ coefficients, self._y, self._family)
            shrinkage = penalty[used] * coefficients[used]
            value = self._weights @ losses + shrinkage @ coefficients[used] / 2
            gradient = ((self._weights * slopes) @ self._terms)[used] + shrinkage
            return value / total, solve_triangular(root, gradient / total, "T", check_finite=False)

        options = {"maxiter": _MAX_ITERATIONS, "gtol": _TOLERANCE / np.sqrt(total), "ftol": 0}
        found = minimize(
            objective, np.zeros(len(root)), method="L-BFGS-B", jac=True, options=options
        )
        return coefficients_at(found.x)


def _loss(eta: Floats, y: Floats, family: str) -> tuple[Floats, Floats]:
    """Each row's negative log-likelihood, and its derivative in the linear predictor."""
    if family == "binomial":
        return np.logaddexp(0, eta) - y * eta, expit(eta) - y
    # eta + y exp(-eta), continued as a straight line where a trial step would overflow.
    exponent = np.minimum(-eta, _MAX_EXPONENT)
    ratio = y * np.exp(exponent)
    return eta + ratio * (1 - eta - exponent), 1 - ratio
