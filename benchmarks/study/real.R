# Usage: real.R gam|analysis sample.csv output.csv [reference doses...]
# "gam" gives the effects of mgcv's additive model, and "analysis" those of dose_analysis.

gam_effects <- function(data, reference, doses) {
  term <- function(name) {
    values <- length(unique(data[[name]]))
    if (name == "a" || values > 10) sprintf("s(%s, k = %d)", name, min(10, values - 1)) else name
  }
  model <- mgcv::bam(reformulate(sapply(setdiff(names(data), "y"), term), "y"), data = data)
  rows <- transform(data[rep(1, length(doses) + 1), ], a = c(reference, doses))
  design <- predict(model, rows, type = "lpmatrix")
  contrasts <- sweep(design[-1, ], 2, design[1, ])
  estimate <- drop(contrasts %*% coef(model))
  reach <- qnorm(0.975) * sqrt(rowSums(contrasts %*% vcov(model) * contrasts))
  data.frame(dose = doses, estimate, conf_low = estimate - reach, conf_high = estimate + reach)
}

analysed_effects <- function(data) {
  analysis <- suppressWarnings(dosetrim::dose_analysis(data, y ~ a | .))
  cbind(analysis$effect$table, finding = paste(capture.output(print(analysis)), collapse = " "))
}

arguments <- commandArgs(trailingOnly = TRUE)
data <- read.csv(arguments[2])
doses <- as.numeric(arguments[-(1:3)])
effects <- switch(arguments[1],
  gam = gam_effects(data, doses[1], doses[-1]),
  analysis = analysed_effects(data)
)
write.csv(effects, arguments[3], row.names = FALSE)
