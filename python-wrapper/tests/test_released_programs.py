"""The programs of the last release's manual and help keep running."""

import subprocess
import sys

import pytest
from conftest import ROOT

from dosetrim._java import JAR, find_java

PROGRAMS = sorted((ROOT / "released").glob("*/programs/*"))
PAGES = sorted({program.stem for program in PROGRAMS})
assert len(PAGES) >= 10


def command(program):
    if program.suffix != ".java":
        return [sys.executable if program.suffix == ".py" else "Rscript", program]
    nuisances = program.parents[1] / "saved" / "survey-nuisances.arrow"
    argument = nuisances if program.stem == "Summary" else "report.html"
    return [find_java().path, "-cp", JAR, program, argument]


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES)
def test_a_page_still_runs(page, tmp_path, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    # Python goes first, since a page's R may read the files that it wrote.
    for program in reversed([each for each in PROGRAMS if each.stem == page]):
        run = subprocess.run(
            command(program), cwd=tmp_path, capture_output=True, text=True, timeout=400
        )
        assert run.returncode == 0, run.stderr
