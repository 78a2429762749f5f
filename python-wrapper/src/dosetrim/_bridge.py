"""Calls to the Java facade. The JVM starts on first use, once in each process."""

import atexit
import json
import os
import threading
import uuid
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from . import _scratch
from ._errors import BridgeError, InputError, warn
from ._jvm import Jvm
from ._progress import Bar

Json = dict[str, Any]

_lock = threading.Lock()
_jvm: Jvm | None = None
_inherited: list[Jvm] = []


def call(operation: str, *, progress: bool | None = None, **arguments: object) -> Json:
    """Runs one operation to its end, and raises its error or emits its warnings."""
    job = uuid.uuid4().hex
    first = message(operation, arguments, job)
    jvm = running_jvm()
    try:
        reply = json.loads(jvm.send(first))
        if reply["state"] == "running":
            with Bar(progress, delay=1.0) as bar:
                while reply["state"] == "running":
                    bar.show(reply["activity"], reply["fraction"])
                    reply = json.loads(jvm.send(message("poll", {}, job)))
    except BridgeError:
        _forget(jvm)
        raise
    except BaseException:
        with suppress(BridgeError):
            jvm.send(message("cancel", {}, job))
        raise
    return value_of(reply)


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
        return value.as_uri()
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
