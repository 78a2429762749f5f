# The smooth members: one basis, under several priors.

# The prior standard deviation of each kind of coefficient. Zero leaves those terms out.
new_prior <- function(lines = 0, curves = 0, products = 0, unselected_lines = 0) {
  list(lines = lines, curves = curves, products = products, unselected_lines = unselected_lines)
}

smooth_priors <- list(
  new_prior(),
  new_prior(lines = 1),
  new_prior(lines = 1, curves = 0.3),
  new_prior(lines = 1, curves = 5),
  new_prior(lines = 1, curves = 1, products = 0.1)
)
# A few selected columns can bear freer products, and screening misses many small effects.
wide_priors <- c(smooth_priors, list(
  new_prior(lines = 1, curves = 0.1, products = 0.5),
  new_prior(lines = 1, curves = 1, products = 0.1, unselected_lines = 0.03),
  new_prior(lines = 1, curves = 0.3, unselected_lines = 1)
))
# Squared residuals are noisy, so they get a firmer penalty.
variance_penalty <- 10
# Keeps probabilities strictly between 0 and 1.
max_logit <- 30

fit_smooth <- function(sample, covariates, priors) {
  basis <- new_basis(sample, covariates)
  strength <- if (sample$family == "variance") variance_penalty else 1
  penalties <- strength / do.call(cbind, lapply(priors, basis_scales, basis = basis))^2
  terms <- basis_terms(basis, sample$z)
  list(
    basis = basis, family = sample$family, max_target = max(sample$y),
    coefficients = fit_ridges(terms, sample$y, sample$weights, sample$family, penalties)
  )
}

# Rows by members.
predict_smooth <- function(smooth, z) {
  inverse_link(basis_terms(smooth$basis, z) %*% smooth$coefficients, smooth)
}

# A matrix of rows by nodes for each member.
smooth_over_nodes <- function(smooth, x, nodes) {
  lapply(basis_over_nodes(smooth$basis, x, nodes, smooth$coefficients), inverse_link, smooth)
}

inverse_link <- function(eta, smooth) {
  switch(smooth$family,
    gaussian = eta,
    binomial = stats::plogis(clamp(eta, -max_logit, max_logit)),
    variance = exp(clamp(eta, log(min_variance), log(smooth$max_target)))
  )
}
