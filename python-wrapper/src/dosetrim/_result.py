"""The result of an estimate."""

import copy
import html
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from . import _scratch
from ._bridge import Json, call
from ._errors import InputError
from ._frames import Frame, is_table
from ._nuisances import Nuisances, source

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PRINTED = (
    *("group", "dose", "estimate", "std_error", "conf_low", "conf_high", "p_value", "retained"),
)


def to_frame(reply: Json, labelled: bool = True) -> pd.DataFrame:
    """A table from the engine. `labelled` puts labels in place of the grid values of levels."""
    about, columns = reply["about"], {}
    for name, kind in reply["types"].items():
        columns[name] = pd.Series(reply["table"][name], dtype=None if kind == "text" else float)
        if kind == "dose" and labelled and about["levels"]:
            labels = dict(zip(about["grid"], about["levels"], strict=True))
            columns[name] = columns[name].map(labels)
    return pd.DataFrame(columns)


class Text(str):
    """A string that shows as itself at the prompt."""

    def __repr__(self) -> str:
        return str(self)


class Result:
    """A curve, effects against a reference dose, slopes, or a trend. It can be pickled.

    `estimate_curve` and its siblings make one, as do `pool_results`, `compare_groups` and
    `read_result`.
    """

    __module__ = "dosetrim"
    _payload: Json
    _nuisances: Nuisances | Path | None
    # A part of a pooled analysis is lent those of its data sets, for one follow-up.
    _imputed: Sequence[Nuisances] = ()

    def __init__(self) -> None:
        raise TypeError("Make a result with estimate_curve, estimate_effect or read_result.")

    @property
    def table(self) -> pd.DataFrame:
        """A new data frame with a row for each dose. A trend has one for each group, and no `dose`.

        `conf_low` to `conf_high` covers one dose, and `band_low` to `band_high` all at once.
        `retained` estimates the share not trimmed. `status` is "ok", or says why to
        distrust the row: "sparse" (few subjects, clusters or events, or few retained), "heaped"
        (a kernel near many tied doses), "misfit" (a smoother misses the curve), "implausible"
        (an impossible share or risk), "unadjusted" (confounding or imbalance is left),
        "miscoded" (a likely code for no answer), "no_support", "no_threshold" or "no_ratio". An
        effect adds `reference`, `p_value`, `mean_at_dose` and `mean_at_reference`. t intervals add
        `df`, pooling adds `fmi`, and `by` adds `group`.
        """
        return to_frame(self._payload)

    @property
    def covariance(self) -> _scratch.Floats:
        """The covariance of the estimates, in the order of the table."""
        doses = len(self._payload["table"]["estimate"])
        return np.array(self._payload["covariance"], dtype=float).reshape(doses, doses)

    @property
    def settings(self) -> Json:
        """The settings as resolved. Given again as arguments, they repeat the estimate."""
        return copy.deepcopy(dict(self._payload["settings"]))

    @property
    def tuning(self) -> dict[str, pd.DataFrame]:
        """For each setting that was tuned, its candidates with their risk or entropy."""
        paths = self._payload["tuning"].items()
        return {
            name: pd.DataFrame(path, dtype=float).astype({"chosen": bool}) for name, path in paths
        }

    @property
    def global_p_value(self) -> float | None:
        """The p-value of no effect, slope or difference at any "ok" dose. It is NaN if none is.

        The spline's test takes in the whole range of doses.
        """
        value: float | None = self._payload["about"]["global_p_value"]
        tested = any(p is not None for p in self._payload["table"].get("p_value", []))
        return np.nan if value is None and tested else value

    @property
    def nonlinear_p_value(self) -> float | None:
        """For an effect by the spline, the p-value of a straight line. Any other result has None.

        The line is in the dose, or on the log scale in its logarithm, and leaves out the zero of a
        semicontinuous dose. It is NaN if the data allow no test.
        """
        about = self._payload["about"]
        if "nonlinear_p_value" not in about:
            return None
        return np.nan if about["nonlinear_p_value"] is None else float(about["nonlinear_p_value"])

    @property
    def nuisances(self) -> Nuisances | Path | None:
        """The nuisances or their path; None for one from a file, a Spark step or other results."""
        return self._nuisances

    def coef(self) -> "pd.Series[float]":
        """The estimates, by dose, and with `by` by group and dose."""
        return pd.Series(self.table["estimate"].to_numpy(), self._index(), name="estimate")

    def vcov(self) -> pd.DataFrame:
        """`covariance`, with the index of `coef`."""
        return pd.DataFrame(self.covariance, self._index(), self._index())

    def confint(self, level: float | None = None) -> pd.DataFrame:
        """`conf_low` and `conf_high`, at the result's own level or another."""
        level = self.settings["level"] if level is None else level
        ends = to_frame(call("intervals", result=self._payload, level=level))
        return ends[["conf_low", "conf_high"]].set_axis(self._index())

    def nobs(self) -> int:
        """How many rows were analysed."""
        return int(self._payload["about"]["subjects"])

    def to_frame(self) -> pd.DataFrame:
        """The same as `table`."""
        return self.table

    def predict(self, at: Any = None) -> pd.DataFrame:
        """The table at other doses, with every setting as it is and no refit.

        `at` is the doses, or a data frame with the dose's column. With `by`, each group has a row
        for each.
        """
        if at is None:
            return self.table
        if is_table(at):
            frame, dose = Frame(at, "at"), self._payload["about"]["treatment_name"]
            if dose not in frame.names:
                raise InputError(f"`at` has no column {dose!r}. Add it, or give the doses alone.")
            at = frame[dose]
        return to_frame(self._follow_up("predict", at=at))

    def influence(self) -> _scratch.Floats:
        """Each subject's influence value at each dose, before any weights: subjects by doses."""
        with _scratch.temporary() as target:
            self._follow_up("influence", target=target)
            return _scratch.read(target)["influence"]

    def summary(self) -> str:
        """In plain words: what was estimated, who was trimmed, and what to distrust."""
        where = None if self._nuisances is None else source(self._nuisances)
        paragraphs = call("summary", result=self._payload, nuisances=where)["paragraphs"]
        return Text("\n\n".join([repr(self), *(textwrap.fill(text, 88) for text in paragraphs)]))

    def plot(self, kind: str = "curve", *, ax: "Axes | None" = None, **strength: Any) -> "Axes":
        """Draws the result and returns the matplotlib axes.

        Args:
            kind: "curve" (or "effect", or "slope") for the estimates with their interval and band,
                above the share retained and the doses received; "overlap" for each subject's
                density against the threshold; "profile" for how the retained differ from everyone;
                "balance" for the covariates before and after weighting; "confounding" for the
                bounds under a hidden confounder; "tuning" for the risk and entropy. A trend has
                only its estimates to draw.
            ax: Axes to draw on, in place of a new figure.
            **strength: For "confounding", the arguments of `confounding_bounds`.
        """
        from ._plots import plot

        return plot(self, kind, ax, strength)

    def __repr__(self) -> str:
        body = self._printed().to_string(index=False, float_format="{:.4g}".format)
        return "\n".join([*self._payload["about"]["heading"], "", body])

    def _repr_html_(self) -> str:
        title, *rest = map(html.escape, self._payload["about"]["heading"])
        body = self._printed().to_html(index=False, float_format="{:.4g}".format)
        return without_mathematics(f"<p><strong>{title}</strong><br>{'<br>'.join(rest)}</p>{body}")

    def _index(self) -> "pd.Index[Any]":
        table = self.table
        keys = [name for name in ("group", "dose") if name in table]
        return table.set_index(keys).index if keys else pd.Index(["trend"])

    def _printed(self) -> pd.DataFrame:
        table = self.table
        return table[[*(name for name in _PRINTED if name in table), "status"]]

    def _held_nuisances(self) -> Nuisances | Path:
        if self._nuisances is None:
            # The engine says why there are none.
            call("require_nuisances", result=self._payload)
        assert self._nuisances is not None
        return self._nuisances

    def _follow_up(self, operation: str, **arguments: Any) -> Json:
        return call(operation, result=self._payload, nuisances=self._sources(), **arguments)

    def _sources(self, argument: str = "nuisances") -> list[Json]:
        if self._imputed:
            return [source(each, argument) for each in self._imputed]
        return [source(self._held_nuisances(), argument)]

    def __setstate__(self, state: Json) -> None:
        """Version 0.1.0 stored no column types."""
        self.__dict__.update(state)
        known = {"dose": "dose", "reference": "dose", "status": "text"}
        types = {name: known.get(name, "number") for name in self._payload["table"]}
        self._payload.setdefault("types", types)


def make_result(payload: Json, nuisances: Nuisances | Path | None) -> Result:
    result = object.__new__(Result)
    result._payload, result._nuisances = payload, nuisances
    return result


def without_mathematics(markup: str) -> str:
    """Jupyter typesets the text between two dollar signs, unless they lie in separate elements."""
    return markup.replace("$", "<span>$</span>")
