"""The package's errors and its warning."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType
from typing import Any

Notice = dict[str, Any]

_collected: ContextVar[list[Notice]] = ContextVar("collected")
_silent = ContextVar("silent", default=False)


class DosetrimError(Exception):
    """The base of every error that dosetrim raises."""

    __module__ = "dosetrim"


class InputError(DosetrimError, ValueError):
    """The data or the settings cannot be used. Rows in the message are counted from 0."""

    __module__ = "dosetrim"


class BridgeError(DosetrimError):
    """The Java engine could not be started, or stopped answering.

    `java_trace` holds the Java stack trace, if there is one.
    """

    __module__ = "dosetrim"
    java_trace: str | None = None


class DosetrimWarning(UserWarning):
    r"""Something to know before relying on a result.

    `code` names its kind, `level` is "note" or "warning", and `figures` holds what it reports.
    The message ends with the code in brackets, so this silences one kind:
    `warnings.filterwarnings("ignore", r"(?s).*\[few_subjects]")`.
    """

    __module__ = "dosetrim"
    code: str
    level: str
    figures: dict[str, Any]


@contextmanager
def collecting_warnings() -> Iterator[list[Notice]]:
    """The package's warnings in a block, which are still given, whatever the user's filters."""
    token = _collected.set([])
    try:
        yield _collected.get()
    finally:
        _collected.reset(token)


@contextmanager
def silenced() -> Iterator[None]:
    """The package's warnings in a block are collected as usual, but not given."""
    token = _silent.set(True)
    try:
        yield
    finally:
        _silent.reset(token)


def warn(notice: Notice) -> None:
    """Warns at the line of the user's code that called into the package."""
    _collected.get([]).append(notice)
    if _silent.get():
        return
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("dosetrim."):
        frame = frame.f_back
        level += 1
    warning = DosetrimWarning(f"{notice['message']} [{notice['code']}]")
    warning.code, warning.level = notice["code"], notice["level"]
    warning.figures = notice.get("figures", {})
    warnings.warn(warning, stacklevel=level)
