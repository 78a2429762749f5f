# Runs the engine's steps: each fits a learner to the other folds, and predicts one fold.

block_numbers <- 2^19

# The out-of-fold columns, by name.
run_steps <- function(design, learners, progress) {
  plan <- design$plan
  x <- design$covariates[, plan$learner_columns + 1, drop = FALSE]
  predictions <- list()
  for (step in plan$steps) {
    target <- design[[step$target]]
    if (!is.null(step$residual_of)) target <- (target - predictions[[step$residual_of]])^2
    learner <- learners[[paste0(step$learner, "_learner")]]
    on_grid <- step$predict_at == "grid"
    inputs <- if (on_grid) cbind(x, design$doses) else x
    weights <- design[[step$weights]]
    whole <- across_folds(design, step$learner, progress, function(held_out) {
      predict <- learner(inputs, target, weights, step$family, !held_out & weights > 0)
      new <- x[held_out, , drop = FALSE]
      if (on_grid) over_grid(predict, new, plan) else predict(new)
    })
    earlier <- predictions[[step$name]]
    predictions[[step$name]] <- drop(if (is.null(earlier)) whole else cbind(earlier, whole))
  }
  c(predictions, finish(design, predictions))
}

# Has the engine make the density from the predictions, leaving out those over the grid.
finish <- function(design, predictions) {
  steps <- Filter(function(step) step$predict_at != "grid", design$plan$steps)
  given <- c(design["treatment"], predictions[unique(vapply(steps, `[[`, "", "name"))])
  path <- local_scratch()
  target <- local_scratch()
  write_table(path, given)
  read_table(target, engine(
    "finish",
    path = file_uri(path), target = file_uri(target),
    treatment_type = design$plan$treatment_type, widths = lapply(given, NCOL)
  ))
}

# Predicts a block of subjects at a time, so that memory stays near that of the result.
over_grid <- function(predict, x, plan) {
  nodes <- do.call(cbind, stats::setNames(plan$node_columns, plan$dose_columns))
  if (!is.null(attr(predict, "over_nodes"))) {
    return(attr(predict, "over_nodes")(x, nodes))
  }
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

# A matrix of what `fit(held_out)` gives for each fold's rows.
across_folds <- function(design, name, progress, fit) {
  plan <- design$plan
  fit_fold <- function(fold) {
    withr::with_seed(
      plan$seed + fold, fit(design$fold == fold), "Mersenne-Twister", "Inversion", "Rejection"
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
