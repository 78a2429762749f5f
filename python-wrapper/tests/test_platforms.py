"""Other systems' rules, imitated, and what the packages must carry."""

import os
import re
import shutil
import subprocess
import zipfile
from pathlib import Path, PurePosixPath, PureWindowsPath

import matplotlib.pyplot as plt
import pyarrow as pa
import pytest
from conftest import LINEAR, ROOT, allowing, make_frame, require, run_python

import dosetrim
from dosetrim import _platform
from dosetrim._java import JAR
from dosetrim._plots import _fonts

pytestmark = allowing("checks_warn")
linux_only = pytest.mark.skipif(not Path("/proc/self/maps").exists(), reason="imitated on Linux")


@pytest.mark.parametrize(
    ("path", "uri"),
    [
        (PurePosixPath("/data/50% a#b.html"), "file:///data/50%25%20a%23b.html"),
        (PureWindowsPath(r"C:\Users\Jörg\r.html"), "file:///C:/Users/J%C3%B6rg/r.html"),
        (PureWindowsPath(r"\\file_srv\lab\r.html"), "file:////file_srv/lab/r.html"),
        (PureWindowsPath(r"\\wsl$\Debian\r.html"), "file:////wsl%24/Debian/r.html"),
    ],
)
def test_a_uri_has_no_host(path, uri):
    assert _platform.file_uri(path) == uri


def test_a_path_that_the_system_forbids_is_an_input_error(fitted, tmp_path):
    with pytest.raises(dosetrim.InputError, match="no path that this system allows"):
        dosetrim.write_nuisances(fitted, tmp_path / "a\0b")


def test_java_gets_no_console_on_windows():
    create_new_process_group, create_no_window = 512, 134217728
    assert _platform.process_options("win32") == {
        "creationflags": create_new_process_group + create_no_window
    }
    assert _platform.process_options("darwin") == {"start_new_session": True}


@pytest.mark.parametrize(
    ("platform", "installer"), [("win32", "winget"), ("darwin", "brew"), ("linux", "apt")]
)
def test_the_advice_on_java_fits_the_system(platform, installer):
    advice = _platform.java_advice(platform)
    assert re.findall(r"`(\w+) install", advice) == ["pip", installer]


def test_the_advice_on_sparks_jar_fits_the_place():
    assert '"spark.jars"' in _platform.spark_jar_advice("linux", {})
    assert '"spark.driver.extraClassPath"' in _platform.spark_jar_advice("win32", {})
    on_databricks = _platform.spark_jar_advice("linux", {"DATABRICKS_RUNTIME_VERSION": "17.3"})
    assert "library" in on_databricks
    assert "new process" not in on_databricks


@linux_only
def test_no_data_are_left_where_a_mapped_file_cannot_be_deleted(tmp_path):
    code = """
import os, pathlib  # Python 3.10's pathlib must take the real unlink, or it would bind this one.
unlink = os.unlink
def unlink_unless_mapped(path, **keywords):
    with open("/proc/self/maps") as maps:
        if os.path.basename(path) in maps.read():
            raise PermissionError(path)
    unlink(path, **keywords)
os.unlink = unlink_unless_mapped
import dosetrim
data = dosetrim.simulate_data(200)
kept = dosetrim.cross_fit(data, "y", "a", folds=2)
assert (kept.outcome == data["y"]).all()
print(len(list(dosetrim._scratch.folder().iterdir())))
"""
    assert run_python(code, TMPDIR=str(tmp_path)).stdout == "1\n"
    assert not list(tmp_path.iterdir())


@linux_only
def test_the_file_is_mapped_where_that_is_safe(fitted):
    assert fitted._path.name in Path("/proc/self/maps").read_text()


@linux_only
@pytest.mark.slow
def test_a_folder_that_java_cannot_spell(tmp_path):
    library = tmp_path / "Jörg 数据"
    shutil.copytree(JAR.parent, library / "dosetrim")
    code = "import dosetrim; assert 'rg ' in dosetrim.__file__; print(dosetrim.sitrep()['problem'])"
    place = {"PYTHONPATH": str(library), "LC_ALL": "C"}
    assert run_python(code, **place).stdout == "None\n"
    assert "set TMPDIR" in run_python(code, **place, TMPDIR=str(library)).stdout


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="finds a newer Java by a shell script")
def test_zstandard_on_a_java_that_restricts_unsafe(fitted, tmp_path):
    java = subprocess.check_output([ROOT / "scripts" / "other-java.sh"], text=True).strip()
    if not java or dosetrim._java._inspect(java).release < 23:
        pytest.skip("no Java 23 or later is here")
    with pa.ipc.new_file(
        tmp_path / "n", fitted._table.schema, options=pa.ipc.IpcWriteOptions(compression="zstd")
    ) as writer:
        writer.write_table(fitted._table)
    code = f"""
import dosetrim
for _ in range(2):
    try:
        print(len(dosetrim.read_nuisances({str(tmp_path / "n")!r})), *dosetrim._bridge._jvm._output)
    except dosetrim.InputError as error:
        print(error)
"""
    assert run_python(code, DOSETRIM_JAVA=java).stdout == "600\n600\n"
    denied = {"DOSETRIM_JAVA_OPTIONS": "--sun-misc-unsafe-memory-access=deny"}
    assert run_python(code, DOSETRIM_JAVA=java, **denied).stdout.count("again with LZ4") == 2


@pytest.fixture(scope="module")
def analysis():
    labels = {"age": "年齢", "a": "用量 ($)", "y": "cost ($)"}
    return dosetrim.dose_analysis(make_frame(), "y", "a", "all", labels=labels, **LINEAR)


def test_a_notebook_finds_no_mathematics_between_dollar_signs(analysis):
    for shown in (analysis._repr_html_(), analysis.effect._repr_html_()):
        texts = re.split(r"<[^>]*>", shown)
        assert sum(text.count("$") for text in texts) >= 2
        assert {text for text in texts if "$" in text} == {"$"}


@pytest.mark.filterwarnings("error:Glyph")
def test_japanese_names_are_drawn_in_a_font_that_has_them(analysis, tmp_path):
    require(not _fonts._fallbacks((), frozenset("年齢用量"))[1], "no Japanese font is installed")
    analysis.effect.plot(kind="balance").figure.savefig(tmp_path / "balance.png")
    analysis.plot().savefig(tmp_path / "overview.png")
    dosetrim.write_report(analysis, tmp_path / "report.html")
    assert len(plt.gcf().axes[0].yaxis.label.get_fontfamily()) == 2


@pytest.mark.slow
def test_letters_that_no_font_has_are_named_once(tmp_path):
    # Unicode's block for the script of Phaistos, which fonts seldom have.
    name = "\U000101d0\U000101d1"
    if not _fonts._fallbacks((), frozenset(name))[1]:
        pytest.skip("a font here has even these")
    named = dosetrim.dose_analysis(make_frame(), "y", "a", "all", labels={"a": name}, **LINEAR)
    with pytest.warns(dosetrim.DosetrimWarning, match=f"the letters {name}, so") as caught:
        dosetrim.write_report(named, tmp_path / "report.html")
    assert len(caught) == 1


@pytest.mark.parametrize("name", ["LICENSE", "NOTICE"])
def test_the_package_and_the_jar_carry_the_same_terms(name):
    terms = (ROOT / name).read_bytes()
    assert (ROOT / "python-wrapper" / name).read_bytes() == terms
    with zipfile.ZipFile(JAR) as jar:
        assert jar.read(f"META-INF/{name}") == terms


def test_the_notice_names_every_library_in_the_jar():
    vendor = r"(?:com/google/|io/airlift/|org/apache/commons/|org/apache/|org/)?"
    with zipfile.ZipFile(JAR) as jar:
        found = re.findall(
            rf"(?m)^org/dosetrim/shaded/{vendor}(\w+)/.*class$", "\n".join(jar.namelist())
        )
    notice = (ROOT / "NOTICE").read_text().lower().replace(" ", "")
    spelt = {"lang3": "commonslang", "io": "commonsio", "pabeles": "peterabeles"}
    assert len(set(found)) > 10
    assert [name for name in set(found) if spelt.get(name, name) not in notice] == []
