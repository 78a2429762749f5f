"""Nuisances: the data and predictions that the engine estimates from."""

import os
import weakref
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import ArrayLike, NDArray

from . import _parts, _scratch
from ._bridge import Elsewhere, Json, call, refuse_unknown, user_path
from ._errors import InputError

if TYPE_CHECKING:
    from ._result import Result

_BATCH_NUMBERS = 1 << 22
# What describes a set of nuisances, apart from its rows.
FACTS = (
    *("grid", "levels", "treatment_type", "density_shape", "treatment_name", "outcome_name"),
    *("dose_scale", "score_knots", "score_values", "adjusted_for", "fit_warnings", "fit_remarks"),
    *("fit_notices", "category_order", "level_order"),
    *("fixed_effects", "within_share", "singleton_rows"),
    *("measure", "horizon", "event_name", "time_name", "ending_counts", "overall", "fit_record"),
)


def _part(name: str, text: str) -> property:
    return property(lambda self: self._column(name), doc=text)


class Nuisances:
    """Each subject's dose and outcome, with predictions of the outcome and of the dose's density.

    Make one with `cross_fit`, `nuisances` or `read_nuisances`. It is a read-only copy of what it
    was given, handed to the engine once however often it is used. A part that it lacks is None.
    """

    __module__ = "dosetrim"
    _header: Json
    _table: pa.Table
    _path: Path
    _owner: int

    treatment = _part("treatment", "The doses; for labelled levels, their grid values.")
    outcome = _part("outcome", "The outcomes; for a time to an event, the transformed ones.")
    mu = _part("mu", "Predicted outcomes, with a column for each node of the grid.")
    density = _part("density", "The tabulated density, or the probability of each level.")
    density_mean = _part("density_mean", "The predicted mean of each subject's dose.")
    density_sd = _part("density_sd", "The predicted standard deviation of each subject's dose.")
    mu_observed = _part("mu_observed", "The predicted outcome at each subject's own dose.")
    density_observed = _part("density_observed", "The density at each subject's own dose.")
    weights = _part("weights", "The survey weights.")
    cluster = _part("cluster", "Each subject's cluster, as a whole number.")
    fold = _part("fold", "Each subject's fold, as a whole number.")
    zero_probability = _part("zero_probability", "Each subject's probability of a dose of 0.")
    mu_zero = _part("mu_zero", "Each subject's predicted outcome at a dose of 0.")
    missing_probability = _part("missing_probability", "The probability of a missing outcome.")
    strata = _part("strata", "Each subject's stratum, as a whole number.")
    stratum_size = _part("stratum_size", "Its clusters or subjects, where some have no rows.")
    expected_dose = _part("expected_dose", "With fixed effects, the trend's predicted dose.")
    expected_outcome = _part("expected_outcome", "With fixed effects, its predicted outcome.")
    known_outcome = _part("known_outcome", "With `event`, the outcome itself, or NaN if censored.")
    censoring_weight = _part("censoring_weight", "How many subjects each of those stands for.")

    def __init__(self) -> None:
        raise TypeError("Make nuisances with cross_fit, nuisances or read_nuisances.")

    @property
    def grid(self) -> NDArray[np.float64]:
        """The doses of the columns of `mu`."""
        return np.array(self._header["grid"])

    @property
    def levels(self) -> list[str] | None:
        """The label of each grid value, if the treatment has labels."""
        labels = self._header["levels"]
        return None if labels is None else list(labels)

    @property
    def treatment_type(self) -> str:
        """One of "continuous", "discrete" and "semicontinuous"."""
        return str(self._header["treatment_type"])

    @property
    def dose_scale(self) -> str:
        """Either "linear" or "log". The density is that of the dose on this scale."""
        return str(self._header.get("dose_scale", "linear"))

    @property
    def density_shape(self) -> str | None:
        """One of "normal", "kernel" and "scores", or None for a tabulated density.

        With "scores", `density_mean` and `density_sd` describe the dose's normal score.
        """
        shape: str | None = self._header["density_shape"]
        return shape

    @property
    def fixed_effects(self) -> list[str]:
        """The columns that were fixed effects, with any covariates that became one."""
        return list(self._header.get("fixed_effects") or [])

    @property
    def covariates(self) -> pd.DataFrame | None:
        """The covariates as numbers, with a column for each category."""
        if not self._header["covariates"]:
            return None
        values = _scratch.to_numpy(self._table["covariates"])
        return pd.DataFrame(values, columns=self._header["covariates"])

    def __len__(self) -> int:
        return int(self._header["rows"])

    def __repr__(self) -> str:
        return str(self._header["heading"])

    def __reduce__(self) -> tuple[Callable[..., "Nuisances"], tuple[Json, pa.Table]]:
        return _unpickle, (self._header, self._table)

    def _column(self, name: str) -> NDArray[Any] | None:
        if name not in self._table.column_names:
            return None
        values = _scratch.to_numpy(self._table[name])
        values.flags.writeable = False
        return values

    def _file(self) -> Path:
        """The engine's copy. A new process, or a cleaner of temporary files, calls for another."""
        if self._owner != os.getpid() or not self._path.exists():
            path = self._new_path()
            _scratch.write_batches(path, self._table.schema, self._table.to_batches())
            self._header = call("audit", path=path)
            self._path, self._owner = path, os.getpid()
        return self._path

    def _new_path(self) -> Path:
        path = _scratch.new_path()
        weakref.finalize(self, _scratch.remove, path)
        return path


def _unpickle(header: Json, table: pa.Table) -> Nuisances:
    made = object.__new__(Nuisances)
    made._header, made._table, made._owner = header, table, -1
    return made


def from_file(write: Callable[[Path], Json]) -> Nuisances:
    made = object.__new__(Nuisances)
    made._path, made._owner = made._new_path(), os.getpid()
    try:
        made._header = write(made._path)
    except BaseException:
        _scratch.remove(made._path)
        raise
    made._table = _scratch.open_table(made._path)
    return made


def _assemble(parts: Mapping[str, NDArray[Any]], facts: Json) -> Nuisances:
    """`facts` holds any of `FACTS`, and the names of the covariates."""
    shapes = {name: values.shape for name, values in parts.items()}
    known = {name: facts.get(name) for name in (*FACTS, "covariates")}
    header = call("describe", shapes=shapes, **known)

    def batch(start: int, rows: int) -> pa.RecordBatch:
        columns = {
            column["name"]: _parts.to_column(parts[column["name"]][start : start + rows], column)
            for column in header["columns"]
        }
        return pa.record_batch(columns, metadata=header["metadata"])

    def write(path: Path) -> Json:
        step = max(1, _BATCH_NUMBERS // len(header["grid"]))
        batches = (batch(start, step) for start in range(0, max(1, header["rows"]), step))
        _scratch.write_batches(path, batch(0, 0).schema, batches)
        return call("audit", path=path)

    return from_file(write)


def nuisances(
    treatment: ArrayLike,
    outcome: ArrayLike,
    grid: ArrayLike,
    mu: ArrayLike,
    density: ArrayLike | None = None,
    *,
    density_mean: ArrayLike | None = None,
    density_sd: ArrayLike | None = None,
    density_shape: str | None = None,
    mu_observed: ArrayLike | None = None,
    density_observed: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    cluster: ArrayLike | None = None,
    fold: ArrayLike | None = None,
    covariates: Any = None,
    treatment_type: str | None = None,
    dose_scale: str | None = None,
    zero_probability: ArrayLike | None = None,
    mu_zero: ArrayLike | None = None,
    missing_probability: ArrayLike | None = None,
    strata: ArrayLike | None = None,
    stratum_size: ArrayLike | None = None,
    **unknown: object,
) -> Nuisances:
    """Collects predictions that you made yourself. They should be out of fold.

    Rows are matched by position, never by index.

    Args:
        treatment: Each subject's dose or level.
        outcome: Each subject's outcome.
        grid: Increasing doses, or the levels, in the order of the columns of `mu`. Labels have a
            trend if this or `treatment` is an ordered categorical.
        mu: Predicted outcomes, subjects by grid. They are taken to be linear between nodes.
        density: The density of the dose, or the probability of each level, shaped like `mu`.
        density_mean: With `density_sd`, in place of `density`: the predicted mean dose.
        density_sd: The predicted standard deviation of the dose.
        density_shape: "normal" (the default), or "kernel" for the shape of the standardised
            residuals of the other folds.
        mu_observed: The prediction at each subject's own dose. By default it is read off `mu`.
        density_observed: The density at each subject's own dose, likewise.
        weights: Survey weights, on any scale.
        cluster: A label for each subject. Standard errors then allow for clustering.
        fold: The fold in which each subject was predicted.
        covariates: A numeric table or matrix, for `by`, the profile and balance.
        treatment_type: "continuous" (the default), "discrete" or "semicontinuous". The last is the
            default where `zero_probability` is given.
        dose_scale: "linear" (the default) or "log". `treatment` and `grid` stay in their own unit,
            but on the log scale the density, its mean and its sd are those of log(dose).
        zero_probability: For a semicontinuous dose, each subject's probability of 0. `grid`, `mu`
            and the density then describe the positive doses, given a positive one.
        mu_zero: For a semicontinuous dose, each subject's predicted outcome at 0.
        missing_probability: Each subject's probability that the outcome is missing, at their own
            dose. Only with it may `outcome` hold missing values.
        strata: A label for each subject. Clusters count within their stratum.
        stratum_size: For part of a sample, how many clusters, or else subjects, each subject's
            stratum has in the whole.

    Example:
        >>> import numpy as np, dosetrim
        >>> a = np.random.default_rng(0).normal(size=200)
        >>> grid = np.linspace(-3, 3, 13)
        >>> made = dosetrim.nuisances(
        ...     a, 2 * a, grid, np.tile(2 * grid, (200, 1)),
        ...     density_mean=np.zeros(200), density_sd=np.ones(200),
        ... )
        >>> len(made)
        200
    """
    refuse_unknown(unknown, [name for name in locals() if name != "unknown"])
    doses, nodes, levels = _parts.doses(treatment, grid)
    numeric = {
        "outcome": outcome,
        "mu": mu,
        "density": density,
        "density_mean": density_mean,
        "density_sd": density_sd,
        "mu_observed": mu_observed,
        "density_observed": density_observed,
        "weights": weights,
        "zero_probability": zero_probability,
        "mu_zero": mu_zero,
        "missing_probability": missing_probability,
        "stratum_size": stratum_size,
    }
    parts = {"treatment": doses}
    parts |= {name: _parts.numbers(name, v) for name, v in numeric.items() if v is not None}
    for name, labels in {"cluster": cluster, "fold": fold, "strata": strata}.items():
        if labels is not None:
            parts[name] = _parts.identifiers(name, labels)
    names = None
    if covariates is not None:
        parts["covariates"], names = _parts.covariates(covariates)
    facts = {
        "grid": nodes,
        "levels": levels,
        "level_order": "ordered" if _parts.in_order(levels, grid, treatment) else None,
        "covariates": names,
        "treatment_type": treatment_type,
        "density_shape": density_shape,
        "dose_scale": dose_scale,
        "treatment_name": _parts.name_of(treatment),
        "outcome_name": _parts.name_of(outcome),
    }
    return _assemble(parts, facts)


def read_nuisances(path: str | os.PathLike[str]) -> Nuisances:
    """Reads a nuisance file written by dosetrim in any language, or by any Arrow library.

    For a file too large to copy, give its path to `estimate_curve`, which streams it.

    Example:
        >>> import dosetrim
        >>> fitted = dosetrim.cross_fit(dosetrim.simulate_data(500), "y", "a", folds=2)
        >>> dosetrim.write_nuisances(fitted, "nuisances.arrow")
        >>> len(dosetrim.read_nuisances("nuisances.arrow"))
        500
    """
    return from_file(lambda target: call("load", path=user_path(path), target=target))


def write_nuisances(nuisances: "Nuisances | Result", path: str | os.PathLike[str]) -> None:
    """Writes an Arrow file that R and Python both read. A failure leaves any old file whole.

    Example:
        >>> import dosetrim
        >>> fitted = dosetrim.cross_fit(dosetrim.simulate_data(500), "y", "a", folds=2)
        >>> dosetrim.write_nuisances(fitted, "nuisances.arrow")
    """
    held = held_in(nuisances)
    if not isinstance(nuisances, Nuisances) and not hasattr(type(nuisances), "_held_nuisances"):
        raise InputError("`nuisances` must come from cross_fit, nuisances or read_nuisances.")
    call("save", nuisances=source(held), path=user_path(path))


def held_in(given: Any) -> Any:
    """The nuisances of a result. Anything else is given back."""
    return given._held_nuisances() if hasattr(type(given), "_held_nuisances") else given


def source(given: object, argument: str = "nuisances") -> Json:
    """What points the engine at nuisances, or at a file of them."""
    if isinstance(given, Nuisances):
        return {"path": given._file(), "checksum": given._header["checksum"]}
    if isinstance(elsewhere := getattr(given, "_source", None), Elsewhere):
        return elsewhere
    if isinstance(given, str | os.PathLike):
        return {"path": user_path(given)}
    raise InputError(
        f"`{argument}` is a {type(given).__name__}, but must come from cross_fit, nuisances or "
        "read_nuisances, or be the path of a nuisance file."
    )
