# The R rows of speed.py: `standard FILE`, `first ROWS` or `large FILE`.
library(dosetrim)

doses <- seq(0.5, 4.5, length.out = 25)
estimate <- function(source, ...) {
  suppressWarnings(
    estimate_curve(source, doses, threshold = 0.05, softness = 0.25, bandwidth = 0.5, ...)
  )
}
seconds <- function(code) system.time(code)[["elapsed"]]

base_r <- function(job) {
  grid <- job$grid
  step <- grid[2] - grid[1]
  dose <- job$treatment
  kernel <- exp(-0.5 * (outer(grid, doses, "-") / 0.5)^2)
  mass <- colSums(kernel) * step
  kernel <- sweep(kernel, 2, step / mass, "*")
  distance <- function(density) (log(density) - log(0.05)) / 0.25
  spike <- function(z) exp(-0.5 * z * z) * (dnorm(0) / 0.25)
  z <- distance(job$density)
  g <- pnorm(z) - spike(z)
  cell <- findInterval(dose, grid, all.inside = TRUE)
  share <- pmin(pmax((dose - grid[cell]) / step, 0), 1)
  rows <- seq_along(dose)
  own <- function(x) (1 - share) * x[cbind(rows, cell)] + share * x[cbind(rows, cell + 1)]
  mu <- own(job$mu)
  density <- own(job$density)
  z <- distance(density)
  near <- exp(-0.5 * (outer(dose, doses, "-") / 0.5)^2) * rep(1 / mass, each = length(dose))
  near <- near * ((dose >= grid[1] & dose <= grid[length(grid)]) / density)
  den <- g %*% kernel + near * spike(z)
  num <- (g * job$mu) %*% kernel + near * (spike(z) * mu + pnorm(z) * (job$outcome - mu))
  ratio <- colMeans(num) / colMeans(den)
  influence <- num - den * rep(ratio, each = length(dose))
  crossprod(influence) / tcrossprod(colMeans(den)) / (length(dose) * (length(dose) - 1))
}

standard <- function(path) {
  job <- unclass(read_nuisances(path))[c("treatment", "outcome", "grid", "mu", "density")]
  handed_over <- function() vcov(estimate(do.call(nuisances, job), quadrature = "grid"))
  stopifnot(all.equal(base_r(job), unname(handed_over()), tolerance = 1e-8))
  times <- vapply(1:5, function(run) {
    # Changed values keep the package from reusing its last hand-over.
    job$outcome[1] <<- run
    c(seconds(base_r(job)), seconds(handed_over()))
  }, numeric(2))
  middle <- apply(times, 1, median)
  ratio <- middle[1] / middle[2]
  cat(sprintf("base R / with hand-over: %.3f s / %.3f s = %.2f\n", middle[1], middle[2], ratio))
}

first <- function(rows) {
  x <- rnorm(as.integer(rows))
  grid <- seq(-4, 8, by = 0.1)
  mu <- outer(x, 0.2 * grid, "+")
  density <- dnorm(outer(2.5 + 0.8 * x, grid, "-"), sd = 0.9)
  times <- replicate(8, {
    dose <- rnorm(length(x), 2.5 + 0.8 * x, 0.9)
    seconds(estimate(nuisances(dose, rnorm(length(x), x + 0.2 * dose), grid, mu, density)))
  })
  cat(times[1] - min(times))
}

large <- function(path) {
  cat(sprintf("%.1f s in %d MiB\n", seconds(estimate(path)), sitrep()$heap_mib))
}

arguments <- commandArgs(trailingOnly = TRUE)
list(standard = standard, first = first, large = large)[[arguments[1]]](arguments[2])
