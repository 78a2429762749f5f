"""Programs that were written against a release keep running. Each checks what it is given."""

import runpy
import subprocess

import pins
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::dosetrim.DosetrimWarning")


def programs(pattern):
    found = [path for release in pins.RELEASES for path in release.glob(f"programs/{pattern}")]
    assert found
    return pytest.mark.parametrize("program", found, ids=lambda path: path.name)


@pytest.mark.slow
@programs("*.py")
def test_python(program, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(program)
    assert "<img" in (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.slow
@programs("*.R")
def test_r(program, tmp_path):
    subprocess.run(["Rscript", program], cwd=tmp_path, check=True, timeout=400)
    assert "<img" in (tmp_path / "report.html").read_text("utf-8")
