knitr::opts_chunk$set(comment = "#>", fig.width = 6.5, fig.height = 4.5)

library(dosetrim)

data <- transform(simulate_data(1500), y = y + a)
analysis <- dose_analysis(data, y ~ a | x)
analysis

plot(analysis$effect)

tidy(analysis, "slope")[c(5, 13, 21), c("dose", "estimate", "conf.low", "conf.high")]

plot(analysis$effect, kind = "overlap")

knitr::kable(analysis$checks)

write_report(analysis, file.path(tempdir(), "report.html"))
