"""The smooth members: one basis, under several priors."""

from collections.abc import Sequence

import numpy as np
from scipy.special import expit

from .._scratch import Floats
from ._basis import Basis, Prior
from ._ridge import Ridge
from ._sample import MIN_VARIANCE, Indices, Sample

PRIORS = (
    Prior(),
    Prior(lines=1),
    Prior(lines=1, curves=0.3),
    Prior(lines=1, curves=5),
    Prior(lines=1, curves=1, products=0.1),
)
# A few selected columns can bear freer products, and screening misses many small effects.
WIDE_PRIORS = (
    *PRIORS,
    Prior(lines=1, curves=0.1, products=0.5),
    Prior(lines=1, curves=1, products=0.1, unselected_lines=0.03),
    Prior(lines=1, curves=0.3, unselected_lines=1),
)
# Squared residuals are noisy, so they get a firmer penalty.
_VARIANCE_PENALTY = 10.0
# Keeps probabilities strictly between 0 and 1.
_MAX_LOGIT = 30.0


class SmoothMembers:
    def __init__(self, sample: Sample, covariates: Indices, priors: Sequence[Prior]) -> None:
        self._family, self._max_target = sample.family, sample.y.max()
        self._basis = Basis(sample, covariates)
        ridge = Ridge(self._basis(sample.z), sample.y, sample.weights, sample.family)
        self._coefficients = np.column_stack([ridge.solve(self._penalty(p)) for p in priors])

    def predict(self, z: Floats) -> Floats:
        """Members by rows."""
        return self._inverse_link((self._basis(z) @ self._coefficients).T)

    def over_nodes(self, x: Floats, nodes: Floats) -> Floats:
        """Members by rows by nodes."""
        return self._inverse_link(self._basis.over_nodes(x, nodes, self._coefficients))

    def _penalty(self, prior: Prior) -> Floats:
        strength = _VARIANCE_PENALTY if self._family == "variance" else 1.0
        with np.errstate(divide="ignore"):
            return strength / self._basis.scales(prior) ** 2

    def _inverse_link(self, eta: Floats) -> Floats:
        if self._family == "binomial":
            return np.asarray(expit(np.clip(eta, -_MAX_LOGIT, _MAX_LOGIT)))
        if self._family == "variance":
            return np.asarray(np.exp(np.clip(eta, np.log(MIN_VARIANCE), np.log(self._max_target))))
        return eta
