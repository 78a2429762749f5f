"""The examples in the help and in the documents run as written."""

import doctest
import re
import subprocess

import numpy as np
import pytest
from conftest import ROOT, run_python

import dosetrim
from dosetrim._java import JAR, find_java


def run_help_examples(function):
    runner = doctest.DocTestRunner()
    for example in doctest.DocTestFinder().find(function, globs={}):
        runner.run(example)
    assert runner.tries > 0
    assert runner.failures == 0


def code_blocks(page, language):
    blocks = re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text("utf-8"), re.S)
    assert blocks
    return "\n".join(blocks)


@pytest.mark.parametrize("name", [name for name in dosetrim.__all__ if name[0].islower()])
def test_help(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run_help_examples(getattr(dosetrim, name))


def printed_tables(output):
    """The dose, estimate and standard error of each result that was printed, as text."""
    header = r"^ *(dose +estimate +std.error.*)\n"
    rows = r"((?: *\S+(?: +-?\d\S*){3}.*\n)+)"
    tables = []
    for names, body in re.findall(header + rows, output, re.M):
        # Counting from the right passes over R's row names.
        width = len(names.split())
        tables.append(np.array([row.split()[-width:][:3] for row in body.splitlines()]))
    return tables


# For each table that a page prints: its rows and, for an effect, the true effect at each dose.
CURVE = (25, None)
NO_EFFECT = (25, lambda dose: 0)
TUTORIAL = [CURVE, (4, lambda dose: 0.5 * (dose - 0.5)), (3, None)]
PAGES = {
    "README.md": {"python": [CURVE, NO_EFFECT], "r": [CURVE, NO_EFFECT]},
    "docs/tutorial-python.md": {"python": TUTORIAL},
    "docs/tutorial-r.md": {"r": TUTORIAL},
    "docs/r-and-python.md": {"python": [CURVE], "r": [NO_EFFECT]},
    "docs/spark.md": {"python": [CURVE, (1, lambda dose: 0)]},
}


@pytest.mark.parametrize("page", PAGES)
def test_documents(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for language, expected in PAGES[page].items():
        code = code_blocks(page, language)
        if language == "python":
            output = run_python(code, MPLBACKEND="agg").stdout
        else:
            (tmp_path / "page.R").write_text(code, "utf-8")
            output = subprocess.check_output(["Rscript", "page.R"], text=True, timeout=300)
        tables = printed_tables(output)
        assert [len(table) for table in tables] == [rows for rows, _ in expected], output
        for table, (_, truth) in zip(tables, expected, strict=True):
            estimate, error = table[:, 1:].astype(float).T
            # The outcome's sd is near 1, so a larger error would say nothing.
            assert 0 < error.max() < 0.5, output
            assert np.isfinite(estimate).all(), output
            if truth:
                assert (abs(estimate - truth(table[:, 0].astype(float))) <= 4 * error).all(), output


def test_the_java_program_prints_what_python_finds(fitted, tmp_path):
    dosetrim.write_nuisances(fitted, tmp_path / "n")
    command = [find_java().path, "-cp", JAR, ROOT / "examples" / "Summary.java", tmp_path / "n"]
    output = subprocess.check_output(command, text=True, timeout=120)
    results = dosetrim.estimate_curve(fitted), dosetrim.estimate_effect(fitted)
    for printed, result in zip(printed_tables(output), results, strict=True):
        columns = result.table[["dose", "estimate", "std_error"]]
        np.testing.assert_allclose(printed.astype(float), columns, rtol=6e-4)
    last_paragraph = results[0].summary().split("\n\n")[-1]
    assert " ".join(last_paragraph.split()) in " ".join(output.split())
