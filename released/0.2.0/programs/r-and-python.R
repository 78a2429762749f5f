library(dosetrim)

fitted <- read_nuisances("nuisances.arrow")
from_python <- read_result("curve.arrow")
again <- do.call(estimate_curve, c(list(fitted), from_python$settings))
stopifnot(all.equal(again$table, from_python$table))
estimate_effect(fitted, bandwidth = 0.1)
