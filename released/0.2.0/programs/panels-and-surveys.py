import numpy as np
import pandas as pd

import dosetrim

random = np.random.default_rng(0)
size, hidden = random.normal(size=(2, 1000))  # `hidden` confounds both periods alike
dose = np.maximum(0, 1 + 0.5 * size + 0.5 * hidden + random.normal(size=1000))
before = 2 * hidden + random.normal(size=1000)
after = 2 * hidden + size + 0.5 * dose + random.normal(size=1000)

units = pd.DataFrame({"change": after - before, "dose": dose, "size": size})
analysis = dosetrim.dose_analysis(units, "change", "dose", ["size"], at=[1, 2], reference=0)
print(analysis.effect)
