"""Pins the installed release in a new folder beside this script. README.md says how to run it."""

import inspect
import json
import pickle
import re
import subprocess
import sys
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
PREDICTED = (
    *("treatment", "outcome", "weights", "mu", "density", "density_mean", "density_sd"),
    *("mu_observed", "density_observed", "zero_probability", "mu_zero"),
)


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
        degree = min(2, len(set(result.table["dose"]) - {0}) - 1)
        recorded["project_curve"] = {
            "degree": degree,
            "table": dosetrim.project_curve(result, degree),
        }
    recorded["covariate_balance"] = dosetrim.covariate_balance(result)
    recorded["confounding_bounds"] = dosetrim.confounding_bounds(result)
    if "group" in result.table:
        recorded["compare_groups"] = dosetrim.compare_groups(result).table
    return recorded


def unpinned(cases: dict, file: str) -> dict:
    """The cases that no earlier release holds."""
    pinned = {name for path in HERE.glob(f"*/{file}") for name in json.loads(path.read_text())}
    return {name: case for name, case in cases.items() if name not in pinned}


def entry(result: dosetrim.Result, source: str, target: str, settings: dict) -> dict:
    return {
        "nuisances": source,
        "target": target,
        "settings": settings,
        "table": result.table,
        "covariance": result.covariance,
        "resolved": result.settings,
        "tuning": result.tuning,
        "global_p_value": result.global_p_value,
    }


def save(folder: Path, name: str, value: object) -> None:
    (folder / "saved" / f"{name}.pickle").write_bytes(pickle.dumps(value))


def record_estimates(folder: Path, inputs: dict[str, dosetrim.Nuisances]) -> dict:
    entries = {}
    cases = unpinned(record_cases.estimates(), "estimates.json")
    for name, (source, target, settings) in cases.items():
        result = getattr(dosetrim, f"estimate_{target}")(inputs[source], **settings)
        entries[name] = entry(result, source, target, settings)
        if name in record_cases.FOLLOWED_UP:
            entries[name]["follow_ups"] = follow_ups(result)
        if name in record_cases.SAVED:
            save(folder, name, result)
            save(folder, source, inputs[source])
            dosetrim.write_result(result, folder / "saved" / f"{name}.arrow")
    write_json(folder / "estimates.json", entries)
    return entries


def record_sweeps(folder: Path, inputs: dict[str, dosetrim.Nuisances]) -> dict:
    entries = {
        name: {
            "nuisances": source,
            "settings": settings,
            "table": dosetrim.sweep_settings(inputs[source], **settings),
        }
        for name, (source, settings) in unpinned(record_cases.SWEEPS, "sweeps.json").items()
    }
    write_json(folder / "sweeps.json", entries)
    return entries


def linear_learners(arguments: dict) -> list[str]:
    discrete = arguments["treatment"] == "level"
    return [
        *("outcome_learner", "treatment_learner"),
        *([] if discrete else ["variance_learner"]),
        *(["zero_learner"] if arguments["treatment"] == "amount" else []),
    ]


def record_cross_fits(folder: Path, data: pd.DataFrame) -> None:
    rows = list(range(0, len(data), 11))
    entries = {}
    for name, arguments in unpinned(record_cases.CROSS_FITS, "cross-fits.json").items():
        learners = linear_learners(arguments)
        fitted = dosetrim.cross_fit(
            data, **arguments, **dict.fromkeys(learners, LinearRegression())
        )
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
                for part in PREDICTED
            },
        }
    write_json(folder / "cross-fits.json", entries)


def record_analyses(folder: Path, data: pd.DataFrame) -> dict[str, dosetrim.Nuisances]:
    """Gives the nuisances of each."""
    entries, fitted = {}, {}
    for name, arguments in unpinned(record_cases.ANALYSES, "analyses.json").items():
        learners = linear_learners(arguments)
        analysis = dosetrim.dose_analysis(
            data, **arguments, **dict.fromkeys(learners, LinearRegression())
        )
        settings = {key: arguments[key] for key in arguments.keys() & analysis.effect.settings}
        results = {part: getattr(analysis, part) for part in ("effect", "curve", "slope")}
        entries[name] = {
            "nuisances": name,
            "arguments": arguments,
            "learners": learners,
            "parts": {
                part: entry(result, name, part, settings)
                for part, result in results.items()
                if result is not None
            },
        }
        fitted[name] = analysis.nuisances
        if name in record_cases.SAVED_ANALYSES:
            save(folder, name, analysis)
    write_json(folder / "analyses.json", entries)
    return fitted


def record_nuisances(folder: Path, used: dict[str, dosetrim.Nuisances]) -> None:
    facts = {}
    for name, fitted in used.items():
        dosetrim.write_nuisances(fitted, folder / f"{name}.arrow")
        facts[name] = {
            "outcome_sd": np.nanstd(fitted.outcome, ddof=1),
            "binary": set(fitted.outcome) == {0, 1},
            "discrete": fitted.treatment_type == "discrete",
            "levels": fitted.levels,
        }
    write_json(folder / "nuisances.json", facts)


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
    folder = HERE / (sys.argv[1] if len(sys.argv) > 1 else dosetrim.__version__)
    if folder.exists():
        raise SystemExit(f"{folder.name} is pinned already, and is never pinned again.")
    (folder / "saved").mkdir(parents=True)
    inputs = record_inputs.all_nuisances()
    estimates = record_estimates(folder, inputs)
    cases = [*estimates.values(), *record_sweeps(folder, inputs).values()]
    record_inputs.data_frame().to_csv(folder / "data.csv", index=False)
    data = pd.read_csv(folder / "data.csv")
    record_cross_fits(folder, data)
    used = {case["nuisances"]: inputs[case["nuisances"]] for case in cases}
    record_nuisances(folder, used | record_analyses(folder, data))
    record_names(folder)
    subprocess.run(["Rscript", HERE / "record.R", folder], check=True, timeout=300)


if __name__ == "__main__":
    main()
