"""Two versions of dosetrim on the same samples, to judge a change to the default learner.

Run it with one label under each version, which comes first in PYTHONPATH, and then with both
labels. It scores `dose_analysis` as real.py and published.py do. Ratios are of the last label to
the first, and their means are geometric.
"""

import argparse
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
import published
import real
from samples import each_sample

# Past 5,000 rows the learner holds out one inner fold, and past 10,000 it searches a sample.
LARGE_ROWS = 20_000
RESAMPLES = 500


def of_design(design: str, rows: int, seed: int) -> pd.DataFrame:
    table = published.with_truth(design, published.with_analysis(design, seed, rows))
    return table[table["std_error"] != 0]


def families() -> dict[str, tuple[int, dict[str, Callable[[int], pd.DataFrame]]]]:
    """The number of samples, and what scores one, for each kind of data."""
    designs = published.DESIGNS
    return {
        "real": (18, {n: partial(real.scored_effects, n) for n in real.MAIN | real.FURTHER}),
        "published": (50, {d: partial(of_design, d, published.ROWS) for d in designs}),
        "large": (15, {d: partial(of_design, d, LARGE_ROWS) for d in designs}),
    }


def by_sample(tables: list[pd.DataFrame]) -> pd.DataFrame:
    """The effects' mean squared error, and the coverage of every part."""

    def figures(rows: pd.DataFrame) -> dict[str, float]:
        effects = rows[rows["part"] == "effect"] if "part" in rows else rows
        return {
            "square": ((effects["estimate"] - effects["truth"]) ** 2).mean(),
            "cover": rows["truth"].between(rows["conf_low"], rows["conf_high"]).mean(),
            "ok": (rows["status"] == "ok").mean(),
            "unadjusted": (rows["status"] == "unadjusted").any(),
        }

    return pd.DataFrame(map(figures, tables))


def compared(before: dict[str, pd.DataFrame], after: dict[str, pd.DataFrame]) -> str:
    random, lines, resampled = np.random.default_rng(0), {}, []
    for name, old in before.items():
        pair = np.stack([old["square"], after[name]["square"]])
        draws = random.integers(len(old), size=(RESAMPLES, len(old)))
        resampled.append(np.diff(np.log(pair[:, draws].mean(axis=2)), axis=0)[0] / 2)
        lines[name] = {
            **{f"{c} before": old[c].mean() for c in ("cover", "ok")},
            **{f"{c} after": after[name][c].mean() for c in ("cover", "ok")},
            "with a row unadjusted": after[name]["unadjusted"].mean(),
            "RMSE ratio": np.sqrt(pair[1].mean() / pair[0].mean()),
            "its se": resampled[-1].std(),
        }
    table = pd.DataFrame(lines).T
    overall = {"RMSE ratio": np.exp(np.log(table["RMSE ratio"]).mean())}
    table.loc["all"] = {**table.mean(), **overall, "its se": np.mean(resampled, axis=0).std()}
    return table.round(3).to_string()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("labels", nargs="+")
    parser.add_argument("--families", nargs="+", choices=families(), default=list(families()))
    options = parser.parse_args()
    for family in options.families:
        count, sets = families()[family]
        scored = [
            {
                name: by_sample(each_sample(f"paired-{label}-{family}-{name}", count, work))
                for name, work in sets.items()
            }
            for label in options.labels
        ]
        print(f"{family}, {count} samples\n{compared(scored[0], scored[-1])}", flush=True)


if __name__ == "__main__":
    main()
