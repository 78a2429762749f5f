# Turns the columns of any data frame into numbers and codes. The engine judges them.

# A plain vector, without the wrapping that Stata and SPSS labels, I() or scale() add.
unwrap <- function(x) {
  if (inherits(x, "integer64") && requireNamespace("bit64", quietly = TRUE)) {
    return(as.double(x))
  }
  if (inherits(x, c("haven_labelled", "labelled")) && is.atomic(x) && !is.factor(x)) {
    return(as.vector(unclass(without_user_missing(x))))
  }
  if (is.matrix(x) && ncol(x) == 1) as.vector(x) else x
}

# With NA for the values that SPSS marks as missing, and with every attribute.
without_user_missing <- function(x) {
  values <- as.vector(unclass(x))
  range <- attr(x, "na_range")
  values[values %in% attr(x, "na_values")] <- NA
  values[which(values >= range[1] & values <= range[2])] <- NA
  `attributes<-`(values, attributes(x))
}

refuse_survival <- function(x, title) {
  if (inherits(x, "Surv")) {
    input_error(
      title, " is a Surv object, which can only be the `outcome` of dose_analysis(), cross_fit() ",
      "or dose_response()."
    )
  }
}

# addNA() makes a category of the missing values, which a model can adjust for like any other.
name_missing_level <- function(x) {
  if (!is.factor(x)) {
    return(x)
  }
  labels <- levels(x)
  labels[is.na(labels)] <- utils::tail(make.unique(c(labels[!is.na(labels)], "NA")), 1)
  structure(x, levels = labels)
}

# The values that haven has labelled, named by their labels.
labelled_codes <- function(x) {
  codes <- attr(x, "labels", exact = TRUE)
  if (is.atomic(codes) && !is.factor(x) && !is.null(names(codes))) codes[!is.na(codes)]
}

# Text becomes codes, counted from 0, into its labels.
as_variable <- function(x, name) {
  refuse_survival(x, paste0("Column '", name, "'"))
  codes <- labelled_codes(x)
  codes <- list(codes = unname(codes), code_labels = names(codes))
  x <- unwrap(x)
  # The S4 durations of lubridate claim to be numeric.
  plain <- any(is.factor(x), is.character(x), is.numeric(x), is.logical(x))
  if (!plain || is.matrix(x) || isS4(x)) {
    type <- c(setdiff(class(x), "AsIs"), typeof(x))[1]
    return(list(kind = "other", values = numeric(NROW(x)), type = type))
  }
  if (is.numeric(x) || is.logical(x)) {
    return(c(list(kind = "number", values = as.double(x)), codes))
  }
  labels <- if (is.factor(x)) levels(x) else unique(x)
  labels <- labels[!is.na(labels)]
  kind <- if (is.ordered(x)) "ordered" else if (is.factor(x)) "factor" else "text"
  c(list(kind = kind, values = match(x, labels) - 1, labels = labels), codes)
}

# Labels of any type as codes, in the labels' own order.
as_groups <- function(x, argument) {
  x <- if (inherits(x, "integer64")) as.character(x) else unwrap(x)
  if (!is.atomic(x) || is.matrix(x)) {
    input_error("`", argument, "` must hold one label for each row.")
  }
  x <- if (is.character(x)) as_utf8(x) else x
  labels <- sort(unique(x), method = "radix")
  if (is.character(x) || is.factor(x)) engine("labels", name = argument, labels = paste(labels))
  list(kind = "number", values = match(x, labels) - 1)
}

# A fixed effect. Dates, and whole numbers that a double would merge, become labels.
as_units <- function(x, name) {
  found <- as_variable(x, name)
  if (found$kind != "other" && !inherits(x, "integer64")) {
    return(found)
  }
  codes <- as_groups(x, "fixed_effects")$values
  labels <- as.character(x[match(sort(unique(codes)), codes)])
  list(kind = "factor", values = codes, labels = make.unique(labels))
}

factor_if_labelled <- function(x) {
  codes <- sort(labelled_codes(x))
  named <- length(codes) > 0 && !anyDuplicated(names(codes)) && all(unwrap(x) %in% c(codes, NA))
  if (named) factor(unwrap(x), codes, names(codes)) else x
}

# Settings in which any labels of `by` are numbers or text.
plain_settings <- function(settings) {
  by <- settings[["by"]]
  if (inherits(by, "formula") && is.name(by[[length(by)]])) by <- all.vars(by[[length(by)]])
  by <- factor_if_labelled(by)
  if (is.factor(by) && is.null(settings[["group_order"]])) {
    settings[["group_order"]] <- as.vector(stats::na.omit(levels(droplevels(by))))
  }
  if (!is.null(by) && is.atomic(by)) {
    by <- if (is.logical(by)) as.double(by) else unwrap(by)
    settings[["by"]] <- if (is.numeric(by) && !anyNA(by)) by else as.character(by)
  }
  settings
}

# A numeric vector or matrix. A double matrix is not copied.
as_numbers <- function(x, argument) {
  if (is.data.frame(x)) {
    columns <- Map(as_numbers, x, paste0(argument, "$", names(x)))
    if (any(lengths(columns) != nrow(x))) {
      input_error("`", argument, "` has a matrix for a column. Give each its own column.")
    }
    return(matrix(as.double(unlist(columns)), nrow(x), dimnames = list(NULL, names(x))))
  }
  if (argument != "covariates") refuse_survival(x, paste0("`", argument, "`"))
  x <- if (is.array(x)) x else unwrap(x)
  if (!is.numeric(x) && !is.logical(x)) {
    found <- if (is.array(x)) typeof(x) else class(x)[1]
    input_error("`", argument, "` holds ", found, " values, but must hold numbers.")
  }
  # The product is a copy, which data.table cannot then reorder in place.
  if (length(dim(x)) > 1) x else as.double(x) * 1
}
