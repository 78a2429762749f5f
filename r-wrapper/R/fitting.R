# Fits one of the engine's steps with the user's learner, predicting each fold from the others.

block_numbers <- 2^19

# The predictions' `mean` over the draws, and each draw's own first column.
across_folds <- function(step, columns, learner, report) {
  jobs <- seq_len(step$draws * step$folds)
  draw_of <- function(job) (job - 1) %/% step$folds
  rows_of <- function(job) columns[[paste0("fold", draw_of(job))]] == (job - 1) %% step$folds + 1
  fit_job <- function(job) {
    withr::with_seed(
      step$seed + job, fit_fold(step, columns, learner, draw_of(job), rows_of(job)),
      "Mersenne-Twister", "Inversion", "Rejection"
    )
  }
  workers <- if (can_fork()) step$workers else 1
  mean <- matrix(0, nrow(columns$x), max(1, length(step$nodes)))
  by_draw <- rep(list(mean[, 1]), step$draws)
  for (batch in split(jobs, (jobs - 1) %/% workers)) {
    report((batch[1] - 1) / length(jobs))
    parts <- if (length(batch) == 1) list(fit_job(batch)) else in_parallel(batch, fit_job)
    for (i in seq_along(batch)) {
      rows <- rows_of(batch[i])
      mean[rows, ] <- mean[rows, ] + parts[[i]] / step$draws
      by_draw[[draw_of(batch[i]) + 1]][rows] <- parts[[i]][seq_len(sum(rows))]
    }
  }
  c(list(mean = mean), stats::setNames(by_draw, paste0("draw", seq_along(by_draw) - 1)))
}

fit_fold <- function(step, columns, learner, draw, held_out) {
  kept <- !held_out & columns$weights > 0
  predict <- learner(
    columns$x[kept, , drop = FALSE], columns[[paste0("target", draw)]][kept], columns$weights[kept],
    step, columns$cluster[kept]
  )
  new <- columns$x[held_out, , drop = FALSE]
  if (is.null(step$nodes)) {
    return(predict(new))
  }
  over_grid(predict, new[, seq_len(step$covariates), drop = FALSE], do.call(rbind, step$nodes))
}

# Predicts a block of subjects at a time, so that memory stays near that of the result.
over_grid <- function(predict, x, nodes) {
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
