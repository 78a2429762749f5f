"""What all the pictures share: colours, text, and the axis of doses."""

import math
import textwrap
from collections.abc import Iterator, Sequence
from itertools import cycle, takewhile
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from .._bridge import Json
from .._result import Result, to_frame
from .._scratch import Floats

INK, MUTED, PALE = "#16324f", "#707070", "#c9c9c9"
# Okabe and Ito's colours, which stay distinct under colour blindness.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
MARKERS = "o^sDvPX"
# The share of the axis that lies between the zero of a semicontinuous dose and the rest.
_GAP = 0.1


def literal(text: str, width: int = 60, lines: int = 3) -> str:
    """Wraps the user's text, and keeps matplotlib from reading it as mathematics."""
    # "dose = 20" stays on one line.
    joined = textwrap.wrap(text.replace(" = ", "\xa0=\xa0"), width)
    wrapped = [line.replace("\xa0=\xa0", " = ") for line in joined]
    if len(wrapped) > lines:
        # Names that differ mostly do so at an end, so the middle goes.
        half = (width * lines - 3) // 2
        wrapped = textwrap.wrap(f"{text[:half]}...{text[-half:]}", width)
    return "\n".join(wrapped).replace("$", r"\$")


def told_apart(names: Sequence[str], width: int) -> list[str]:
    """Long names that `literal` would make the same are cut to the part where they differ."""
    short = [literal(name, width, 1) for name in names]
    parts = []
    for name, own in zip(names, short, strict=True):
        alike = [other for other, its in zip(names, short, strict=True) if its == own]
        shared = takewhile(lambda letters: len(set(letters)) == 1, zip(*alike, strict=False))
        start = max(0, len(list(shared)) - width // 3)
        parts.append(name if len(alike) == 1 else f"...{name[start : start + width - 6]}...")
    return parts


def entry(text: str) -> str:
    """A label for a legend. The space keeps one that begins with an underscore."""
    return " " + literal(text, 28, 1)


def finish(ax: Axes, y_label: str) -> None:
    ax.spines[["top", "right"]].set_visible(False)
    ax.set_ylabel(literal(y_label, 42))
    if labels := ax.get_legend_handles_labels()[1]:
        # A legend wider than its axes would squeeze them, or run off the figure.
        inches = ax.get_position().width * ax.figure.bbox.width / ax.figure.dpi
        fitting = max(1, int(inches / (0.55 + 0.065 * max(map(len, labels)))))
        columns = math.ceil(len(labels) / math.ceil(len(labels) / fitting))
        style: Any = {"frameon": False, "fontsize": "small", "columnspacing": 1}
        ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=columns, **style)


def log_ticks(low: float, high: float) -> Floats:
    """Round numbers for a log axis: about three to seven of them."""
    powers = 10.0 ** np.arange(np.floor(np.log10(low)), np.ceil(np.log10(high)) + 1)
    for steps in ([1], [1, 3], [1, 2, 5], [1, 1.5, 2, 3, 5, 7]):
        ticks = np.outer(powers, steps).ravel()
        ticks = ticks[(ticks >= low) & (ticks <= high)]
        if len(ticks) >= 4:
            return np.asarray(ticks[:: 1 + len(ticks) // 8])
    return even_ticks(low, high)


def even_ticks(low: float, high: float) -> Floats:
    ticks = np.asarray(MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(low, high))
    return np.asarray(ticks[(ticks >= low) & (ticks <= high)])


def tick_labels(ticks: Floats) -> list[str]:
    return [f"{tick + 0:,.10g}" for tick in ticks]


def in_percent(result: Result) -> bool:
    """Risks are drawn as they are, and labelled as the report's tables have them."""
    about = result._payload["about"]
    return bool(about.get("risk")) and about.get("scale") != "ratio"


def value_label(result: Result) -> str:
    """Version 0.1.0 stored no label."""
    about, reference = result._payload["about"], result.settings.get("reference")
    shown = f"{reference:.4g}" if isinstance(reference, int | float) else reference
    change = f"change in {about['outcome_name']} from {about['treatment_name']} = {shown}"
    label = about.get("value_label") or (about["outcome_name"] if reference is None else change)
    unit = " (percentage points)" if "p_value" in result._payload["table"] else " (%)"
    return str(label) + unit * in_percent(result)


def by_group(table: pd.DataFrame) -> Iterator[tuple[str | None, pd.DataFrame, str, str]]:
    """Each group's label, its rows in order of dose, its colour and its marker."""
    if "group" not in table:
        yield None, table.sort_values("dose", kind="stable"), INK, "o"
        return
    groups = table.groupby("group", sort=False)
    for (label, rows), colour, marker in zip(groups, cycle(COLOURS), cycle(MARKERS[:6])):
        yield str(label), rows.sort_values("dose", kind="stable"), colour, marker


class DoseAxis:
    """Places doses: levels at their grid values, and a semicontinuous zero apart at the left."""

    def __init__(self, result: Result, more: Any = ()) -> None:
        """The axis spans the result's doses, and any `more`."""
        self._about: Json = result._payload["about"]
        self.discrete = self._about["treatment_type"] == "discrete"
        self.log = self._about.get("dose_scale") == "log"
        self._semicontinuous = self._about["treatment_type"] == "semicontinuous"
        doses = np.append(np.array(result._payload["table"]["dose"], dtype=float), more)
        self.has_zero = bool(self.apart(doses).any()) and not self.discrete
        rest = np.array(self._about["grid"]) if self.discrete else doses[~self.apart(doses)]
        scaled = self._scaled(rest if len(rest) else np.ones(1))
        self._low, self._high = scaled.min(), scaled.max()
        self._span = (self._high - self._low) or 1.0

    def apart(self, doses: Any) -> Any:
        """Which doses are not joined to their neighbours."""
        return self.discrete | (self._semicontinuous & (np.asarray(doses) == 0))

    def place(self, doses: Any, shift: Any = 0.0) -> Floats:
        """`shift` is a share of the axis, which sets groups side by side."""
        zero = self._semicontinuous & (np.asarray(doses) == 0)
        scaled = np.where(
            zero, self._low - _GAP * self._span, self._scaled(np.where(zero, 1, doses))
        )
        return self._unscaled(scaled + shift * self._span)

    def edges(self, bins: int) -> Floats:
        return self._unscaled(np.linspace(self._low, self._low + self._span, bins + 1))

    def bars(self, doses: Floats) -> tuple[Floats, Floats]:
        """The left and right edges of bars at some increasing doses, which never touch."""
        at = self._scaled(doses)
        half = max(self._span / 600, np.min(0.35 * np.diff(at), initial=self._span / 80))
        return self._unscaled(at - half), self._unscaled(at + half)

    def draw(self, ax: Axes) -> None:
        margin = (0.2 if self.discrete or self._low == self._high else 0.03) * self._span
        left = self._low - margin - (_GAP * self._span if self.has_zero else 0)
        limits = self._unscaled(np.array([left - self.has_zero * margin, self._high + margin]))
        ax.set(xscale="log" if self.log else "linear", xlim=tuple(limits))
        dose = self._about.get("treatment_label", self._about["treatment_name"])
        ax.set_xlabel(literal(dose + " (log scale)" * self.log))
        if self.discrete:
            labels = self._about["levels"] or tick_labels(np.array(self._about["grid"]))
            width = max(6, 70 // len(labels))
            ax.set_xticks(self._about["grid"], [literal(label, width) for label in labels])
            return
        start = self._unscaled(np.array([self._low - margin]))[0]
        ticks = (log_ticks if self.log else even_ticks)(start, limits[1])
        if self.has_zero:
            ticks = np.append(0, ticks[ticks > 0])
            ax.axvline(self.place([0], _GAP / 2)[0], color=PALE, linewidth=0.8)
        ax.set_xticks(self.place(ticks), tick_labels(ticks))
        ax.xaxis.set_ticks([], minor=True)

    def _scaled(self, doses: Any) -> Floats:
        return np.log(doses) if self.log else np.asarray(doses, dtype=float)

    def _unscaled(self, scaled: Floats) -> Floats:
        return np.exp(scaled) if self.log else scaled


def placed(reply: Json) -> pd.DataFrame:
    """A table with doses as grid values, which place labelled levels too."""
    return to_frame(reply, labelled=False)
