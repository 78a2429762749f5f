# Chooses the covariates that matter, by forward selection.

max_selected <- 30
max_screened_values <- 4e6
# A term with less than this share of its sum of squares left is a combination of the chosen ones.
collinear_share <- 1e-8

is_wide <- function(sample) {
  covariate_count(sample) > max_paired
}

# All of a few covariates. Of many, those that predict the target, the strongest first. A covariate
# can enter by its value, its square or its product with the dose.
select_covariates <- function(sample) {
  count <- covariate_count(sample)
  if (!is_wide(sample)) {
    return(seq_len(count))
  }
  sample <- take_rows(sample, draw_rows(length(sample$y), max_screened_values %/% count))
  factors <- clamp(sample$z, -max_factor, max_factor)
  x <- factors[, seq_len(count), drop = FALSE]
  doses <- factors[, dose_positions(sample), drop = FALSE]
  forced <- cbind(1, doses, doses^2)
  products <- if (sample$dose_count > 0) x * doses[, sample$dose_count]
  terms <- cbind(forced, sample$z[, seq_len(count), drop = FALSE], x^2, products)
  # Squared residuals have a long tail, in which noise would pass for signal.
  target <- if (sample$family == "variance") sqrt(sample$y) else sample$y
  root <- sqrt(sample$weights)
  chosen <- forward_selection(terms * root, target * root, ncol(forced))
  utils::head(unique((chosen - 1) %% count + 1), max_selected)
}

# Enters the first `forced` terms, then the best of the other m while its t^2 > 2 log m + 2. Noise
# alone seldom passes that bound. The result counts from the first of the other terms.
forward_selection <- function(terms, y, forced) {
  bound <- 2 * log(ncol(terms) - forced) + 2
  squares <- colSums(terms^2)
  unexplained <- squares
  residual <- y
  directions <- matrix(0, nrow(terms), 0)
  chosen <- integer()
  for (step in seq_len(forced + 2 * max_selected)) {
    usable <- unexplained > collinear_share * squares
    if (step <= forced) {
      term <- step
      if (!usable[term]) next
    } else {
      # Each term's fall in the residual sum of squares.
      gains <- drop(crossprod(terms, residual))^2 / ifelse(usable, unexplained, Inf)
      term <- which.max(gains)
      left <- sum(residual^2)
      freedom <- nrow(terms) - ncol(directions) - 1
      if (left <= collinear_share * sum(y^2)) break
      if (gains[term] * freedom <= bound * (left - gains[term])) break
      chosen <- c(chosen, term - forced)
    }
    direction <- terms[, term] - drop(directions %*% crossprod(directions, terms[, term]))
    direction <- direction / sqrt(sum(direction^2))
    directions <- cbind(directions, direction)
    residual <- residual - direction * sum(direction * residual)
    unexplained <- unexplained - drop(crossprod(terms, direction))^2
  }
  chosen
}
