# Runs the engine's steps: each fits a learner to the other folds, and predicts one fold.

block_numbers <- 2^19

# How long a step takes that also predicts over the grid, where the others take 1.
grid_cost <- 2

# The out-of-fold columns, by name.
run_steps <- function(design, learners, progress) {
  plan <- design$plan
  costs <- vapply(plan$steps, function(step) if (step$predict_at == "grid") grid_cost else 1, 0)
  bar <- progress_bar(progress, whole_job = TRUE)
  on.exit(bar())
  means <- list()
  by_draw <- list()
  for (place in seq_along(plan$steps)) {
    step <- plan$steps[[place]]
    targets <- matrix(design[[step$target]], plan$rows, length(plan$draws))
    if (!is.null(step$residual_of)) targets <- (targets - by_draw[[step$residual_of]])^2
    report <- function(share) {
      done <- sum(costs[seq_len(place - 1)]) + share * costs[place]
      bar(paste("fitting the", step$learner, "learner"), done / sum(costs))
    }
    learner <- learners[[paste0(step$learner, "_learner")]]
    fit <- across_folds(design, report, fold_fitter(design, step, learner, targets))
    by_draw[[step$name]] <- fit$by_draw
    earlier <- means[[step$name]]
    means[[step$name]] <- drop(if (is.null(earlier)) fit$mean else cbind(earlier, fit$mean))
  }
  # Nodes past the grid's are parts of their own.
  nodes <- length(plan$grid)
  for (k in seq_along(plan$extra_nodes)) means[[plan$extra_nodes[k]]] <- means[["mu"]][, nodes + k]
  if (length(plan$extra_nodes) > 0) means[["mu"]] <- means[["mu"]][, seq_len(nodes)]
  utils::modifyList(means, finish(design, means))
}

# A function of a draw and its held-out rows, which predicts them from the others.
fold_fitter <- function(design, step, learner, targets) {
  plan <- design$plan
  x <- design$covariates[, plan$learner_columns + 1, drop = FALSE]
  inputs <- if (step$predict_at == "covariates") x else cbind(x, design$doses)
  weights <- design[[if (attr(learner, "is_default")) step$default_weights else step$weights]]
  function(draw, held_out) {
    training <- list(rows = !held_out & weights > 0, inner = design[[plan$draws[[draw]]$inner]])
    predict <- learner(inputs, targets[, draw], weights, step$family, training)
    if (step$predict_at == "grid") {
      return(over_grid(predict, x[held_out, , drop = FALSE], plan))
    }
    predict(inputs[held_out, , drop = FALSE])
  }
}

# Has the engine make the density from the predictions, leaving out those over the grid.
finish <- function(design, predictions) {
  steps <- Filter(function(step) step$predict_at != "grid", design$plan$steps)
  names <- unique(vapply(steps, `[[`, "", "name"))
  given <- c(lapply(design$plan$finish_columns, function(name) design[[name]]), predictions[names])
  path <- local_scratch()
  target <- local_scratch()
  write_table(path, given)
  read_table(target, engine(
    "finish",
    path = file_uri(path), target = file_uri(target),
    treatment_type = design$plan$treatment_type, widths = lapply(given, NCOL),
    layout = design$plan$finish_layout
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

# What `fit(draw, held_out)` gives for each fold's rows: its `mean` over the draws, and its first
# column `by_draw`.
across_folds <- function(design, report, fit) {
  plan <- design$plan
  draws <- length(plan$draws)
  jobs <- seq_len(draws * plan$folds)
  draw_of <- function(job) (job - 1) %/% plan$folds + 1
  rows_of <- function(job) design[[plan$draws[[draw_of(job)]]$fold]] == (job - 1) %% plan$folds + 1
  fit_job <- function(job) {
    withr::with_seed(
      plan$seed + job, fit(draw_of(job), rows_of(job)), "Mersenne-Twister", "Inversion", "Rejection"
    )
  }
  workers <- if (.Platform$OS.type == "windows") 1 else plan$workers
  mean <- NULL
  by_draw <- matrix(0, plan$rows, draws)
  for (batch in split(jobs, (jobs - 1) %/% workers)) {
    report((batch[1] - 1) / length(jobs))
    parts <- if (length(batch) == 1) list(fit_job(batch)) else in_parallel(batch, fit_job)
    mean <- if (is.null(mean)) matrix(0, plan$rows, NCOL(parts[[1]])) else mean
    for (i in seq_along(batch)) {
      rows <- rows_of(batch[i])
      mean[rows, ] <- mean[rows, ] + parts[[i]] / draws
      by_draw[rows, draw_of(batch[i])] <- parts[[i]][seq_len(sum(rows))]
    }
  }
  list(mean = mean, by_draw = by_draw)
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
