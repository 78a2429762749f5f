"""A whole analysis: its results, its checks and its words."""

import json
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import pandas as pd

from ._bridge import Json, call
from ._cross_fit import ARGUMENTS
from ._errors import InputError
from ._estimate import SETTINGS, checked_settings
from ._frames import Frame, is_table, plain_settings
from ._nuisances import Nuisances
from ._result import Result, Text, make_result, to_frame, without_mathematics
from ._terms import Term

if TYPE_CHECKING:
    from matplotlib.figure import Figure

OF_EFFECTS = ("reference", "contrast")


class Analysis:
    """Effects, the curve and the slope at the same doses, the trend, and checks. It can be pickled.

    `dose_analysis` makes one. Printing it gives the finding, and `write_report` gives it all. Its
    methods that take a `part` are those of a `Result`, for the "effect" or else the "curve", the
    "slope" or the "trend".
    """

    __module__ = "dosetrim"
    _reply: Json
    _results: dict[str, Result]
    _nuisances: list[Nuisances]
    _provenance: dict[str, str]
    # The data's "columns", and the code of any term that made the "dose".
    _data: Json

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

    def update(
        self,
        *,
        labels: Mapping[str, str] | None = None,
        progress: bool | None = None,
        **settings: Any,
    ) -> "Analysis":
        """A new analysis with some settings changed, and no refit.

        It keeps every other setting that this one was given, its smoother, its reference and its
        labels. Only `smoother`, `debias`, `kernel` or `quadrature` selects another smoother.

        Args:
            labels: More labels, or others, as in `dose_analysis`.
            progress: As for `estimate_curve`.
            **settings: Any of `estimate_effect`, such as `at`, `reference`, `contrast` and `by`.
                None restores a default. What belongs to the fit, such as `covariates`, is refused.

        Example:
            >>> import dosetrim
            >>> analysis = dosetrim.dose_analysis(dosetrim.simulate_data(500), "y ~ a | x")
            >>> list(analysis.update(at=[0.3, 0.7], reference=0.5).coef().index)
            [0.3, 0.7]
        """
        refused = [name for name in settings if name in ARGUMENTS and name not in SETTINGS]
        changes = {} if refused else checked_settings(settings, *OF_EFFECTS, "labels")
        reply = call(
            "update",
            progress=progress,
            nuisances=self._part("effect")._sources(),
            effect=self.effect._payload,
            digest=self._reply["digest"],
            settings=plain_settings(changes),
            refused=refused,
            labels=plain_labels(labels),
            columns=self._data.get("columns"),
        )
        return make_analysis(reply, self._nuisances, self._provenance, self._data)

    def coef(self, part: str = "effect") -> "pd.Series[float]":
        """The estimates, by dose."""
        return self._part(part).coef()

    def vcov(self, part: str = "effect") -> pd.DataFrame:
        """Their covariance."""
        return self._part(part).vcov()

    def confint(self, level: float | None = None, part: str = "effect") -> pd.DataFrame:
        """Their intervals, at the analysis's own level or another."""
        return self._part(part).confint(level)

    def nobs(self) -> int:
        """How many rows were analysed."""
        return self.effect.nobs()

    def to_frame(self, part: str = "effect") -> pd.DataFrame:
        """The whole table."""
        return self._part(part).table

    def predict(self, at: Any = None, part: str = "effect") -> pd.DataFrame:
        """The table at other doses: a list of them, or a data frame with the dose's column."""
        if is_table(at) and self._data.get("dose"):
            at = Term(self._data["dose"], Frame(at, "at"), new=True).values
        return self._part(part).predict(at)

    def summary(self) -> str:
        """The finding, every table, what was estimated, and every check."""
        return Text(self._reply["summary"])

    def plot(self) -> "Figure":
        """One figure with the effect, the curve beside the unadjusted one, and the overlap."""
        from ._plots import overview

        return overview(self)

    def __repr__(self) -> str:
        return str(self._reply["brief"])

    def _repr_html_(self) -> str:
        return without_mathematics(self._reply["html"])

    def _held_nuisances(self) -> Any:
        return self.effect._held_nuisances()

    def _part(self, name: str) -> Result:
        """One of the results, which if pooled takes its data sets along."""
        if name not in self._results:
            parts = ", ".join(repr(each) for each in self._results if "first_" not in each)
            raise InputError(f"`part` must be one of {parts}.")
        if _has_nuisances(name, self._nuisances):
            return self._results[name]
        pooled = make_result(self._results[name]._payload, None)
        pooled._imputed = self._nuisances
        return pooled

    def __setstate__(self, state: Json) -> None:
        """Version 0.1.0 kept nothing of the data frame."""
        self.__dict__.update({"_data": {}} | state)


def plain_labels(labels: Any) -> Any:
    """The engine refuses whatever is no mapping."""
    return (
        {str(name): text for name, text in labels.items()} if hasattr(labels, "items") else labels
    )


def make_analysis(
    reply: Json, fitted: list[Any], provenance: dict[str, str], data: Json
) -> Analysis:
    """`fitted` has the nuisances of each data set, on this machine or on Spark."""
    analysis = object.__new__(Analysis)
    analysis._results = {
        name: make_result(json.loads(text), fitted[0] if _has_nuisances(name, fitted) else None)
        for name, text in reply.pop("results").items()
    }
    analysis._reply, analysis._nuisances = reply, fitted
    analysis._provenance, analysis._data = provenance, data
    return analysis


def _has_nuisances(name: str, sets: list[Any]) -> bool:
    return len(sets) == 1 or name.startswith("first_")
