# Fits each fold's learners on the other folds, and predicts that fold.

block_numbers <- 2^19

predict_out_of_fold <- function(design, learners, progress) {
  plan <- design$plan
  x <- design$covariates[, plan$learner_columns + 1, drop = FALSE]
  fit_to <- function(name, y, family) {
    across_folds(design, name, progress, function(training, held_out) {
      predict <- learners[[paste0(name, "_learner")]](x, y, family, training)
      predict(x[held_out, , drop = FALSE])
    })[, 1]
  }
  if (plan$treatment_type == "discrete") {
    levels <- if (length(plan$grid) == 2) plan$grid[2] else plan$grid
    fit_level <- function(level) fit_to("treatment", 1 * (design$treatment == level), "binomial")
    chances <- vapply(levels, fit_level, design$treatment)
    chances <- if (length(levels) == 1) cbind(1 - chances, chances) else chances
    parts <- finish_density(list(chances = chances), length(plan$grid))
  } else {
    mean <- fit_to("treatment", design$treatment, "gaussian")
    variance <- fit_to("variance", (design$treatment - mean)^2, "variance")
    parts <- finish_density(list(treatment = design$treatment, mean = mean, variance = variance))
    parts$density_mean <- mean
  }
  with_dose <- cbind(x, dose_columns(design$treatment, plan))
  family <- if (plan$binary_outcome) "binomial" else "gaussian"
  parts$mu <- across_folds(design, "outcome", progress, function(training, held_out) {
    predict <- learners$outcome_learner(with_dose, design$outcome, family, training)
    over_grid(predict, x[held_out, , drop = FALSE], plan)
  })
  parts
}

finish_density <- function(predictions, levels = NULL) {
  path <- local_scratch()
  target <- local_scratch()
  write_table(path, predictions)
  engine("density", path = file_uri(path), target = file_uri(target), levels = levels)
  spec <- column_spec("density_sd")
  if (!is.null(levels)) spec <- column_spec("density", "lists", levels)
  read_table(target, NROW(predictions[[1]]), list(spec))
}

dose_columns <- function(doses, plan) {
  columns <- if (plan$treatment_type == "discrete") 1 * outer(doses, plan$grid[-1], "==") else doses
  matrix(columns, length(doses), dimnames = list(NULL, plan$dose_columns))
}

# Predicts a block of subjects at a time, so that memory stays near that of the result.
over_grid <- function(predict, x, plan) {
  nodes <- dose_columns(plan$grid, plan)
  mu <- matrix(0, nrow(x), nrow(nodes))
  step <- max(1, block_numbers %/% (nrow(nodes) * (ncol(x) + ncol(nodes))))
  for (rows in split(seq_len(nrow(x)), (seq_len(nrow(x)) - 1) %/% step)) {
    mu[rows, ] <- predict(cbind(
      x[rep(rows, nrow(nodes)), , drop = FALSE],
      nodes[rep(seq_len(nrow(nodes)), each = length(rows)), , drop = FALSE]
    ))
  }
  mu
}

# A matrix of what `fit(training, held_out)` gives for each fold's rows.
across_folds <- function(design, name, progress, fit) {
  plan <- design$plan
  fit_fold <- function(fold) {
    withr::with_seed(
      plan$seed + fold,
      fit(design$fold != fold & design$learner_weights > 0, design$fold == fold),
      "Mersenne-Twister", "Inversion", "Rejection"
    )
  }
  workers <- if (.Platform$OS.type == "windows") 1 else plan$workers
  bar <- progress_bar(progress)
  on.exit(bar())
  whole <- NULL
  for (folds in split(seq_len(plan$folds), (seq_len(plan$folds) - 1) %/% workers)) {
    bar(paste("fitting the", name, "learner"), (folds[1] - 1) / plan$folds)
    parts <- if (length(folds) == 1) list(fit_fold(folds)) else in_parallel(folds, fit_fold)
    whole <- if (is.null(whole)) matrix(0, plan$rows, NCOL(parts[[1]])) else whole
    for (i in seq_along(folds)) whole[design$fold == folds[i], ] <- parts[[i]]
  }
  whole
}

# Forks for each item, and signals the children's warnings and errors here.
in_parallel <- function(items, work) {
  # Collecting now keeps a child from releasing Java objects, which it could not do.
  gc()
  outcomes <- parallel::mclapply(items, mc.cores = length(items), function(item) {
    warnings <- list()
    value <- withCallingHandlers(tryCatch(work(item), error = identity), warning = function(w) {
      warnings[[length(warnings) + 1]] <<- w
      invokeRestart("muffleWarning")
    })
    list(value = value, warnings = warnings)
  })
  lapply(outcomes, function(outcome) {
    if (!is.list(outcome)) bridge_error("A worker died, perhaps for lack of memory.")
    lapply(outcome$warnings, warning)
    if (inherits(outcome$value, "error")) stop(outcome$value) else outcome$value
  })
}
