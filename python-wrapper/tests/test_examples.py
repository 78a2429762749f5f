"""The examples in the help and in the documents run as written."""

import doctest
import re
import subprocess

import pytest
from conftest import ROOT, run_python

import dosetrim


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


@pytest.mark.parametrize(
    ("page", "languages"),
    [
        ("README.md", "python r"),
        ("docs/tutorial-python.md", "python"),
        ("docs/tutorial-r.md", "r"),
        ("docs/r-and-python.md", "python r"),
        ("docs/spark.md", "python"),
    ],
)
def test_documents(page, languages, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for language in languages.split():
        code = code_blocks(page, language)
        if language == "python":
            assert "estimate" in run_python(code, MPLBACKEND="agg").stdout
        else:
            (tmp_path / "page.R").write_text(code, "utf-8")
            assert b"estimate" in subprocess.check_output(["Rscript", "page.R"], timeout=300)
