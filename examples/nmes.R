# Smoking and medical expenditure: section 6 of the paper.
# The data are in the authors' repository, zjbranson/contTreatments.
library(dosetrim)

arguments <- commandArgs(trailingOnly = TRUE)
if (length(arguments) == 0) stop("Usage: Rscript nmes.R path/to/nmesdata.txt [folder for pictures]")
folder <- c(arguments[-1], ".")[1]
save_plot <- function(result, kind) {
  path <- file.path(folder, paste0("nmes-", kind, ".png"))
  ggplot2::ggsave(path, plot(result, kind = kind), width = 7, height = 4.5, dpi = 100)
}

categories <- c("MALE", "RACE3", "beltuse", "educate", "marital", "SREGION", "POVSTALB")
columns <- c("packyears", "TOTALEXP", "LASTAGE", "AGESMOKE", "HSQACCWT", categories)
raw <- subset(na.omit(read.csv(arguments[1])[columns]), packyears > 0 & TOTALEXP > 0)
data <- data.frame(
  lapply(raw[categories], factor),
  age = raw$LASTAGE, age_started = raw$AGESMOKE, weight = raw$HSQACCWT,
  log_packyears = log(raw$packyears), log_expenditure = log(raw$TOTALEXP)
)

fitted <- cross_fit(data, "log_expenditure", "log_packyears",
  weights = "weight", density_shape = "normal", grid = seq(-4, 8, by = 0.1)
)
# As in the paper, the survey weights enter the learners but not the means.
fitted$weights <- NULL
print(fitted)
cat("Vector path:", sitrep()$vector, "\n")

ends <- quantile(data$log_packyears, c(0.05, 0.95), names = FALSE)
doses <- seq(ends[1], ends[2], length.out = 10)
as_in_paper <- function(..., epsilon = 0.01) {
  estimate_curve(fitted, doses, threshold = 0.05, epsilon = epsilon, quadrature = "grid", ...)
}

trimmed <- as_in_paper(bandwidth = 5:200 / 100)
untrimmed <- as_in_paper(bandwidth = 5:200 / 100, estimator = "untrimmed")
tuned <- as_in_paper(bandwidth = 5:200 / 100, epsilon = 10^-seq(1, 5, by = 0.2))
cat("Bandwidth by risk, trimmed (paper 0.92):", trimmed$settings$bandwidth, "\n")
cat("Bandwidth by risk, untrimmed (paper 0.21):", untrimmed$settings$bandwidth, "\n")
cat("Epsilon by entropy (paper 0.01):", signif(tuned$settings$epsilon, 2), "\n")
save_plot(tuned, "tuning")

for (bandwidth in c(0.21, 0.92)) {
  for (estimator in c("untrimmed", "trimmed")) {
    curve <- as_in_paper(bandwidth = bandwidth, estimator = estimator)
    cat("\n")
    print(curve)
  }
  cat("\nAge before and after trimming\n")
  print(subset(covariate_profile(curve), covariate == "age"), row.names = FALSE)
}
for (kind in c("curve", "overlap", "profile")) save_plot(curve, kind)

cat("\n", sprintf(
  "Dollars at dose %.2f: %.2f (paper's interval %s)\n",
  doses[c(5, 10)], exp(coef(curve)[c(5, 10)]), c("549.40 to 596.59", "748.59 to 855.64")
), sep = "")
