"""Pins the installed release in a new folder beside this script. README.md says how to run it."""

import inspect
import json
import pickle
import re
import subprocess
import warnings
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import record_cases
import record_inputs
from sklearn.linear_model import LinearRegression

import dosetrim
import dosetrim.spark

HERE = Path(__file__).parent


def plain(value):
    """The value as JSON holds it: a table by column, and null for a missing number."""
    if isinstance(value, pd.DataFrame):
        value = value.to_dict("list")
    if isinstance(value, dict):
        return {name: plain(each) for name, each in value.items()}
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, list):
        return [plain(each) for each in value]
    return None if pd.isna(value) else value


def write_json(path: Path, entries: dict) -> None:
    """One entry to a line, so that a case can be found with grep."""
    lines = [
        json.dumps({name: plain(entry)}, separators=(",", ":"), allow_nan=False)[1:-1]
        for name, entry in entries.items()
    ]
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def follow_ups(result: dosetrim.Result) -> dict:
    rows = list(range(0, len(result.nuisances), 23))
    reference = result.table["dose"].tolist()[0]
    recorded = {
        "influence": {"rows": rows, "values": result.influence()[rows]},
        "covariate_profile": dosetrim.covariate_profile(result),
        "compare_doses": {
            "reference": reference,
            "table": dosetrim.compare_doses(result, reference=reference),
        },
    }
    if result.nuisances.levels is None:
        recorded["project_curve"] = {"degree": 2, "table": dosetrim.project_curve(result, 2)}
    return recorded


def record_estimates(folder: Path, inputs: dict[str, dosetrim.Nuisances]) -> None:
    entries = {}
    for name, (source, effect, settings) in record_cases.estimates().items():
        estimate = dosetrim.estimate_effect if effect else dosetrim.estimate_curve
        result = estimate(inputs[source], **settings)
        entries[name] = {
            "nuisances": source,
            "effect": effect,
            "settings": settings,
            "table": result.table,
            "covariance": result.covariance,
            "resolved": result.settings,
            "tuning": result.tuning,
            "global_p_value": result.global_p_value,
        }
        if name in record_cases.FOLLOWED_UP:
            entries[name]["follow_ups"] = follow_ups(result)
        if name in record_cases.SAVED:
            (folder / "saved" / f"{name}.pickle").write_bytes(pickle.dumps(result))
            (folder / "saved" / f"{source}.pickle").write_bytes(pickle.dumps(inputs[source]))
    write_json(folder / "estimates.json", entries)


def record_sweeps(folder: Path, inputs: dict[str, dosetrim.Nuisances]) -> None:
    entries = {
        name: {
            "nuisances": source,
            "settings": settings,
            "table": dosetrim.sweep_settings(inputs[source], **settings),
        }
        for name, (source, settings) in record_cases.SWEEPS.items()
    }
    write_json(folder / "sweeps.json", entries)


def record_cross_fits(folder: Path) -> None:
    record_inputs.data_frame().to_csv(folder / "data.csv", index=False)
    data = pd.read_csv(folder / "data.csv")
    rows = list(range(0, len(data), 11))
    entries = {}
    for name, arguments in record_cases.CROSS_FITS.items():
        learners = ["outcome_learner", "treatment_learner"]
        if "treatment_type" not in arguments:
            learners.append("variance_learner")
        fitted = dosetrim.cross_fit(
            data, **arguments, **dict.fromkeys(learners, LinearRegression())
        )
        parts = ("treatment", "outcome", "weights", "mu", "density", "density_mean", "density_sd")
        entries[name] = {
            "arguments": arguments,
            "learners": learners,
            "grid": fitted.grid,
            "levels": fitted.levels,
            "density_shape": fitted.density_shape,
            "covariates": list(fitted.covariates),
            "fold": fitted.fold,
            "rows": rows,
            "parts": {
                part: None if getattr(fitted, part) is None else getattr(fitted, part)[rows]
                for part in (*parts, "mu_observed", "density_observed")
            },
        }
    write_json(folder / "cross-fits.json", entries)


def python_names(name: str, value: object) -> list[str]:
    if inspect.isfunction(value):
        parameters = inspect.signature(value).parameters.values()
        bare = [each.replace(annotation=each.empty) for each in parameters]
        return [f"{name}{inspect.Signature(bare)}"]
    if not inspect.isclass(value):
        return [name]
    lines = [f"{name} extends {base.__module__}.{base.__name__}" for base in value.__bases__]
    for member, each in vars(value).items():
        if not member.startswith("_") or member in ("__len__", "_repr_html_"):
            lines += python_names(f"{name}.{member}", each)
    return lines


def java_names(jar: str) -> list[str]:
    """What javap shows of the public types, less the modifiers that a caller does not rely on."""
    with zipfile.ZipFile(jar) as archive:
        types = re.findall(r"^(org/dosetrim/[\w$]+)\.class$", "\n".join(archive.namelist()), re.M)
    command = ["javap", "-public", "-classpath", jar, *sorted(types)]
    lines, owner = [], None
    for line in subprocess.check_output(command, text=True).splitlines():
        text = re.sub(r"\b(public|final|abstract|default) ", "", line).strip(" ;{")
        if line.endswith("{"):
            kind, name, *parent = text.split()
            owner = name if line.startswith("public") else None
            if owner:
                lines.append(f"{owner}: {kind}")
            if owner and parent:
                lines.append(f"{owner}: extends {parent[1].partition('<')[0]}")
        elif owner and line.endswith(";"):
            lines.append(f"{owner}: {text}")
    return lines


def record_names(folder: Path) -> None:
    python = [
        line
        for module in (dosetrim, dosetrim.spark)
        for name in module.__all__
        for line in python_names(f"{module.__name__}.{name}", getattr(module, name))
    ]
    for language, lines in {
        "python": python,
        "java": java_names(dosetrim.spark.jar_path()),
    }.items():
        (folder / f"names-{language}.txt").write_text("\n".join(lines) + "\n")


def main() -> None:
    warnings.simplefilter("ignore", dosetrim.DosetrimWarning)
    folder = HERE / dosetrim.__version__
    if folder.exists():
        raise SystemExit(f"{dosetrim.__version__} is pinned already, and is never pinned again.")
    (folder / "saved").mkdir(parents=True)
    inputs = record_inputs.all_nuisances()
    facts = {}
    for name, fitted in inputs.items():
        dosetrim.write_nuisances(fitted, folder / f"{name}.arrow")
        facts[name] = {
            "outcome_sd": fitted.outcome.std(ddof=1),
            "binary": set(fitted.outcome) == {0, 1},
            "discrete": fitted.treatment_type == "discrete",
            "levels": fitted.levels,
        }
    write_json(folder / "nuisances.json", facts)
    record_estimates(folder, inputs)
    record_sweeps(folder, inputs)
    record_cross_fits(folder)
    record_names(folder)
    command = ["Rscript", HERE / "record.R", folder, *record_cases.SAVED]
    subprocess.run(command, check=True, timeout=300)


if __name__ == "__main__":
    main()
