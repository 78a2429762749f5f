# Reads a design of the survey package from its fields, so that the package need not be loaded.

is_survey <- function(data) {
  inherits(data, c("survey.design", "svyrep.design"))
}

# The data frame itself, or the rows of a design.
rows_of <- function(data) {
  if (is_survey(data)) {
    refuse_other_designs(data)
    return(data$variables[sampled(data), , drop = FALSE])
  }
  if (!is.data.frame(data)) {
    input_error("`data` is a ", class(data)[1], ", but must be a data frame.")
  }
  data
}

# A subset of a calibrated design keeps the other rows, with no weight.
sampled <- function(design) {
  is.finite(design$prob)
}

refuse_other_designs <- function(design) {
  if (inherits(design, "svyrep.design")) {
    input_error(
      "`data` is a design with replicate weights, which dosetrim cannot use. Give one from ",
      "svydesign(), with the survey's strata and clusters."
    )
  }
  if (!inherits(design, "survey.design2") || !is.data.frame(design$variables)) {
    input_error(
      "`data` is a survey design of class ", class(design)[1], ", which dosetrim cannot use. Give ",
      "one that svydesign() made from a data frame, with first-stage strata and clusters."
    )
  }
}

# The columns that a design was made from, which are no covariates unless they are named. Its call
# cannot tell, since subset() overwrites it, and nor can names alone, since survey makes some up.
design_columns <- function(data) {
  if (!is_survey(data)) {
    return(NULL)
  }
  columns <- names(data$variables)
  of_units <- unlist(lapply(list(data$cluster, data$strata), \(x) all.vars(attr(x, "terms"))))
  sizes <- c(colnames(data$allprob), colnames(data$fpc$popsize))
  weights <- c(1 / data$allprob, data$allprob, list(1 / data$prob))
  is_weight <- function(x) {
    x <- unwrap(x)
    in_proportion <- function(w) isTRUE(all.equal(as.vector(x / x[1]), as.vector(w / w[1])))
    is.numeric(x) && is.null(dim(x)) && any(vapply(weights, in_proportion, NA))
  }
  named <- c(of_units, setdiff(sizes, c("weights", "probs")), columns_in_mangled(sizes, columns))
  columns[columns %in% named | vapply(data$variables, is_weight, NA)]
}

# survey keeps I(w1 * w2) only as the name "I.w1...w2.".
columns_in_mangled <- function(names, columns) {
  mangled <- paste(sub("^[^.]*", "", setdiff(names, columns)), collapse = ".")
  found <- character()
  for (column in columns[order(-nchar(columns))]) {
    word <- paste0(".", make.names(column), ".")
    if (grepl(word, paste0(mangled, "."), fixed = TRUE)) found <- c(found, column)
    mangled <- gsub(word, "..", paste0(mangled, "."), fixed = TRUE)
  }
  found
}

# A design's weights, clusters and strata, with the sizes that the strata had before any subset.
design_variables <- function(data, roles) {
  if (!is_survey(data)) {
    return(NULL)
  }
  repeated <- intersect(c("weights", "cluster", "strata"), roles)
  if (length(repeated) > 0) {
    input_error("`data` is a survey design, which has its own `", repeated[1], "`. Leave it out.")
  }
  rows <- sampled(data)
  clusters <- data$cluster[[1]][rows]
  variables <- list(
    weights = as_variable(unname(1 / data$prob[rows]), "weights"),
    cluster = if (anyDuplicated(clusters)) as_groups(clusters, "cluster"),
    strata = as_groups(data$strata[[1]][rows], "strata"),
    stratum_size = as_variable(unname(data$fpc$sampsize[rows, 1]), "stratum_size")
  )
  variables <- Filter(Negate(is.null), variables)
  Map(function(variable, name) c(name = name, variable), variables, names(variables))
}
