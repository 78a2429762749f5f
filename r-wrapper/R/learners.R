# Puts the three kinds of learner behind one interface: a function(x, y, weights, family,
# training) of a matrix and a logical vector of rows, which returns a predictor of matrices.
as_learner <- function(learner, argument, design, caller) {
  fit <- if (is.null(learner)) {
    function(x, y, weights, family, rows) {
      fit_stack(x, y, weights, family, design$inner[rows])
    }
  } else if (is.function(learner)) {
    on_data_frames(function_learner(learner, argument, design), argument)
  } else if (length(learner) > 0 && is.character(unlist(learner))) {
    on_data_frames(super_learner(learner, argument, design, caller), argument)
  } else {
    input_error(
      "`", argument, "` is a ", class(learner)[1], ", but must be a SuperLearner library or a ",
      "function(x, y, weights, family)."
    )
  }
  function(x, y, weights, family, training) {
    y <- y[training]
    if (all(y == y[1])) {
      return(function(new) rep(y[1], nrow(new)))
    }
    fit(x[training, , drop = FALSE], y, weights[training], family, training)
  }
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
  function(x, y, weights, family, rows) {
    names <- safe_names(colnames(x))
    as_frame <- function(values) stats::setNames(as.data.frame(unname(values)), names)
    family <- if (family == "binomial") stats::binomial() else stats::gaussian()
    predict <- blamed(fit(as_frame(x), y, weights, family, rows))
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

function_learner <- function(learner, argument, design) {
  takes <- setdiff(names(formals(args(learner))), "...")
  by_position <- length(takes) >= 4 && !all(c("weights", "family") %in% takes)
  if (!is.null(design[["weights"]]) && !by_position && !"weights" %in% takes) {
    warn(
      "`", argument, "` cannot take weights, so it is fitted without them. ",
      "The estimates still use them."
    )
  }
  function(x, y, weights, family, rows) {
    optional <- list(weights = weights, family = family)
    optional <- if (by_position) unname(optional) else optional[intersect(names(optional), takes)]
    do.call(learner, c(list(quote(x), quote(y)), optional))
  }
}

super_learner <- function(library, argument, design, caller) {
  if (!requireNamespace("SuperLearner", quietly = TRUE)) {
    input_error(
      "`", argument, "` is a SuperLearner library, but that package is not installed. ",
      "Run install.packages(\"SuperLearner\"), or use the default learner."
    )
  }
  # SuperLearner looks names up in one environment, which must reach its wrappers and the user's.
  wrappers <- new.env(parent = asNamespace("SuperLearner"))
  for (name in unique(unlist(library))) {
    found <- get0(name, caller, "function", ifnotfound = get0(name, wrappers, "function"))
    if (is.null(found)) {
      input_error("`", argument, "` names '", name, "', but there is no such SuperLearner wrapper.")
    }
    wrappers[[name]] <- found
  }
  function(x, y, weights, family, rows) {
    ids <- design$cluster[rows]
    fit <- suppressPackageStartupMessages(SuperLearner::SuperLearner(
      Y = y, X = x, newX = utils::head(x, 10), family = family, SL.library = library, id = ids,
      cvControl = list(V = if (is.null(ids)) 5 else min(5, length(unique(ids)))),
      obsWeights = weights, env = wrappers
    ))
    function(new) stats::predict(fit, new, X = x, Y = y, onlySL = TRUE)$pred
  }
}
