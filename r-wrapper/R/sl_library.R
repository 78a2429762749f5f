# Reads the ways in which a SuperLearner library can be given.

is_library <- function(learner) {
  if (is.function(learner)) {
    return(is_wrapper(learner))
  }
  is_entry <- function(entry) is_created(entry) || is.function(entry) || is.character(unlist(entry))
  listed <- (is.character(learner) || is.list(learner)) && length(learner) > 0
  is_created(learner) || (listed && all(vapply(learner, is_entry, NA)))
}

# What create.Learner() returns.
is_created <- function(x) {
  is.list(x) && "grid" %in% names(x) && is.character(x[["names"]])
}

# A function such as SL.glm, or one that only hands its dots to such a function.
is_wrapper <- function(f) {
  takes <- names(formals(f))
  if (!identical(takes, "...")) {
    return(all(c("Y", "X", "newX") %in% takes))
  }
  call <- body(f)
  if (is.call(call) && identical(call[[1]], quote(`{`)) && length(call) == 2) call <- call[[2]]
  if (!is.call(call) || !"..." %in% all.names(call)) {
    return(FALSE)
  }
  name <- utils::tail(all.names(call[[1]]), 1)
  inner <- get0(name, environment(f), "function")
  if (is.null(inner)) startsWith(name, "SL.") else "newX" %in% names(formals(inner))
}

# The `entries` for SuperLearner, each a model's name and then its screeners', with the function of
# every name under `wrappers`.
as_library <- function(learner, argument, caller) {
  given <- if (is.function(learner) || is_created(learner)) list(learner) else as.list(learner)
  entries <- list()
  wrappers <- list()
  for (entry in given) {
    if (is.function(entry)) {
      name <- wrapper_name(entry, length(entries) + 1)
      wrappers[[name]] <- entry
      entry <- name
    }
    entries <- c(entries, if (is_created(entry)) as.list(entry$names) else list(unlist(entry)))
  }
  for (name in setdiff(unlist(entries), names(wrappers))) {
    found <- get0(name, caller, "function", ifnotfound = get0(name, asNamespace("SuperLearner")))
    if (!is.function(found)) {
      input_error("`", argument, "` names '", name, "', but there is no such SuperLearner wrapper.")
    }
    wrappers[[name]] <- found
  }
  list(entries = entries, wrappers = wrappers, screeners = unlist(lapply(entries, `[`, -1)))
}

# What messages call a wrapper that was given as a function.
wrapper_name <- function(wrapper, place) {
  package <- asNamespace("SuperLearner")
  own <- Filter(function(name) identical(package[[name]], wrapper), ls(package, pattern = "^SL[.]"))
  c(own, paste("wrapper", place))[1]
}
