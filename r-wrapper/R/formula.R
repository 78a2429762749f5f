# Has the engine turn formulas into the names of columns. A term such as log(wage) is kept in
# `model`, to become a column of each data set.

one_sided <- function(code, home) {
  structure(call("~", code), class = "formula", .Environment = home)
}

read_formula <- function(given) {
  for (argument in setdiff(naming, "treatment")) {
    if (inherits(given[[argument]], "formula")) given <- with_formula(given, argument)
  }
  given
}

# The same arguments, with each part of one formula under its own.
with_formula <- function(given, argument) {
  formula <- given[[argument]]
  columns <- setdiff(columns_of(given[["data"]]), c("", NA))
  # R writes some letters of a name as escapes, and the engine sees the name as it is written.
  written <- gsub("^`|`$", "", vapply(lapply(columns, as.name), as_code, ""))
  as_given <- function(names) {
    place <- match(names, as_utf8(written))
    replace(as.character(names), !is.na(place), columns[place[!is.na(place)]])
  }
  read <- engine(
    "formula",
    argument = argument, formula = as_code(unclass(formula)), columns = written,
    own_functions = own_functions(formula), given = names(Filter(Negate(is.null), given))
  )
  given[names(read$arguments)] <- lapply(read$arguments, as_given)
  model <- as.list(given[["model"]])
  model$terms[as_given(names(read$terms))] <- lapply(read$terms, function(code) {
    one_sided(str2lang(code), environment(formula))
  })
  model$omitted <- c(model$omitted, as_given(read$omitted))
  model$sources <- c(model$sources, as_given(read$sources))
  model$dot <- c(model$dot, read$dot)
  model$surv <- isTRUE(model$surv) || read$surv
  given[["model"]] <- model
  given
}

as_code <- function(code) {
  deparse1(code, backtick = TRUE, control = c("keepInteger", "keepNA", "niceNames", "digits17"))
}

# Those that the user defined, and no package.
own_functions <- function(formula) {
  Filter(function(name) {
    found <- get0(name, c(environment(formula), globalenv())[[1]], mode = "function")
    typeof(found) == "closure" && !isNamespace(environment(found)) && !isS4(found)
  }, all.names(formula, unique = TRUE))
}
