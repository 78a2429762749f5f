"""The private Arrow files that carry columns to and from the engine."""

import os
import shutil
import sys
import tempfile
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ._errors import BridgeError

Floats = NDArray[np.float64]
Predict = Callable[[Floats], Floats]

# By process id, since a forked child must not remove its parent's files.
_folders: dict[int, Path] = {}


def folder() -> Path:
    path = _folders.get(os.getpid())
    if path is None:
        fresh = Path(tempfile.gettempdir(), f"dosetrim-{uuid.uuid4().hex}").absolute()
        path = _folders.setdefault(os.getpid(), fresh)
    path.mkdir(mode=0o700, exist_ok=True)
    return path


def remove_folder() -> None:
    if path := _folders.get(os.getpid()):
        shutil.rmtree(path, ignore_errors=True)


def new_path() -> Path:
    return folder() / f"{uuid.uuid4().hex}.arrow"


def remove(path: Path) -> None:
    # Windows keeps a file that the engine is still reading; it goes with the folder.
    if path.parent == _folders.get(os.getpid()):
        with suppress(OSError):
            path.unlink()


@contextmanager
def temporary() -> Iterator[Path]:
    path = new_path()
    try:
        yield path
    finally:
        remove(path)


def to_arrow(values: NDArray[Any]) -> pa.Array:
    """A vector as a column, or a matrix as a column of fixed-size lists."""
    flat = pa.array(np.ascontiguousarray(values).reshape(-1))
    return flat if values.ndim == 1 else pa.FixedSizeListArray.from_arrays(flat, values.shape[1])


def to_numpy(column: pa.ChunkedArray) -> NDArray[Any]:
    if pa.types.is_fixed_size_list(column.type):
        flat = pa.chunked_array([chunk.flatten() for chunk in column.chunks], pa.float64())
        return np.asarray(flat.to_numpy()).reshape(-1, column.type.list_size)
    if pa.types.is_struct(column.type):
        members = [member.to_numpy() for member in column.flatten()]
        return np.column_stack([np.empty((len(column), 0)), *members])
    return np.asarray(column.to_numpy())


def _reserve(sink: BinaryIO, size: int) -> None:
    """Linux writes a third faster into space that is already allotted."""
    if sys.platform == "linux" and size > 0:
        with suppress(OSError):
            os.posix_fallocate(sink.fileno(), sink.tell(), size)


def write_batches(path: Path, schema: pa.Schema, batches: Iterable[pa.RecordBatch]) -> None:
    try:
        with path.open("wb") as sink, pa.ipc.new_file(sink, schema) as writer:
            for batch in batches:
                _reserve(sink, batch.nbytes)
                writer.write_batch(batch)
    except OSError as error:
        raise BridgeError(
            f"A temporary file could not be written ({error}). "
            "Free some disk space, or set TMPDIR to another folder."
        ) from None


def write(path: Path, columns: Mapping[str, Floats]) -> None:
    batch = pa.record_batch({name: to_arrow(values) for name, values in columns.items()})
    write_batches(path, batch.schema, [batch])


def open_table(path: Path) -> pa.Table:
    """Maps the file, to share its numbers with the engine, unless it could then not be removed."""
    opener = pa.memory_map if _removable_while_mapped(path.parent) else pa.OSFile
    return _table_in(path, opener)


def _table_in(path: Path, opener: Callable[[str], pa.NativeFile]) -> pa.Table:
    with opener(str(path)) as source:
        return pa.ipc.open_file(source).read_all()


@cache
def _removable_while_mapped(place: Path) -> bool:
    """Windows and some network drives refuse, which would leave subjects' data behind at exit."""
    probe = place / uuid.uuid4().hex
    try:
        probe.write_bytes(b"probe")
        with pa.memory_map(str(probe)):
            os.unlink(probe)
    except OSError:
        remove(probe)
        return False
    return True


def read(path: Path) -> dict[str, Floats]:
    """Copies of the columns, which outlive the file."""
    table = _table_in(path, pa.OSFile)
    return {name: np.array(to_numpy(table[name])) for name in table.column_names}
