"""How often each check of `dose_analysis` warns, on the published designs and on real doses."""

import argparse
import sys
from functools import partial
from pathlib import Path

import pandas as pd
from samples import each_sample

import dosetrim

sys.path.insert(0, str(Path(__file__).parents[1]))
from designs import DESIGNS
from real_doses import MAIN, real_dose

ROWS, REAL_SAMPLES = 1000, 3


def warned(name: str, seed: int) -> pd.DataFrame:
    data = DESIGNS[name].draw(ROWS, seed) if name in DESIGNS else real_dose(name).draw(seed)
    notices = dosetrim.dose_analysis(data, "y", "a", "all", threads=1).notices
    return notices[notices["status"] == "warning"].assign(seed=seed)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("samples", type=int)
    parser.add_argument("names", nargs="*", default=[*DESIGNS, *MAIN])
    arguments = parser.parse_args()
    for name in arguments.names:
        count = arguments.samples if name in DESIGNS else REAL_SAMPLES
        found = pd.concat(each_sample(f"checks-{name}", count, partial(warned, name)))
        print(name, (found.groupby("code")["seed"].nunique() / count).round(2).to_dict())
        if name in MAIN:
            print(*(f"  {message}\n" for message in found["message"]), sep="", end="")


if __name__ == "__main__":
    main()
