# R's side of hard.py. For each CSV file that standard input names, it prints the trend by
# dose_analysis, and then the dose's coefficient in an additive model with its standard error.
library(dosetrim)

additive_model <- function(data) {
  term <- function(name) {
    many <- is.numeric(data[[name]]) && length(unique(data[[name]])) > 10
    if (many) sprintf("s(%s, bs = 'cr')", name) else name
  }
  terms <- vapply(setdiff(names(data), c("a", "y")), term, "")
  model <- mgcv::bam(reformulate(c("a", terms), "y"), data = data, discrete = TRUE)
  c(coef(model)[["a"]], sqrt(vcov(model)["a", "a"]))
}

input <- file("stdin", "r")
while (length(line <- readLines(input, 1)) > 0) {
  data <- read.csv(sub("^\\S+ ", "", line))
  figures <- if (startsWith(line, "gam")) {
    suppressWarnings(additive_model(data))
  } else {
    suppressWarnings(dose_analysis(data, "y", "a", "all"))$trend$table$estimate
  }
  cat(format(figures, digits = 17), "\n")
  flush(stdout())
}
