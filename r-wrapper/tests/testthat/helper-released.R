# Reads what earlier releases gave, and compares it. released/README.md gives the rules.

releases <- function() {
  folders <- dirname(Sys.glob("../../../released/*/estimates.json"))
  testthat::skip_if_not(dir.exists("../../../java-core"), "the pins are only in a checkout")
  stopifnot(length(folders) > 0)
  folders
}

# The first release has no analyses.
read_pin <- function(release, name) {
  path <- file.path(release, paste0(name, ".json"))
  if (file.exists(path)) jsonlite::read_json(path, simplifyVector = TRUE)
}

# Each case of each release. A case carries the facts of its nuisances.
pinned_cases <- function(name) {
  unlist(recursive = FALSE, lapply(releases(), function(release) {
    facts <- read_pin(release, "nuisances")
    cases <- read_pin(release, name)
    lapply(names(cases), function(key) {
      case <- c(cases[[key]], list(release = release, name = key))
      if (is.null(case$nuisances)) case else c(case, facts[[case$nuisances]])
    })
  }))
}

pinned_path <- function(case) {
  file.path(case$release, paste0(case$nuisances, ".arrow"))
}

# The first release had only curves and effects, and a flag for them.
target_of <- function(case) {
  if (!is.null(case[["target"]])) case$target else if (case$effect) "effect" else "curve"
}

estimate_case <- function(case, fitted, settings = case$settings) {
  with_warnings(do.call(paste0("estimate_", target_of(case)), c(list(fitted), settings)))$value
}

limit_columns <- c("conf_low", "conf_high", "band_low", "band_high")

# 1e-9, but on the exact quadrature its stated accuracy, carried into each figure's unit.
pin_tolerance <- function(case, name, recorded) {
  relative <- pmax(1, abs(recorded))
  if (is.null(case) || case$discrete || identical(case$settings$quadrature, "grid")) {
    return(1e-9 * relative)
  }
  accuracy <- 2e-4
  in_outcome <- accuracy * case$outcome_sd
  errors <- Filter(function(error) isTRUE(error > 0), case$table$std_error)
  if (name %in% c("estimate", "std_error", "influence", limit_columns)) {
    return(in_outcome)
  }
  switch(name,
    covariance = in_outcome * 2 * max(0, errors),
    p_value = in_outcome / min(Inf, errors),
    accuracy * relative
  )
}

# These return the names of what differs. One expectation for each case is far quicker than one for
# each column.

# Text and flags must be equal, and numbers close and missing in the same places.
changed_values <- function(name, found, recorded, case = NULL) {
  same <- length(found) == length(recorded) && all(is.na(found) == is.na(recorded)) &&
    if (is.numeric(recorded)) {
      all(abs(found - recorded) <= pin_tolerance(case, name, recorded), na.rm = TRUE)
    } else {
      all(found == recorded, na.rm = TRUE)
    }
  if (same) character() else name
}

changed_table <- function(found, recorded, case, risks = FALSE) {
  if (!identical(names(found)[seq_along(recorded)], names(recorded))) {
    return("the columns")
  }
  unlist(lapply(names(recorded), function(name) {
    if (name == "status") {
      return(if (any(is.na(found$estimate) & found$status == "ok")) name else character())
    }
    clip <- if (risks && name %in% limit_columns) function(x) pmin(1, pmax(0, x)) else identity
    changed_values(name, clip(found[[name]]), clip(recorded[[name]]), case)
  }))
}

# Whether there is a global test, and it rests on no dose that is flagged now.
has_unflagged_test <- function(result) {
  identical(unique(result$table$status[!is.na(result$table$p_value)]), "ok")
}

changed_result <- function(result, case) {
  curve <- target_of(case) == "curve"
  c(
    changed_table(result$table, case$table, case, risks = case$binary && curve),
    changed_values("covariance", result$covariance, case$covariance, case),
    setdiff(names(case$resolved), names(result$settings)),
    unlist(lapply(names(case$resolved), function(name) {
      changed_values(name, result$settings[[name]], case$resolved[[name]])
    })),
    setdiff(names(result$tuning), names(case$tuning)),
    unlist(lapply(names(case$tuning), function(name) {
      changed_table(result$tuning[[name]], case$tuning[[name]], case)
    })),
    if (curve || has_unflagged_test(result)) {
      changed_values("p_value", result$global_p_value, case$global_p_value, case)
    }
  )
}

changed_analysis <- function(analysis, case) {
  unlist(lapply(c("effect", "curve", "slope"), function(part) {
    if (is.null(case$parts[[part]])) {
      return(if (!is.null(analysis[[part]])) part)
    }
    changed_result(analysis[[part]], c(case$parts[[part]], case))
  }))
}

# The follow-ups that need no nuisances.
changed_contrasts <- function(result, case) {
  compared <- case$follow_ups$compare_doses
  projected <- case$follow_ups$project_curve
  with_warnings(c(
    changed_table(compare_doses(result, reference = compared$reference), compared$table, case),
    if (is.null(case$levels)) {
      changed_table(project_curve(result, projected$degree), projected$table, case)
    }
  ))$value
}

tables_of_results <- c(
  "covariate_profile", "covariate_balance", "confounding_bounds", "compare_groups"
)

changed_follow_ups <- function(result, case) {
  recorded <- case$follow_ups
  values <- influence(result)[recorded$influence$rows + 1, ]
  c(
    changed_values("influence", values, recorded$influence$values, case),
    unlist(lapply(intersect(names(recorded), tables_of_results), function(name) {
      table <- as.data.frame(with_warnings(do.call(name, list(result)))$value)
      changed_table(table, recorded[[name]], case)
    })),
    changed_contrasts(result, case)
  )
}

expect_unchanged <- function(changed, case) {
  where <- paste(basename(case$release), case$name)
  testthat::expect(length(changed) == 0, paste0(where, " differs in: ", toString(changed)))
}
