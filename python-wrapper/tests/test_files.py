import os
import signal
import stat
import subprocess
import time

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet
import pytest
from conftest import FIXED, ROOT, assert_same, make_arrays, python_command, run_python

import dosetrim

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and permissions")


@pytest.fixture
def table(arrays):
    return foreign_table(arrays)


def foreign_table(arrays):
    """Built with pyarrow alone, from numbers that float32 holds exactly."""
    arrays |= {name: values.astype(np.float32).astype(float) for name, values in arrays.items()}
    arrays |= {"weights": np.arange(1, 401), "cluster": np.arange(400) // 2 + 2**62}
    columns = {name: values for name, values in arrays.items() if name != "grid"}
    for name in ("mu", "density"):
        columns[name] = pa.FixedSizeListArray.from_arrays(arrays[name].ravel(), 17)
    metadata = {"dosetrim.format": "1", "dosetrim.grid": str(arrays["grid"].tolist()), "other": "?"}
    return pa.table(columns, metadata=metadata)


def save(table, path, opener=pa.ipc.new_file, rows=None, **options):
    with opener(str(path), table.schema, options=pa.ipc.IpcWriteOptions(**options)) as writer:
        for batch in table.to_batches(rows):
            writer.write_batch(batch.slice(0, 0))
            writer.write_batch(batch)
    return path


def retyped(table, **types):
    fields = [field.with_type(types.get(field.name, field.type)) for field in table.schema]
    return table.cast(pa.schema(fields, table.schema.metadata))


def with_strangers(table):
    words = pa.array(["a rather long piece of text"] * len(table))
    strangers = [
        words,
        words.dictionary_encode(),
        pa.array(words.to_pylist(), pa.string_view()),
        pa.nulls(len(table)),
    ]
    strangers.append(pa.array([{"inner": [1.5]}] * len(table)))
    for index, column in enumerate(strangers):
        table = table.add_column(0, f"unknown{index}", column)
    return table


WAYS = {
    "lz4": lambda t, p: save(t, p, compression="lz4"),
    "zstd": lambda t, p: save(t, p, rows=70, compression="zstd"),
    "stream": lambda t, p: save(with_strangers(t), p, pa.ipc.new_stream, rows=99),
    "many batches": lambda t, p: save(t, p, rows=1),
    "narrow": lambda t, p: save(
        retyped(t, outcome=pa.float32(), weights=pa.uint16(), mu=pa.list_(pa.float32(), 17)), p
    ),
    "lists": lambda t, p: save(
        retyped(t, mu=pa.list_(pa.float64()), density=pa.large_list(pa.float32())), p, rows=33
    ),
    "reordered": lambda t, p: save(with_strangers(t.select(t.column_names[::-1])), p),
}


@pytest.mark.parametrize("way", WAYS)
def test_files_as_other_tools_save_them(table, arrays, tmp_path, way):
    path = WAYS[way](table, tmp_path / "données 100% #1.arrow")
    expected = dosetrim.estimate_curve(dosetrim.nuisances(**arrays), **FIXED)
    assert_same(dosetrim.estimate_curve(path, **FIXED), expected, 0)
    assert_same(dosetrim.estimate_curve(dosetrim.read_nuisances(path), **FIXED), expected, 0)


def test_an_accented_path_needs_no_locale(table, tmp_path):
    save(table, tmp_path / "é.arrow")
    code = f"import dosetrim, glob; dosetrim.read_nuisances(glob.glob({str(tmp_path)!r} + '/*')[0])"
    assert run_python(code, LC_ALL="C").stderr == ""


def cut(path, size):
    path.write_bytes(path.read_bytes()[:size])


def with_metadata(table, **keys):
    changed = {f"dosetrim.{key}".encode(): value for key, value in keys.items()}
    return table.replace_schema_metadata({**table.schema.metadata, **changed})


@pytest.mark.parametrize(
    ("write", "message"),
    [
        (lambda t, p: None, "does not exist"),
        (lambda t, p: p.touch(), "is empty"),
        (lambda t, p: p.write_text("treatment,outcome\n1,2\n"), "not an Arrow IPC"),
        (pyarrow.parquet.write_table, "a Parquet file"),
        (lambda t, p: cut(save(t, p), 50_000), "cut short"),
        (lambda t, p: cut(save(t, p, pa.ipc.new_stream), -8), "cut short"),
        (lambda t, p: p.write_bytes(b"ARROW1\0\0" + b"\x7f" * 40 + b"ARROW1"), "corrupt"),
        (lambda t, p: save(t.replace_schema_metadata(), p), "without.*dosetrim.format"),
        (lambda t, p: save(with_metadata(t, format="4"), p), "version 4, newer"),
        (lambda t, p: save(with_metadata(t, grid="{"), p), "dosetrim.grid is not a JSON array"),
        (
            lambda t, p: save(with_metadata(t, grid="[0, 1]"), p),
            "'mu' has a row of 17 values where 2",
        ),
        (lambda t, p: save(t.drop_columns("mu"), p), "`mu` is absent"),
        (lambda t, p: save(retyped(t, outcome=pa.string()), p), "'outcome' holds Utf8"),
        (
            lambda t, p: save(t.set_column(1, "outcome", [[1.0] * 399 + [None]]), p, rows=50),
            "`outcome` has 1 missing value, in row 399",
        ),
    ],
)
def test_bad_files_are_named(table, tmp_path, write, message):
    write(table, tmp_path / "bad")
    for read in (dosetrim.read_nuisances, dosetrim.estimate_curve):
        with pytest.raises(dosetrim.InputError, match=message):
            read(tmp_path / "bad")


def test_round_trips_and_pyarrow_reads_our_files(fitted, tmp_path):
    dosetrim.write_nuisances(fitted, tmp_path / "n")
    effect = dosetrim.estimate_effect(tmp_path / "n", softness="auto")
    dosetrim.write_result(effect, tmp_path / "r")
    back = dosetrim.read_result(tmp_path / "r")
    assert_same(back, dosetrim.estimate_effect(fitted, softness="auto"), 0)
    assert (back.settings, repr(back)) == (effect.settings, repr(effect))
    assert back.tuning["softness"].equals(effect.tuning["softness"])
    assert dosetrim.read_nuisances(tmp_path / "n").covariates.equals(fitted.covariates)
    for name in "nr":
        pa.ipc.open_file(tmp_path / name).read_all().validate(full=True)
    assert pa.ipc.open_file(tmp_path / "r").read_pandas()[effect.table.columns].equals(effect.table)
    with pytest.raises(dosetrim.InputError, match="a result file, not a nuisance file"):
        dosetrim.read_nuisances(tmp_path / "r")
    with pytest.raises(dosetrim.InputError, match="needs the result's nuisances"):
        back.influence()
    dosetrim.write_nuisances(dosetrim.nuisances(**make_arrays()), tmp_path / "n")
    with pytest.raises(dosetrim.InputError, match="have changed"):
        effect.influence()


def test_a_kept_result_may_differ_from_this_release_in_its_last_digits(arrays):
    result = dosetrim.estimate_curve(dosetrim.nuisances(**arrays), **FIXED)
    expected = result.influence()
    del result._payload["influence_function"]
    result._payload["table"]["estimate"][0] += 1e-7
    np.testing.assert_array_equal(result.influence(), expected)
    result._payload["table"]["estimate"][0] += 1e-5
    with pytest.raises(dosetrim.InputError, match="have changed"):
        result.influence()


@pytest.mark.parametrize("version", ["v1", "v2"])
def test_kept_files_open(version):
    folder = ROOT / "arrow-schemas" / "src" / "test" / "resources" / version
    stored = dosetrim.read_result(folder / "result.arrow")
    again = dosetrim.estimate_effect(
        dosetrim.read_nuisances(folder / "nuisances.arrow"), **stored.settings
    )
    pd.testing.assert_frame_equal(stored.table, again.table[stored.table.columns], rtol=1e-9)
    np.testing.assert_allclose(stored.covariance, again.covariance, rtol=1e-9, atol=1e-15)
    assert list(stored.tuning) == ["bandwidth"]


def test_kept_files_of_version_3_open():
    folder = ROOT / "arrow-schemas" / "src" / "test" / "resources" / "v3"
    stored = dosetrim.read_result(folder / "result.arrow")
    fitted = dosetrim.read_nuisances(folder / "nuisances.arrow")
    assert fitted.fixed_effects == ["unit"]
    assert len(set(fitted.strata)) == 3
    assert_same(stored, dosetrim.estimate_trend(fitted, **stored.settings), 1e-9)


def test_a_column_named_strata_is_the_users_own_in_an_earlier_version(table, tmp_path):
    more = table.append_column("strata", pa.array(np.arange(len(table)) % 4))
    assert dosetrim.read_nuisances(save(more, tmp_path / "1")).strata is None
    newer = save(with_metadata(more, format="3"), tmp_path / "3")
    assert len(set(dosetrim.read_nuisances(newer).strata)) == 4


@posix_only
def test_a_failed_write_leaves_the_old_file(table, tmp_path):
    """A limit on file size, set on the JVM alone, stands in for a full disk."""
    source, target = save(table, tmp_path / "source"), tmp_path / "out" / "old"
    target.parent.mkdir()
    target.write_text("old")
    code = f"""
import resource, pytest, dosetrim
from dosetrim import _bridge
fitted = dosetrim.read_nuisances({str(source)!r})
resource.prlimit(_bridge.running_jvm().process.pid, resource.RLIMIT_FSIZE, (9000, 9000))
with pytest.raises(dosetrim.InputError, match="Cannot write.*unchanged"):
    dosetrim.write_nuisances(fitted, {str(target)!r})
"""
    run_python(code)
    assert [path.read_text() for path in target.parent.iterdir()] == ["old"]


@posix_only
def test_a_kill_during_a_write_leaves_the_old_file(tmp_path):
    target = tmp_path / "old"
    target.write_text("old")
    code = f"""
import conftest, dosetrim
fitted = dosetrim.nuisances(**conftest.make_arrays(600_000))
print(dosetrim._bridge.running_jvm().process.pid, flush=True)
try:
    dosetrim.write_nuisances(fitted, {str(target)!r})
except dosetrim.BridgeError:
    print("killed")
"""
    with subprocess.Popen(python_command(code), stdout=subprocess.PIPE, text=True) as child:
        jvm = int(child.stdout.readline())
        while child.poll() is None and not list(tmp_path.glob(".dosetrim-*/draft")):
            time.sleep(0.001)
        os.kill(jvm, signal.SIGKILL)
        assert child.stdout.read() == "killed\n"
    assert target.read_text() == "old"


@posix_only
def test_temporary_files_are_private_and_removed(arrays, tmp_path):
    fitted = dosetrim.nuisances(**arrays)
    path = fitted._file()
    assert stat.S_IMODE(path.parent.stat().st_mode) == 0o700
    del fitted
    assert not path.exists()
    code = "import conftest, dosetrim; kept = dosetrim.nuisances(**conftest.make_arrays())"
    run_python(code, TMPDIR=str(tmp_path))
    assert list(tmp_path.iterdir()) == []
