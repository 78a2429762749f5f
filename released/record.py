"""Keeps what the installed release stores, and its manual's programs. README.md has the command."""

import doctest
import json
import pickle
import re
import shutil
import subprocess
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import dosetrim

HERE = Path(__file__).parent
ROWS = 300
STUDIES: dict[str, dict[str, Any]] = {
    "survey": {"outcome": "y", "weights": "w", "cluster": "unit", "strata": "stratum", "by": "sex"},
    "panel": {"outcome": "y", "fixed_effects": ["unit", "period"]},
    "event": {"outcome": "years", "event": "status", "horizon": 2, "cause": 1},
}
COMMON = {"treatment": "a", "covariates": ["x", "sex"], "labels": {"a": "the dose"}}


def data_frame() -> pd.DataFrame:
    random, row = np.random.default_rng(0), np.arange(ROWS)
    x, level = random.normal(size=ROWS), random.normal(size=ROWS // 5)[row // 5]
    dose = 0.5 * x + 0.5 * level + random.normal(size=ROWS)
    endings = random.exponential([[8], [3], [9]], (3, ROWS))
    endings[1] *= np.exp(-0.3 * dose - 0.3 * x)
    columns = {
        "x": x,
        "sex": random.choice(["female", "male"], ROWS),
        "unit": row // 5,
        "period": row % 5,
        "stratum": row // 50,
        "w": random.integers(1, 4, ROWS),
        "a": dose,
        "y": 0.5 * dose + x + level + random.normal(size=ROWS),
        "years": endings.min(axis=0),
        "status": endings.argmin(axis=0),
    }
    return pd.DataFrame(columns).round(4)


def by_column(table: pd.DataFrame) -> dict[str, list[Any]]:
    return table.astype(object).where(table.notna(), None).to_dict("list")


def store(folder: Path, name: str, data: pd.DataFrame) -> dict[str, Any]:
    """Saves one analysis in every way, and gives what it held."""
    arguments = COMMON | STUDIES[name]
    analysis = dosetrim.dose_analysis(data, **arguments)
    (folder / f"{name}.pickle").write_bytes(pickle.dumps(analysis))
    dosetrim.write_nuisances(analysis.nuisances, folder / f"{name}-nuisances.arrow")
    parts = {}
    for part in ("effect", "curve", "slope", "trend"):
        result = getattr(analysis, part)
        dosetrim.write_result(result, folder / f"{name}-{part}.arrow")
        parts[part] = {"table": by_column(result.table), "settings": result.settings}
    return {"arguments": arguments, "parts": parts, "notices": by_column(analysis.notices)}


def copy_programs(folder: Path) -> None:
    root = HERE.parent
    # The snippet in formats.md needs the reader's own table.
    pages = [root / "README.md", *(p for p in root.glob("docs/*.md") if p.stem != "formats")]
    for page in [*pages, *root.glob("r-wrapper/vignettes/*.Rmd")]:
        for fence, suffix in {"python": "py", r"(?:r|\{r[^}]*})": "R"}.items():
            blocks = re.findall(rf"```{fence}\n(.*?)```", page.read_text("utf-8"), re.S)
            if blocks:
                (folder / f"{page.stem}.{suffix}").write_text("\n".join(blocks), "utf-8")
    pages_of_help = (getattr(dosetrim, name).__doc__ or "" for name in dosetrim.__all__)
    examples = (
        each for text in pages_of_help for each in doctest.DocTestParser().get_examples(text)
    )
    (folder / "help.py").write_text("".join(each.source for each in examples), "utf-8")
    for program in root.glob("examples/*.java"):
        shutil.copy(program, folder)


def main() -> None:
    warnings.simplefilter("ignore", dosetrim.DosetrimWarning)
    folder = HERE / dosetrim.__version__
    folder.mkdir()
    for inner in ("saved", "programs"):
        (folder / inner).mkdir()
    data_frame().to_csv(folder / "data.csv", index=False)
    data = pd.read_csv(folder / "data.csv")
    held = {name: store(folder / "saved", name, data) for name in STUDIES}
    (folder / "studies.json").write_text(json.dumps(held, allow_nan=False) + "\n")
    copy_programs(folder / "programs")
    subprocess.run(["Rscript", HERE / "record.R", folder], check=True, timeout=300)


if __name__ == "__main__":
    main()
