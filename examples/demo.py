"""The first half of `make demo`: fits in Python, and leaves the nuisances for demo.R."""

import sys
from pathlib import Path

import matplotlib.pyplot as plt

import dosetrim

folder = Path(sys.argv[1])
curve = dosetrim.dose_response(dosetrim.simulate_data(2000), "y", "a")
print("From Python:", curve, "", sep="\n")
dosetrim.write_nuisances(curve.nuisances, folder / "nuisances.arrow")
curve.plot()
plt.savefig(folder / "curve.png")
