"""Files that pyarrow and polars write, against the same numbers given as arrays."""

import json
import struct

import numpy as np
import polars as pl
import pyarrow as pa
import pytest
from conftest import FIXED, assert_same, make_arrays

import dosetrim

ROWS = 400
V4, V5 = pa.ipc.MetadataVersion.V4, pa.ipc.MetadataVersion.V5
ARRAYS = make_arrays(ROWS)
METADATA = {"dosetrim.format": "1", "dosetrim.grid": json.dumps(ARRAYS["grid"].tolist())}
COLUMNS = {name: values for name, values in ARRAYS.items() if name != "grid"}


def make_table(**changed):
    columns = {
        name: pa.FixedSizeListArray.from_arrays(values.ravel(), 17) if values.ndim == 2 else values
        for name, values in COLUMNS.items()
    }
    return pa.table(columns | changed, metadata=METADATA)


def save(table, path, opener=pa.ipc.new_file, **options):
    with opener(str(path), table.schema, options=pa.ipc.IpcWriteOptions(**options)) as writer:
        writer.write_table(table, 150)
    return path


def assert_holds_the_arrays(path, **changed):
    read = dosetrim.read_nuisances(path)
    for name, values in (COLUMNS | changed).items():
        np.testing.assert_array_equal(getattr(read, name), values, name)


def unused_columns():
    numbers, words = pa.array(np.arange(ROWS) / 7), pa.array(["longer than twelve bytes"] * ROWS)
    kinds, places = pa.array(np.arange(ROWS) % 2, pa.int8()), pa.array(range(ROWS), pa.int32())
    sparse = pa.UnionArray.from_sparse(kinds, [numbers, words])
    return [
        sparse,
        pa.UnionArray.from_dense(kinds, places, [numbers, words]),
        pa.StructArray.from_arrays(
            [sparse, pa.array(words.to_pylist(), pa.string_view())], ["union", "view"]
        ),
        pa.RunEndEncodedArray.from_arrays([ROWS], [1.5]),
        pa.nulls(ROWS),
        words.dictionary_encode(),
        pa.array([[("key", 1.0)]] * ROWS, pa.map_(pa.string(), pa.float64())),
        pa.array([[1.0]] * ROWS, pa.list_view(pa.float64())),
        pa.array([1] * ROWS, pa.decimal128(5, 2)),
    ]


@pytest.mark.parametrize("opener", [pa.ipc.new_file, pa.ipc.new_stream])
@pytest.mark.parametrize(
    "options",
    [
        {"metadata_version": V5},
        {"metadata_version": V4},
        {"metadata_version": V4, "use_legacy_format": True},
        {"metadata_version": V4, "compression": "lz4"},
        {"metadata_version": V4, "compression": "zstd"},
    ],
    ids=["V5", "V4", "old framing", "V4 lz4", "V4 zstd"],
)
def test_unused_columns_of_every_layout_are_stepped_over(tmp_path, opener, options):
    table = make_table()
    for index, column in enumerate(unused_columns()):
        table = table.add_column(min(2 * index, table.num_columns), f"unused{index}", column)
    assert_holds_the_arrays(save(table, tmp_path / "file", opener, **options))


@pytest.mark.parametrize("old", [False, True])
def test_a_stream_with_no_end_marker_is_refused(tmp_path, old):
    path = save(make_table(), tmp_path / "file", pa.ipc.new_stream, use_legacy_format=old)
    path.write_bytes(path.read_bytes()[: -4 if old else -8])
    with pytest.raises(dosetrim.InputError, match=r"no end marker.*close the writer"):
        dosetrim.read_nuisances(path)


def test_zeroed_batches_do_not_pass_for_the_end_of_a_stream(tmp_path):
    path = save(make_table(), tmp_path / "file", pa.ipc.new_stream)
    whole = path.read_bytes()
    with pa.BufferReader(whole) as source:
        for _ in range(2):
            pa.ipc.read_message(source)
        path.write_bytes(whole[: source.tell()].ljust(len(whole), b"\0"))
    with pytest.raises(dosetrim.InputError, match="corrupt"):
        dosetrim.read_nuisances(path)


def test_the_index_gives_the_order_of_batches_and_may_not_repeat_one(tmp_path):
    path = save(make_table(), tmp_path / "file")
    whole = path.read_bytes()
    with pa.BufferReader(whole) as source:
        source.seek(8)
        pa.ipc.read_message(source)
        start = source.tell()
        message = pa.ipc.read_message(source)
    # The footer has 24 bytes for each batch: its offset, and the sizes of its header and body.
    index = whole.rindex(struct.pack("<qi", start, message.metadata.size + 8))
    first, second = whole[index : index + 24], whole[index + 24 : index + 48]
    path.write_bytes(whole[:index] + second + first + whole[index + 48 :])
    order = np.r_[150:300, :150, 300:ROWS]
    assert_holds_the_arrays(path, **{name: values[order] for name, values in COLUMNS.items()})
    path.write_bytes(whole[:index] + first + first + whole[index + 48 :])
    with pytest.raises(dosetrim.InputError, match="index does not match"):
        dosetrim.read_nuisances(path)


def test_half_precision(tmp_path):
    outcome = np.r_[6e-8, -3e-5, 65504, 0, ARRAYS["outcome"][4:]].astype(np.float16)
    assert_holds_the_arrays(save(make_table(outcome=outcome), tmp_path / "file"), outcome=outcome)


@pytest.mark.parametrize("lists", [pa.list_, pa.large_list])
def test_a_missing_list_is_a_missing_value_in_its_row(tmp_path, lists):
    rows = ARRAYS["mu"].tolist()
    rows[200] = None
    path = save(make_table(mu=pa.array(rows, lists(pa.float64()))), tmp_path / "file")
    with pytest.raises(dosetrim.InputError, match=r"`mu` has \d+ missing value.*row 200"):
        dosetrim.read_nuisances(path)


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"mu": pa.array(ARRAYS["mu"].tolist(), pa.list_view(pa.float64()))}, "ListView; cast it"),
        ({"outcome": pa.array(ARRAYS["outcome"]).dictionary_encode()}, "Dictionary; cast it"),
        ({"outcome": pa.array([1] * ROWS, pa.decimal128(5, 2))}, "Decimal; cast it to float64"),
    ],
)
def test_other_types_are_refused_with_the_type_to_use(tmp_path, changed, message):
    with pytest.raises(dosetrim.InputError, match=message):
        dosetrim.read_nuisances(save(make_table(**changed), tmp_path / "file"))


def polars_frame():
    words = pl.Series(["longer than twelve bytes"] * ROWS)
    unused = {"category": words.cast(pl.Categorical), "words": words, "nothing": [None] * ROWS}
    return pl.DataFrame(unused | COLUMNS).cast({"density": pl.List(pl.Float64)})


@pytest.mark.parametrize("write", [pl.DataFrame.write_ipc, pl.DataFrame.write_ipc_stream])
def test_a_file_from_polars_is_told_how_to_get_its_metadata(tmp_path, write):
    write(polars_frame(), tmp_path / "file", compression="zstd")
    with pytest.raises(dosetrim.InputError, match=r"polars.*`nuisances`.*replace_schema_metadata"):
        dosetrim.read_nuisances(tmp_path / "file")
    with pytest.raises(dosetrim.InputError, match=r"polars.*`write_result`"):
        dosetrim.read_result(tmp_path / "file")


def test_both_ways_on_from_polars_work(tmp_path):
    frame = polars_frame()
    for level in (pl.CompatLevel.oldest(), pl.CompatLevel.newest()):
        table = frame.to_arrow(compat_level=level).replace_schema_metadata(METADATA)
        assert_holds_the_arrays(save(table, tmp_path / "file"))
    given = dosetrim.nuisances(grid=ARRAYS["grid"], **{name: frame[name] for name in COLUMNS})
    for name, values in COLUMNS.items():
        np.testing.assert_array_equal(getattr(given, name), values)


@pytest.mark.parametrize("text", [pa.string_view(), pa.large_string()])
def test_a_result_whose_text_has_another_layout(tmp_path, text):
    result = dosetrim.estimate_curve(dosetrim.nuisances(**ARRAYS), **FIXED)
    dosetrim.write_result(result, tmp_path / "ours")
    table = pa.ipc.open_file(tmp_path / "ours").read_all()

    def read_with(status):
        place = table.column_names.index("status")
        changed = table.set_column(place, "status", pa.array(status, text))
        return dosetrim.read_result(save(changed, tmp_path / "theirs", compression="lz4"))

    assert_same(read_with(list(result.table["status"])), result, 0)
    lengths = ["no_threshold", "longer than twelve bytes", "and another of thé same"]
    assert list(read_with(lengths).table["status"]) == lengths
