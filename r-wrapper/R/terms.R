# Computes the terms of a formula, and the rule of a subset, as columns of a data set.

term_values <- function(term, data, title) {
  code <- term[[2]]
  used <- as.list(data)[intersect(all.vars(code), names(data))]
  # What SPSS marks as missing must be missing in the term. Only as_factor() wants the labels.
  used <- lapply(used, if ("as_factor" %in% all.names(code)) without_user_missing else unwrap)
  tryCatch(suppressWarnings(eval(code, used, environment(term))), error = function(error) {
    input_error(title, " could not be computed: ", conditionMessage(error))
  })
}

# Has the engine check each comparison of a column with constants.
check_comparisons <- function(term, data) {
  pending <- list(term[[2]])
  while (length(pending) > 0) {
    code <- pending[[1]]
    parts <- if (is.call(code)) as.list(code)[-1]
    pending <- c(pending[-1], Filter(is.call, parts))
    if (is_call_to(code, c("==", "!=", "%in%", "<", "<=", ">", ">="))) {
      reads <- vapply(parts, function(side) any(all.vars(side) %in% names(data)), NA)
      if (sum(reads) == 1 && is.name(parts[reads][[1]])) {
        check_comparison(
          as.character(parts[reads][[1]]), data, parts[!reads][[1]], environment(term),
          by_order = is_call_to(code, c("<", "<=", ">", ">="))
        )
      }
    }
  }
}

check_comparison <- function(name, data, other, home, by_order) {
  column <- as_variable(.subset2(data, name), name)
  constants <- as.vector(stats::na.omit(try_to(eval(other, home))))
  if (column$kind == "other" || !is.atomic(constants) || length(constants) == 0) {
    return()
  }
  # R finds a label such as "1" by its number.
  if (column$kind != "number" && !by_order) constants <- as.character(constants)
  # A list that was not typed here, such as of diagnoses, need not occur in full.
  if (is.name(other) && any(constants %in% column$labels)) constants <- NULL
  engine(
    "comparison",
    column = name, labels = column$labels, constants = constants, by_order = by_order
  )
}

# The column of a subset, in a list under the name that a report gives it.
subset_column <- function(rule, data) {
  written <- inherits(rule, "formula")
  values <- if (written) term_values(rule, data, "`subset`") else rule
  if (written) check_comparisons(rule, data)
  places <- is.numeric(values) && !(length(values) == nrow(data) && all(values %in% c(0, 1, NA)))
  if (places) values <- chosen_places(values, nrow(data))
  if (NROW(values) != nrow(data)) {
    input_error("`subset` has ", NROW(values), " values, but `data` has ", nrow(data), " rows.")
  }
  stats::setNames(list(values), if (written) deparse1(rule[[2]]) else "of the rows chosen")
}

count_chosen <- function(rule, data) {
  if (is.null(rule)) nrow(data) else sum(subset_column(rule, data)[[1]] %in% 1)
}

chosen_places <- function(places, rows) {
  sound <- all(abs(places) %in% seq_len(rows)) && length(unique(sign(places))) <= 1
  if (!sound || anyDuplicated(places)) {
    input_error("`subset` must be true or false for each row, or different row numbers.")
  }
  seq_len(rows) %in% seq_len(rows)[places]
}

# `subset` is its column or NULL. Outside it, a term need have no value.
with_terms <- function(data, terms, subset) {
  if (length(terms) + length(subset) == 0) {
    return(data)
  }
  chosen <- if (is.null(subset)) TRUE else subset[[1]] %in% 1
  made <- lapply(terms, term_column, data, chosen)
  columns <- as.list(data)
  columns[c(names(made), names(subset))] <- c(made, subset)
  structure(columns, class = "data.frame", row.names = c(NA, -nrow(data)))
}

term_column <- function(term, data, chosen) {
  title <- paste("The term", deparse1(term[[2]]))
  values <- term_values(term, data, title)
  check_comparisons(term, data)
  if (NROW(values) != nrow(data) || NCOL(values) != 1) {
    input_error(title, " must give one value for each of the ", nrow(data), " rows.")
  }
  read <- lapply(as.list(data)[intersect(all.vars(term), names(data))], unwrap)
  lost <- which(is.na(values) & chosen & Reduce(`&`, lapply(read, Negate(is.na)), TRUE))
  # Such rows would otherwise pass for missing, and might be dropped as if by chance.
  if (length(lost) > 0) {
    input_error(
      title, " has no value in ", length(lost), " of the rows whose columns have one, such as ",
      "row ", lost[1], ". Change the term, or leave those rows out with `subset`."
    )
  }
  values
}

# The code that gives new rows their `dose`, with the constants of these data written into it. It is
# not `by_row` if a row's dose depends on the other rows, as in I(a - mean(a)).
dose_recipe <- function(term, data) {
  if (is.null(term)) {
    return(NULL)
  }
  values <- term_values(term, data, "The dose")
  code <- stats::makepredictcall(values, term[[2]])
  outside <- mget(
    setdiff(all.vars(code), names(data)), environment(term),
    ifnotfound = list(NULL), inherits = TRUE
  )
  constants <- Filter(function(x) is.atomic(x) && length(x) > 0, outside)
  code <- do.call(substitute, list(code, constants))
  rows <- unique(round(seq(1, nrow(data), length.out = 20)))
  alone <- function(row) {
    one <- lapply(as.list(data)[intersect(all.vars(code), names(data))], `[`, row)
    as.vector(term_values(one_sided(code, environment(term)), one, "The dose"))
  }
  found <- tryCatch(unlist(lapply(rows, alone)), dosetrim_input_error = function(error) NULL)
  list(dose = code, by_row = isTRUE(all.equal(found, as.vector(values[rows]))))
}
