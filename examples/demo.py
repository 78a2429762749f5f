"""The first half of `make demo`: analyses in Python, and leaves the nuisances for demo.R."""

import sys
from pathlib import Path

import matplotlib.pyplot as plt

import dosetrim

folder = Path(sys.argv[1])
data = dosetrim.simulate_data(2000)
data["y"] += 2 * data["a"] ** 2
analysis = dosetrim.dose_analysis(data, "y", "a", ["x"])
print("From Python:", analysis, "", sep="\n")
dosetrim.write_nuisances(analysis.nuisances, folder / "nuisances.arrow")
dosetrim.write_report(analysis, folder / "report.html")
# The README's picture.
analysis.effect.plot()
plt.savefig(folder / "effect.png", dpi=100)
