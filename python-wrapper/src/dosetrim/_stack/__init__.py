"""The default learner: a cross-validated blend of penalised smooth models and trees.

Its R twin is in r-wrapper/R/stack*.R, and docs/learners.md describes both.
"""

from ._fit import fit_stack
from ._sample import Predict

__all__ = ["Predict", "fit_stack"]
