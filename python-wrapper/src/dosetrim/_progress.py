"""A progress bar on standard error."""

import sys
from typing import Any


class Bar:
    """Shown when asked for, or by default in a terminal or notebook."""

    def __init__(self, wanted: bool | None, delay: float = 0.0, whole_job: bool = False) -> None:
        """The fraction of a `whole_job` only grows, so the bar can tell the time left."""
        if wanted is None:
            wanted = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self._bar: Any = None
        if wanted:
            from tqdm import tqdm

            layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}"
            self._bar = tqdm(
                total=1.0,
                delay=delay,
                leave=False,
                bar_format=layout + (", {remaining} left" if whole_job else ""),
                miniters=0,
                mininterval=0,
                smoothing=0,
            )

    def show(self, activity: str, fraction: float) -> None:
        if self._bar is not None:
            self._bar.set_description_str(activity, refresh=False)
            self._bar.n = fraction
            self._bar.update(0)

    def __enter__(self) -> "Bar":
        return self

    def __exit__(self, *exception: object) -> None:
        if self._bar is not None:
            self._bar.close()
