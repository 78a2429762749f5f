# Each member's share of the blend.

# Members with equal errors, as binary covariates give, would make the problem singular.
share_jitter <- 1e-11
# Each member's errors grow by this share over the last one's, so that ties go to the simpler.
share_handicap <- 1e-7

# The non-negative shares, summing to 1, with the least weighted squared error. `errors` is rows by
# members. With M their mean products, s'Ms + c (sum(s) - 1)^2 is least at a multiple of those
# shares for any c > 0. That is a small least-squares problem in a root of M, and is well
# conditioned when each member's errors are scaled to length 1.
blend_shares <- function(errors, weights) {
  count <- ncol(errors)
  products <- crossprod(errors * sqrt(weights / sum(weights)))
  sizes <- sqrt(pmax(diag(products), .Machine$double.eps))
  root <- chol(products / outer(sizes, sizes) + diag(share_jitter, count))
  scales <- min(sizes) / sizes / (1 + share_handicap * (seq_len(count) - 1))
  shares <- nnls::nnls(rbind(root, scales), c(numeric(count), 1))$x * scales
  shares / sum(shares)
}
