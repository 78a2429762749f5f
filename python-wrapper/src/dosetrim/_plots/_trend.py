"""A trend, with a line for each group."""

import numpy as np
from matplotlib.axes import Axes

from .._result import Result
from ._style import INK, MUTED, in_percent, literal, told_apart, value_label


def trend(result: Result, ax: Axes) -> None:
    table = result.table
    places = -np.arange(len(table))
    names = told_apart(list(table["group"]), 30) if "group" in table else ["trend"]
    labels = [
        literal(name, 30, 1) + ("" if status == "ok" else f" ({status})")
        for name, status in zip(names, table["status"], strict=True)
    ]
    ax.axvline(0, color=MUTED, linestyle="--", linewidth=0.8)
    ax.hlines(places, table["conf_low"], table["conf_high"], color=INK)
    ax.plot(table["estimate"], places, "o", color=INK)
    ax.set_yticks(places, labels)
    ax.set_ylim(0.5 - len(table), 0.5)
    what = value_label(result)
    if in_percent(result):
        ax.xaxis.set_major_formatter(lambda tick, _: f"{100 * tick + 0:,.10g}")
    ax.set_xlabel(literal(f"{what}, with its {100 * result.settings['level']:g}% interval"))
    ax.spines[["top", "right"]].set_visible(False)
