"""Where `dose_response` spends its time on NMES, with every default."""

import cProfile
import pstats
import runpy
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

import dosetrim

HERE = Path(__file__).parent


def main(path: str) -> None:
    warnings.simplefilter("ignore", dosetrim.DosetrimWarning)
    data = runpy.run_path(str(HERE.parent / "examples" / "nmes.py"))["read_smokers"](path)
    with cProfile.Profile() as profile:
        dosetrim.dose_response(data, "log_expenditure", "log_packyears", weights="weight")
    spent = {name: row[3] for (_, _, name), row in pstats.Stats(profile).stats.items()}
    print(
        f"Python: {spent['dose_response']:.1f} s, of which fitting {spent['fit_stack']:.1f}, "
        f"predicting mu {spent['_over_grid']:.1f} and the engine {spent['send']:.1f}",
        flush=True,
    )
    with tempfile.TemporaryDirectory() as folder:
        labels = data.select_dtypes("category").astype(str).map(lambda code: f"c{code}")
        data.assign(**labels).to_csv(Path(folder, "nmes.csv"), index=False)
        command = ["Rscript", HERE / "speed.R", "nmes", Path(folder, "nmes.csv")]
        subprocess.run(command, check=True, timeout=900)


if __name__ == "__main__":
    main(sys.argv[1])
