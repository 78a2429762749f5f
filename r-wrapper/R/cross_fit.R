#' Fit the outcome and treatment models, predicting each fold from the others
#'
#' A learner is one of:
#' * `NULL`, the default: it searches for curves, steps, cycles, codes, interactions and surfaces,
#'   and gives the same predictions in R, Python and Java.
#' * A SuperLearner library, such as `c("SL.glm", "SL.ranger")`. Your own wrappers are found too.
#'   A wrapper itself, such as `SuperLearner::SL.glm`, or the result of `create.Learner()` serves as
#'   a library or as an item of a list.
#' * A `function(x, y, weights, family)` that returns a function of new `x`, which gives the
#'   predicted mean or probability. `family` is `gaussian()` or `binomial()`.
#'
#' `x` is a numeric data frame with syntactic names: the covariates, with a column for each
#' category but the first, and for the outcome learner the dose last.
#'
#' @param data A data frame, tibble or data.table. Or a design from `survey::svydesign()`, or a
#'   subset of one, whose weights, first-stage clusters and strata are used.
#' @param outcome The name of the outcome's column. It may be binary, as 0 and 1 or as two labels.
#'   Or a formula such as `y ~ dose | age + sex`, in place of all three names. Fixed effects
#'   follow a second bar: `y ~ dose | age + sex | state + year`. A time to an event is
#'   `Surv(time, status) ~ dose | age + sex`, a `Surv` column, or the times beside `event`. A term
#'   may be a function of columns, such as `log(wage)` or `factor(store)`, or survival's
#'   `strata()` or `cluster()`. `. - id` is every other column but `id`. `log(dose)` puts all doses
#'   in log units: to keep their own, set `dose_scale`.
#' @param treatment The name of the dose's column.
#' @param covariates The columns to adjust for. The default is all the others. A randomised dose
#'   needs none: give `character()`. One from Stata or SPSS whose values all have labels is a
#'   category.
#' @param weights A column of survey weights, by name or as `~w`, for the learners and estimates.
#' @param cluster A column of cluster labels, for the folds and the standard errors.
#' @param treatment_type `"continuous"` (the default), `"discrete"`, `"semicontinuous"` for a dose
#'   that is often exactly 0, or `"auto"`.
#' @param outcome_learner Predicts the outcome. For a time to an event, it predicts whether each
#'   kind of event comes in a period. It then gets a row for each subject and period, and a column
#'   `period` before the dose.
#' @param treatment_learner Predicts the mean dose, or the probability of each level against the
#'   rest.
#' @param variance_learner Predicts the dose's squared out-of-fold residual.
#' @param density_shape `"kernel"` (the default) estimates the residuals' shape; `"normal"` assumes
#'   it; `"scores"` suits bounded, U-shaped or lopsided doses; `"auto"` picks `"kernel"` or
#'   `"scores"`.
#' @param grid The doses at which to predict. The default is about 30, denser where the data are.
#' @param folds A count, 5 by default, or a fold for each row.
#' @param missing `"error"` (the default); `"drop"` to leave out incomplete rows; or `"keep"` to
#'   weight for missing outcomes and give missing covariates an indicator.
#' @param seed For the folds and the learners. The default is 0. **`set.seed()` has no effect
#'   here**, and R's own random state is left as it was.
#' @param progress Whether to show a bar. By default it shows in an interactive session.
#' @param workers How many folds to fit at once. By default your own learners fit one at a time, as
#'   they always do on Windows and in Positron, and the default learner uses every core. The result
#'   does not depend on it.
#' @param ... Must be empty. A misspelt argument is an error.
#' @param dose_scale `"linear"` (the default), `"log"` for a long-tailed dose, or `"auto"`. Doses
#'   are still given and shown in their own unit, but the learners get the logarithm.
#' @param zero_learner For a semicontinuous dose, predicts whether it is 0.
#' @param missing_learner With `missing = "keep"`, predicts whether the outcome is missing.
#' @param repeats How many times to draw the folds and average the predictions, so that the answer
#'   depends less on `seed`. The default is 1.
#' @param fixed_effects Up to five columns of units or periods, of any type and with any number of
#'   levels. Only the dose's variation within them is used, and rows that are alone in a level are
#'   dropped. The first gives the clusters, unless `cluster` does. A factor or text covariate
#'   becomes one where it lies within the clusters, or has many small levels. `"state^year"` has a
#'   level for each pair.
#' @param strata A column of a survey's strata, for the folds and the standard errors. Clusters
#'   count within their stratum.
#' @param event For a time to an event, the column that says how follow-up ended. There 0, `FALSE`,
#'   a factor's first level or a plain word such as `"alive"` means censored. `Surv()` takes its
#'   place, and also reads 1 and 2. Censoring may depend on the dose and the covariates, but on
#'   nothing else that bears on the event.
#' @param censored The value or values of the status that mean censored, or `"none"`. It is needed
#'   where that is not plain, or the column's name says that it marks the censored.
#' @param horizon For a time to an event, the time by which events count. It has no default.
#' @param cause With several kinds of event, the one whose risk is wanted. The others compete.
#' @param measure `"risk"` (the default) of the event by the horizon, or `"time"` for the restricted
#'   mean time free of any event.
#' @param censoring_learner For a time to an event, predicts whether a subject is censored in a
#'   period.
#' @param subset The rows to use: a rule such as `age >= 65`, a logical vector, or row numbers. The
#'   others still count in the size of their stratum, as a survey's variance needs.
#' @return [nuisances()], for [estimate_curve()] and [estimate_effect()]. For a time to an event,
#'   their `outcome` is the transformed one, `known_outcome` is `NA` for the censored, and
#'   `censoring_weight` says how many subjects each known one stands for.
#' @examples
#' linear <- function(x, y, weights, family) {
#'   fit <- glm(y ~ ., family, cbind(x, y = y), weights)
#'   function(new) predict(fit, new, type = "response")
#' }
#' cross_fit(simulate_data(300), "y", "a", outcome_learner = linear, folds = 2)
#' @export
cross_fit <- function(data, outcome, treatment, covariates = NULL, weights = NULL, cluster = NULL,
                      treatment_type = NULL, outcome_learner = NULL, treatment_learner = NULL,
                      variance_learner = NULL, density_shape = NULL, grid = NULL, folds = NULL,
                      missing = NULL, seed = NULL, progress = NULL, workers = NULL, ...,
                      dose_scale = NULL, zero_learner = NULL, missing_learner = NULL,
                      repeats = NULL, fixed_effects = NULL, strata = NULL, event = NULL,
                      horizon = NULL, cause = NULL, measure = NULL, censoring_learner = NULL,
                      subset = NULL, censored = NULL) {
  arguments <- read_arguments(environment(), fitting_names(), fitting_names(), parent.frame())
  fit_nuisances(arguments, settings = NULL, caller = parent.frame())
}

fitting_names <- function() {
  setdiff(names(formals(cross_fit)), "...")
}

learner_names <- function() {
  grep("_learner$", fitting_names(), value = TRUE)
}

fit_nuisances <- function(arguments, settings, caller, question = "curve") {
  notices <- list()
  from_file(function(target) {
    withCallingHandlers(
      each_warning_once(fit_into(
        target, arguments, caller, function() notices,
        settings = plain_settings(settings), question = question
      )),
      dosetrim_warning = function(warning) notices <<- c(notices, list(warning$notice))
    )
  })
}

#' The paper's estimator for a data frame
#'
#' [cross_fit()], then [estimate_curve()]. Every argument is checked before any learner runs. For a
#' whole analysis with the defaults that we recommend, use [dose_analysis()].
#'
#' @inheritParams cross_fit
#' @param ... Any arguments of [cross_fit()] and [estimate_curve()].
#' @return A [dosetrim_result]. Its `nuisances` serve other settings, and [estimate_effect()],
#'   without refitting.
#' @examples
#' curve <- dose_response(simulate_data(500), "y", "a", bandwidth = 0.2)
#' curve
#' plot(curve)
#' @export
dose_response <- function(data, outcome, treatment, covariates = NULL, ...) {
  known <- c(fitting_names(), setting_names())
  given <- read_arguments(environment(), column_names, known, parent.frame())
  settings <- given[intersect(names(given), setting_names())]
  fitting <- given[intersect(names(given), c(fitting_names(), "model"))]
  fitted <- fit_nuisances(fitting, settings, caller = parent.frame())
  estimate("estimate_curve", fitted, settings, given[["progress"]])
}
