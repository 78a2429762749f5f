library(dosetrim)

data <- transform(simulate_data(1000), y = y + a)
data$x[seq(1, 1000, by = 5)] <- NA

imputed <- mice::mice(data, m = 5, seed = 1, printFlag = FALSE)
dose_analysis(imputed, y ~ a | x, repeats = 1)
