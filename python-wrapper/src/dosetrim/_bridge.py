"""Calls to the Java facade. The JVM starts on first use, once in each process."""

import atexit
import json
import os
import threading
import uuid
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from . import _scratch
from ._errors import BridgeError, InputError, warn
from ._jvm import Jvm
from ._platform import file_uri
from ._progress import Bar

Json = dict[str, Any]

_UNFINISHED = ("running", "asking")
_lock = threading.Lock()
_jvm: Jvm | None = None
_inherited: list[Jvm] = []


class Elsewhere(Json):
    """Points at nuisances that only another JVM can reach, to which `send` takes a message."""

    send: Callable[[str], str]


def call(
    operation: str,
    *,
    progress: bool | None = None,
    on_step: Callable[[Json, Callable[[float], None]], Json] | None = None,
    **arguments: object,
) -> Json:
    """Runs one operation to its end, and raises its error or emits its warnings.

    `on_step` answers a cross-fit's request to fit a step, and reports the share that is done.
    """
    job = uuid.uuid4().hex
    first = message(operation, arguments, job)
    sources = arguments.get("nuisances")
    if isinstance(source := sources[0] if isinstance(sources, list) else sources, Elsewhere):
        return value_of(json.loads(source.send(first)))
    jvm = running_jvm()
    try:
        reply = json.loads(jvm.send(first))
        if reply["state"] in _UNFINISHED:
            with Bar(progress, delay=0 if on_step else 1, whole_job=bool(on_step)) as bar:
                while reply["state"] in _UNFINISHED:
                    bar.show(reply["activity"], reply["fraction"])
                    answer = _answer(reply, on_step, bar) if on_step else {}
                    turn = "poll" if reply["state"] == "running" else "answer"
                    reply = json.loads(jvm.send(message(turn, answer, job)))
    except BaseException:
        with suppress(BridgeError):
            jvm.send(message("cancel", {}, job))
        if jvm.process.poll() is not None:
            _forget(jvm)
        raise
    return value_of(reply)


def _answer(reply: Json, on_step: Callable[..., Json], bar: Bar) -> Json:
    for notice in reply.get("notices", []):
        warn(notice)
    if "step" not in reply:
        return {}
    start, end = reply["fraction"], reply["step"]["ends_at"]
    return on_step(
        reply["step"], lambda share: bar.show(reply["activity"], start + share * (end - start))
    )


def message(operation: str, arguments: Mapping[str, object], job: str = "") -> str:
    request = {"job": job, "operation": operation, "first_row": 0, "arguments": arguments}
    return json.dumps(request, default=_plain)


def value_of(reply: Json) -> Json:
    if reply["state"] == "input_error":
        raise InputError(reply["message"])
    if reply["state"] == "bridge_error":
        error = BridgeError(reply["message"])
        error.java_trace = reply["java_trace"]
        raise error
    del reply["state"]
    for notice in reply.pop("notices", []):
        warn(notice)
    return reply


def refuse_unknown(unknown: Mapping[str, object], known: Iterable[str]) -> None:
    for name in unknown:
        call("require_known", name=name, known=list(known))


def user_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"`path` is a {type(path).__name__}, but must be the path of a file.")
    return Path(path).expanduser().absolute()


def running_jvm() -> Jvm:
    global _jvm
    with _lock:
        if _jvm is None:
            _jvm = Jvm(_scratch.folder())
        return _jvm


def _plain(value: object) -> object:
    """What JSON can carry of a value. The engine refuses whatever has the wrong type."""
    if isinstance(value, Path):
        return file_uri(value)
    if hasattr(value, "__array__"):
        return np.asarray(value).tolist()
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return list(value)
    return repr(value)


def _forget(jvm: Jvm) -> None:
    global _jvm
    with _lock:
        if _jvm is jvm:
            _jvm = None


def _after_fork() -> None:
    """A child that shared its parent's connections would get its parent's answers."""
    global _jvm, _lock
    _lock = threading.Lock()
    if _jvm is not None:
        _jvm.disown()
        _inherited.append(_jvm)
        _jvm = None


@atexit.register
def _stop() -> None:
    if _jvm is not None:
        _jvm.kill()
    _scratch.remove_folder()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
