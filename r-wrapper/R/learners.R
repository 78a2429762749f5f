# Puts both kinds of learner behind one interface: a function(x, y, weights, step, clusters) of a
# matrix, which returns a predictor of matrices.
as_learner <- function(learner, argument, weighted, caller) {
  fit <- if (is_library(learner)) {
    super_learner(learner, argument, weighted, caller)
  } else if (is.function(learner)) {
    function_learner(learner, argument, weighted)
  } else {
    input_error(
      "`", argument, "` is a ", class(learner)[1], ", but must be a SuperLearner library or a ",
      "function(x, y, weights, family)."
    )
  }
  on_data_frames(fit, argument)
}

# For a paper's methods. `typed` is the name under which a function was given, or NULL.
learner_in_words <- function(learner, argument, typed, caller) {
  if (!is_library(learner)) {
    return(if (is.null(typed)) "a function of our own" else paste("our own function", typed))
  }
  entries <- as_library(learner, argument, caller)$entries
  members <- vapply(entries, paste, "", collapse = " after ")
  paste0("a SuperLearner (", paste(members, collapse = ", "), ")")
}

# Learners paste names into formulas, so these are syntactic and clash with none of their own.
safe_names <- function(names) {
  reserved <- c("y", "weights", "family", "Y", "X", "obsWeights", "id")
  plain <- gsub("[^A-Za-z0-9_.]", "_", iconv(as_utf8(names), "UTF-8", "ASCII", sub = "_"))
  plain <- make.names(sub("^[.]", "X.", plain))
  make.unique(c(reserved, plain))[-seq_along(reserved)]
}

on_data_frames <- function(fit, argument) {
  force(fit)
  blamed <- function(code) {
    tryCatch(code, error = function(error) {
      input_error("`", argument, "` failed: ", conditionMessage(error))
    })
  }
  function(x, y, weights, step, clusters) {
    if (all(y == y[1]) || ncol(x) == 0) {
      return(function(new) rep(y[1] + stats::weighted.mean(y - y[1], weights), nrow(new)))
    }
    names <- safe_names(colnames(x))
    as_frame <- function(values) stats::setNames(as.data.frame(unname(values)), names)
    family <- if (step$family == "binomial") stats::binomial() else stats::gaussian()
    predict <- blamed(fit(as_frame(x), y, weights, family, clusters, step))
    if (!is.function(predict)) {
      input_error("`", argument, "` must return a function that predicts from new rows.")
    }
    function(new) {
      values <- blamed(as.double(predict(as_frame(new))))
      if (length(values) != nrow(new) || !all(is.finite(values))) {
        input_error(
          "`", argument, "` must give a finite prediction for each of ", nrow(new), " rows, ",
          "but gave ", sum(is.finite(values)), " finite values."
        )
      }
      values
    }
  }
}

function_learner <- function(learner, argument, weighted) {
  takes <- setdiff(names(formals(args(learner))), "...")
  by_position <- length(takes) >= 4 && !all(c("weights", "family") %in% takes)
  takes_weights <- by_position || "weights" %in% takes
  if (weighted && !takes_weights) warn_unweighted(paste0("`", argument, "`"))
  function(x, y, weights, family, ...) {
    given <- list(x = x, y = y, weights = weights, family = family)
    optional <- c("weights", "family")
    if (!by_position) given[setdiff(optional, takes)] <- NULL
    made <- call_watching(learner, given, "weights", if (by_position) character() else optional)
    if (weighted && takes_weights) warning_if_unread(made, argument) else made$value
  }
}

# The check waits for a prediction, since a learner may put off its work until then.
warning_if_unread <- function(made, argument) {
  if (!is.function(made$value)) {
    return(made$value)
  }
  function(new) {
    values <- made$value(new)
    if (!made$was_read()) warn_unweighted(paste0("`", argument, "`"))
    values
  }
}

# Calls `f` with the `arguments`, of which those in `by_name` are named. R evaluates an argument
# only when it is used, so `was_read()` tells whether anything used the `watched` one.
call_watching <- function(f, arguments, watched, by_name = names(arguments)) {
  read <- FALSE
  frame <- list2env(arguments)
  delayedAssign(watched, assign.env = frame, value = {
    read <- TRUE
    arguments[[watched]]
  })
  symbols <- lapply(names(arguments), as.name)
  names(symbols) <- ifelse(names(arguments) %in% by_name, names(arguments), "")
  list(value = do.call(f, symbols, envir = frame), was_read = function() read)
}

warn_unweighted <- function(learner) {
  fault <- " cannot take weights, so it is fitted without them. The estimates still use them."
  warn_as("unweighted_learner", "note", learner, fault)
}
