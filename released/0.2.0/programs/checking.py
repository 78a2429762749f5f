import numpy as np
import dosetrim

random = np.random.default_rng(0)
data = dosetrim.simulate_data(3000)
data["age"] = random.uniform(-1, 1, 3000)
data["region"] = random.choice(["north", "south"], 3000)
data["a"] += 0.05 * data["age"]
data["y"] = random.binomial(
    1, 0.15 + 0.2 * data["a"].clip(0, 1) + 0.2 * data["x"] + 0.1 * data["age"]
)

analysis = dosetrim.dose_analysis(data, "y", "a", "all", at=[0.2, 0.8], reference=0.5, repeats=1)
effect = analysis.effect

print(dosetrim.covariate_profile(effect)[["covariate", "dose", "retained_difference"]])
effect.plot("profile")

print(dosetrim.compare_groups(analysis.update(by="region")))
print(analysis.update(contrast="ratio"))

print(dosetrim.covariate_balance(effect))
effect.plot("balance")

print(dosetrim.confounding_bounds(effect, outcome_share=0.03, dose_share=0.03).T)
effect.plot("confounding")

without_age = dosetrim.cross_fit(data, "y", "a", ["x", "region"])
print(dosetrim.confounding_bounds(effect, benchmark=without_age).T)

for factor in (0.5, 2):
    print(analysis.update(threshold=factor * effect.settings["threshold"]).effect)
