"""An analysis as one HTML page. The engine writes it, and we draw its pictures."""

import os
from contextlib import ExitStack
from typing import Any

from . import _scratch
from ._analysis import Analysis
from ._bridge import Json, call, user_path
from ._errors import InputError, silenced, warn
from ._result import Result


class _Shown(Result):
    """A result for one picture, without all that describes a few subjects."""

    def __init__(self, whole: Result, kind: str) -> None:
        sources = None if kind == "curve" else whole._sources()
        reply = call("report_picture", result=whole._payload, nuisances=sources, kind=kind)
        self.rows: list[int] = reply["rows"]
        self._payload, self._nuisances = reply.get("result", {}), whole._nuisances
        self._prepared: Json = reply.get("follow_up", {})

    def _follow_up(self, operation: str, **arguments: Any) -> Json:
        return self._prepared

    def same_rows(self, other: Json | None) -> Json | None:
        """Of a table from the engine that has the whole result's."""
        if other is None:
            return None
        columns = other["table"].items()
        return other | {
            "table": {name: [cells[row] for row in self.rows] for name, cells in columns}
        }


def write_report(
    analysis: Analysis, path: str | os.PathLike[str], title: str | None = None
) -> None:
    """Writes one HTML page that a co-author can read, print or keep.

    It leads with the finding, one figure, a short table and any warnings. Then come who was
    studied, the unadjusted curve beside the adjusted one, the checks, hidden confounding, methods
    to adapt for a paper, and the full tables. It needs no network and runs no script. It holds back
    whatever describes fewer than five subjects. A failure leaves any old file whole.

    Args:
        analysis: From `dose_analysis`.
        path: The file.
        title: In place of "The effect of ... on ...".

    Example:
        >>> import dosetrim
        >>> analysis = dosetrim.dose_analysis(dosetrim.simulate_data(500), "y", "a", ["x"])
        >>> dosetrim.write_report(analysis, "report.html")
    """
    if not isinstance(analysis, Analysis):
        raise InputError(
            f"`analysis` is a {type(analysis).__name__}, but must come from dose_analysis."
        )
    from ._plots import save

    target, results = user_path(path), analysis._results
    lacking: set[str] = set()
    with ExitStack() as files, silenced():
        pictures = {}
        for wanted in analysis._reply["pictures"]:
            # An analysis from Spark leaves its rows behind when it is pickled.
            if wanted["kind"] != "curve" and analysis._nuisances[0] is None:
                continue
            shown = _Shown(analysis._part(wanted["result"]), wanted["kind"])
            if shown.rows:
                file = pictures[wanted["name"]] = files.enter_context(_scratch.temporary())
                unadjusted = (
                    analysis._reply.get("unadjusted") if wanted["name"] == "curve" else None
                )
                lacking |= save(shown, wanted["kind"], shown.same_rows(unadjusted), file)
        call(
            "write_report",
            digest=analysis._reply["digest"],
            results={name: result._payload for name, result in results.items()},
            pictures=pictures,
            provenance=analysis._provenance,
            title=title,
            path=target,
        )
    if lacking:
        message = (
            f"No installed font has the letters {''.join(sorted(lacking)[:12])}, so the report's "
            "pictures show boxes. Install one that does, such as Noto Sans CJK, and restart "
            "Python. Or give those columns other `labels`."
        )
        warn({"code": "missing_font", "level": "note", "message": message})
