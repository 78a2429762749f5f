library(dosetrim)

data(Fatalities, package = "AER")
states <- transform(Fatalities, deaths = 10000 * fatal / pop)
dose_analysis(states, deaths ~ beertax | unemp + income | state + year)$trend

data(api, package = "survey")
design <- survey::svydesign(~1, strata = ~stype, weights = ~pw, data = apistrat)
dose_analysis(design, api00 ~ meals | ell + avg.ed)$trend
