import dosetrim

fitted = dosetrim.cross_fit(dosetrim.simulate_data(1000), "y", "a")
dosetrim.write_nuisances(fitted, "nuisances.arrow")

curve = dosetrim.estimate_curve(fitted, bandwidth=0.1)
dosetrim.write_result(curve, "curve.arrow")
print(curve)
