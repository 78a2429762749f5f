"""A whole analysis in one call. The engine chooses its arguments and words its finding."""

import json
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ._bridge import Json, call
from ._cross_fit import ARGUMENTS, fit_nuisances
from ._errors import InputError, silenced
from ._estimate import SETTINGS, checked_settings
from ._frames import Frame, data_sets, plain_settings
from ._nuisances import Nuisances, source
from ._result import Result, Text, make_result, to_frame
from ._sitrep import versions

if TYPE_CHECKING:
    from matplotlib.figure import Figure

OF_EFFECTS = ("reference", "contrast")
_CHOSEN = ("treatment_type", "dose_scale", "density_shape")


class Analysis:
    """Effects, the curve and the slope at the same doses, the trend, and checks. It can be pickled.

    `dose_analysis` makes one. Printing it gives the finding, and `write_report` gives it all.
    """

    __module__ = "dosetrim"
    _reply: Json
    _results: dict[str, Result]
    _nuisances: list[Nuisances]
    _provenance: dict[str, str]

    def __init__(self) -> None:
        raise TypeError("Make an analysis with dose_analysis.")

    @property
    def effect(self) -> Result:
        """Each dose against the reference, among the subjects retained at both."""
        return self._results["effect"]

    @property
    def curve(self) -> Result:
        """The mean outcome at each dose. It describes different subjects at each."""
        return self._results["curve"]

    @property
    def slope(self) -> Result | None:
        """The effect of one more unit of dose. A discrete treatment has none."""
        return self._results.get("slope")

    @property
    def trend(self) -> Result | None:
        """One number for all doses, in each group. Levels with no order have none."""
        return self._results.get("trend")

    @property
    def nuisances(self) -> Nuisances | list[Nuisances]:
        """For any further step, with no refit. Imputed data sets have a list of them."""
        return self._nuisances[0] if len(self._nuisances) == 1 else list(self._nuisances)

    @property
    def checks(self) -> pd.DataFrame:
        """A `check`, its `status` ("ok", "note" or "warning") and a `message` in each row."""
        return to_frame(self._reply["checks"])[["check", "status", "message"]]

    @property
    def notices(self) -> pd.DataFrame:
        """The checks that are not ok, each with the `code` that docs/checks.md explains."""
        table = to_frame(self._reply["checks"])
        table = table if "code" in table else table.assign(code="stored_text")
        return table[table["status"] != "ok"].reset_index(drop=True)

    def summary(self) -> str:
        """The finding, every table, what was estimated, and every check."""
        return Text(self._reply["summary"])

    def plot(self) -> "Figure":
        """One figure with the effect, the curve and the overlap. Each result draws more kinds."""
        from ._plots import overview

        return overview(self.effect, self.curve, self._results.get("first_effect", self.effect))

    def __repr__(self) -> str:
        return str(self._reply["brief"])

    def _repr_html_(self) -> str:
        return str(self._reply["html"])

    def _held_nuisances(self) -> Any:
        return self.effect._held_nuisances()


def dose_analysis(
    data: Any,
    outcome: str,
    treatment: str,
    covariates: str | Sequence[str] | None = None,
    **arguments: Any,
) -> Analysis:
    """How an outcome responds to a dose: a whole analysis, with the defaults that we recommend.

    It chooses the kind of dose, its scale and the shape of its density, fits the learners, and
    estimates effects, the curve, the slope and the trend. It raises at most one warning, which
    points to its `checks`.

    Args:
        data: A pandas or polars data frame, a pyarrow table or a dict of columns. A list of them,
            or mice's long format, is taken as imputed data sets, and their results are pooled.
        outcome: The outcome's column. It may be binary, as 0 and 1 or as two labels, or with
            `event` and `horizon` a length of follow-up.
        treatment: The dose's column.
        covariates: The columns that affect both the dose and the outcome, and were settled before
            the dose. "all" means every other column, and an empty list suits a randomised dose.
        **arguments: Any of `cross_fit` and `estimate_effect`, such as `weights`, `cluster`,
            `strata`, `fixed_effects`, `by`, `contrast`, `at`, `reference` and `missing`. These
            defaults differ: `treatment_type`, `dose_scale` and `density_shape` are "auto",
            `smoother` is "spline", `interval` is "t", `softness` is 0.5, and `repeats` is 3 up to
            5,000 rows. `at` and `reference` are round doses, or ones that occur. Where the first of
            several levels is rare, the best informed level is the `reference`. Giving `bandwidth`,
            `debias`, `kernel` or `quadrature` selects the kernel, with `debias` on and the steps'
            doses.

    Example:
        >>> import dosetrim
        >>> analysis = dosetrim.dose_analysis(dosetrim.simulate_data(500), "y", "a", ["x"])
        >>> list(analysis.checks.columns)
        ['check', 'status', 'message']
    """
    checked_settings(arguments, *ARGUMENTS, *OF_EFFECTS)
    sets = data_sets(data, arguments.get("cluster"))
    if not sets:
        raise InputError("`data` is an empty list, but must hold at least one data frame.")
    columns = {"outcome": outcome, "treatment": treatment, "covariates": covariates}
    folds_given = np.ndim(arguments.get("folds", 0)) > 0
    facts = {"rows": Frame(sets[0]).rows, "data_sets": len(sets), "folds_given": folds_given}
    fitting, settings = divide_arguments(columns, arguments, facts)
    fitted: list[Nuisances] = []
    with silenced():
        for place, frame in enumerate(sets):
            own = {"data": frame, "imputed": len(sets) > 1}
            try:
                fitted.append(fit_nuisances(fitting | own, settings, "effect"))
            except InputError as error:
                if len(sets) > 1:
                    error.args = (f"In data set {place + 1} of {len(sets)}: {error}",)
                raise
            # Results can be pooled only if every data set has the first one's kind of dose.
            fitting |= {name: getattr(fitted[0], name) for name in _CHOSEN}
    return analyse(fitted, fitting, settings)


def divide_arguments(columns: Json, arguments: Json, facts: Json) -> tuple[Json, Json]:
    """Those of the fit, with an analysis's defaults for such data, and those of the estimates."""
    covariates = columns["covariates"]
    defaults = call("analysis_defaults", covariates=covariates, **facts)["arguments"]
    given = {name: value for name, value in arguments.items() if value is not None}
    settings = {name: given.pop(name) for name in (*SETTINGS, *OF_EFFECTS) if name in given}
    everything = isinstance(covariates, str) and covariates == "all"
    fitting = {**dict.fromkeys(ARGUMENTS), **columns, **defaults, **given}
    fitting |= {"covariates": None if everything else covariates, "seed": settings.get("seed")}
    return fitting, settings


def analyse(fitted: list[Any], fitting: Json, settings: Json) -> Analysis:
    """From the nuisances of each data set, on this machine or on Spark."""
    reply = call(
        "analyse",
        progress=fitting["progress"],
        nuisances=[source(each) for each in fitted],
        settings=plain_settings(settings),
    )
    analysis = object.__new__(Analysis)
    analysis._results = {
        name: make_result(json.loads(text), fitted[0] if _has_nuisances(name, fitted) else None)
        for name, text in reply.pop("results").items()
    }
    analysis._reply, analysis._nuisances = reply, fitted
    analysis._provenance = _provenance(fitting, fitted[0])
    return analysis


def _has_nuisances(name: str, sets: list[Any]) -> bool:
    return len(sets) == 1 or name.startswith("first_")


def _provenance(fitting: Json, fitted: Nuisances) -> dict[str, str]:
    """The arguments of the fit as text, and today's versions, since a report may come later."""
    shown = fitting | {"covariates": ", ".join(fitted._header["adjusted_for"]) or "none"}
    if np.ndim(shown["folds"]) > 0:
        shown["folds"] = "given for each row"
    given = {name: str(value) for name, value in shown.items() if value is not None}
    return given | versions()
