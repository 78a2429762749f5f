"""The examples in the help and in the documents run as written."""

import doctest
import re
import subprocess

import numpy as np
import pandas as pd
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


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in dosetrim.__all__ if name[0].islower()])
def test_help(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run_help_examples(getattr(dosetrim, name))


def printed_tables(output):
    """The dose, estimate and standard error of each result or analysis that was printed."""
    of_result = r"^ *(dose +estimate +std.error.*)\n((?: *\S.*?(?: +-?\d\S*){3} +[a-z_]+\n)+)"
    of_analysis = r"^(.*interval +p +Retained.*)\n((?:.*\d%(?: +[a-z_]+)?\n)+)"
    return [
        result_table(*found[:2]) if found[0] else analysis_table(*found[2:])
        for found in re.findall(f"{of_result}|{of_analysis}", output, re.M)
    ]


def result_table(names, body):
    # Counting from the right passes over R's row names, and the spaces in a level's label.
    cells = [row.split()[-len(names.split()) :][:3] for row in body.splitlines()]
    table = pd.DataFrame(cells, columns=["dose", "estimate", "std_error"])
    return table.apply(pd.to_numeric, errors="coerce")


def analysis_table(names, body):
    dose, estimate, low, high = np.array(re.findall(r"(\S+) +(\S+) +(\S+) to (\S+)", body), float).T
    unit = 100 if "(points)" in names else 1
    return pd.DataFrame(
        {"dose": dose, "estimate": estimate / unit, "std_error": (high - low) / 4 / unit}
    )


def near(truth):
    """The outcome's sd is near 1, so a larger error than 0.5 would say nothing."""

    def holds(table):
        error = table["std_error"]
        return (
            error.max() < 0.5 and (abs(table["estimate"] - truth(table["dose"])) <= 4 * error).all()
        )

    return holds


def signs(*expected):
    """Which rows lie clearly below zero (-1) or above it (1). None is for either or neither."""

    def holds(table):
        found = np.sign(table["estimate"]) * (abs(table["estimate"]) > 2 * table["std_error"])
        return all(sign in (None, seen) for sign, seen in zip(expected, found, strict=True))

    return holds


def ratios(*quoted):
    return lambda table: (abs(table["estimate"] - np.array(quoted)) < 0.01).all()


# For each table that a page prints: its rows, and what the page or the simulation says of them.
# The median dose of simulate_data, and so the default reference, is near 0.5.
CURVE = (25, lambda table: table["std_error"].max() < 0.5)
NO_EFFECT = (25, near(lambda dose: 0))
NOTHING = (6, near(lambda dose: 0))
CLASS_SIZE = (6, signs(1, None, None, None, -1, -1))
LINE = (6, near(lambda dose: dose - 0.5))
RISK = (2, near(lambda dose: 0.2 * (dose - 0.5)))
PAGES = {
    "README.md": {"python": [CLASS_SIZE], "r": [CLASS_SIZE]},
    "python-wrapper/README.md": {"python": [NOTHING]},
    "docs/tutorial-python.md": {
        "python": [
            (5, signs(-1, -1, None, None, 1)),
            (5, signs(None, 1, None, None, None)),
            (4, signs(1, 1, None, 0)),
            (3, ratios(0.84, 1.19, 1.46)),
        ]
    },
    "docs/tutorial-r.md": {
        "r": [
            (6, signs(-1, -1, 1, 1, 1, 1)),
            (6, signs(1, 1, None, None, 0, None)),
            (5, ratios(0.69, 0.84, 1.19, 1.40, 1.46)),
        ]
    },
    "docs/missing-data.md": {"r": [LINE]},
    "docs/checking.md": {"python": [(2, near(lambda dose: 0.7 + 0.6 * dose)), RISK, RISK]},
    "docs/panels-and-surveys.md": {"python": [(2, near(lambda dose: 0.5 * dose))], "r": []},
    "docs/r-and-python.md": {"python": [CURVE], "r": [NO_EFFECT]},
    "docs/spark.md": {"python": [NOTHING]},
}

# The least and the most of each trend that a page prints, from a regression and its error.
TRENDS = {("docs/panels-and-surveys.md", "r"): [(-0.22, 0.1), (-2.3, -1.4)]}


def test_every_page_with_code_is_run():
    pages = [
        ROOT / "README.md",
        ROOT / "python-wrapper" / "README.md",
        *(ROOT / "docs").glob("*.md"),
    ]
    with_code = [p for p in pages if re.search(r"```(python|r)\n", p.read_text("utf-8"))]
    # The snippet in formats.md needs the reader's own table, and test_arrow_reader.py covers it.
    assert {p.relative_to(ROOT).as_posix() for p in with_code} == {*PAGES, "docs/formats.md"}


@pytest.mark.slow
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
        for shown in re.findall(r"```text\n(.*?)```", (ROOT / page).read_text("utf-8"), re.S):
            assert shown in output
        tables = printed_tables(output)
        assert [len(table) for table in tables] == [rows for rows, _ in expected], output
        for table, (_, holds) in zip(tables, expected, strict=True):
            assert table["std_error"].max() > 0, output
            assert np.isfinite(table["estimate"]).all(), output
            assert holds(table), output
        trends = re.findall(r"^ *estimate +std_error.*\n *(\S+).* ok$", output, re.M)
        for trend, (least, most) in zip(trends, TRENDS.get((page, language), []), strict=True):
            assert least < float(trend) < most, output
        for name in re.findall(r'write_report\(analysis, "(.*?)"', code):
            assert "<img" in (tmp_path / name).read_text("utf-8")
            (tmp_path / name).unlink()


def test_the_java_program_prints_what_python_finds(fitted, tmp_path):
    dosetrim.write_nuisances(fitted, tmp_path / "n")
    command = [find_java().path, "-cp", JAR, ROOT / "examples" / "Summary.java", tmp_path / "n"]
    output = subprocess.check_output(command, text=True, timeout=120)
    results = dosetrim.estimate_curve(fitted), dosetrim.estimate_effect(fitted)
    for printed, result in zip(printed_tables(output), results, strict=True):
        columns = result.table[["dose", "estimate", "std_error"]]
        np.testing.assert_allclose(printed, columns, rtol=6e-4)
    last_paragraph = results[0].summary().split("\n\n")[-1]
    assert " ".join(last_paragraph.split()) in " ".join(output.split())


def test_the_java_analysis_finds_its_own_truth(tmp_path):
    command = [find_java().path, "-cp", JAR, ROOT / "examples" / "Analyse.java", tmp_path / "page"]
    output = subprocess.check_output(command, text=True, timeout=120)
    rows = np.array(re.findall(r"(?m)^(\S+) +(\S+) +(\S+) to (\S+) .*%$", output), dtype=float)
    truth = -1.5 * (rows[:, 0] - float(re.search(r"from hours = ([\d.]+):", output)[1]))
    assert len(rows) >= 5
    assert (np.abs(rows[:, 1] - truth) <= rows[:, 3] - rows[:, 2]).all()
    assert "The effect of hours on pressure" in (tmp_path / "page").read_text("utf-8")


def test_every_link_in_the_manual_leads_somewhere():
    def anchors(page):
        headings = re.findall(r"(?m)^#+ (.*)", page.read_text("utf-8"))
        return {"", *(re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings)}

    folders = [ROOT, ROOT / "docs", ROOT / "benchmarks", ROOT / "released"]
    links = [
        (page, page.parent / (path or page.name), anchor)
        for folder in folders
        for page in folder.glob("*.md")
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8"))
    ]
    assert len(links) > 50
    assert [
        (page.name, target.name, anchor)
        for page, target, anchor in links
        if not target.exists() or (target.suffix == ".md" and anchor not in anchors(target))
    ] == []
