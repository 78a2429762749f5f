quick <- function(...) suppressWarnings(dose_analysis(..., repeats = 1))
fitted_to <- function(...) suppressWarnings(cross_fit(..., folds = 2))
expect_same_mu <- function(first, second) expect_equal(first$mu, second$mu, tolerance = 1e-9)

cohort <- withr::with_seed(1, {
  data <- transform(make_frame(400), site = 0:399 %/% 8, ward = 1:400 %% 3)
  death <- rexp(400, 0.2 * exp(0.3 * data$a))
  end <- runif(400, 1, 9)
  transform(data, years = pmin(death, end), dead = 1 * (death < end))
})

test_that("a term of another package is refused by name, but not a function of the user's", {
  expect_refused(fitted_to(cohort, y ~ lag(a) | age), "The term lag\\(a\\) cannot")
  expect_refused(fitted_to(cohort, y ~ a | log(dplyr::lead(age))), "which row comes before")
  expect_refused(fitted_to(cohort, dead ~ a + age + stats::offset(log(years))), "no offsets")
  expect_refused(fitted_to(cohort, y ~ a | age | site[years] + ward), "no slope for each unit")
  expect_refused(fitted_to(cohort, y ~ a + age | region), "one dose at a time")
  expect_refused(fitted_to(cohort, "y", "a", ~ tt(age)), "fixed at the start")
  f <- function(x) x / 10
  table <- cbind(cohort$age / 10)
  tenths <- fitted_to(transform(cohort, age = age / 10), y ~ a | age)
  expect_same_mu(fitted_to(cohort, y ~ a | f(age)), tenths)
  expect_same_mu(fitted_to(cohort, y ~ a | table[, 1]), tenths)
})

test_that("plus and minus give the terms that R's own terms() does", {
  data <- cohort[c("y", "a", "age", "smoker", "ward")]
  for (right in c(
    "age - smoker + smoker", "smoker + age - smoker", ". - smoker + smoker", "-smoker + .",
    ". - (age + smoker) + age", "age - (smoker - ward)", "(. - age) + ward", "age + (. - age)"
  )) {
    by_r <- labels(terms(as.formula(paste("y ~", right)), data = data[-2]))
    expect_setequal(fitted_to(data, as.formula(paste("y ~ a |", right)))$adjusted_for, by_r)
  }
})

test_that("cluster(), strata() and a^b are read", {
  expect_same_mu(
    fitted_to(cohort, y ~ a | age + survival::strata(ward, smoker) + cluster(site)),
    fitted_to(cohort, y ~ a | age + factor(ward) + factor(smoker), cluster = "site")
  )
  pasted <- transform(cohort, cell = paste0(region, "^", ward))
  expect_same_mu(
    fitted_to(cohort, y ~ a | age | site + region^ward),
    fitted_to(pasted, y ~ a | age | site + cell)
  )
})

test_that("a name keeps its letters on the way through a formula", {
  odd <- cohort[c("y", "a", "age", "smoker")]
  names(odd)[3:4] <- c("a\\ge `x`", "r\u00e9gion ~ 1")
  code <- bquote(y ~ a | .(as.name(names(odd)[3])) + factor(.(as.name(names(odd)[4]))))
  expect_identical(fitted_to(odd, eval(code))$adjusted_for, names(odd)[3:4])
})

test_that("a suggested formula asks the same question", {
  error <- expect_error(fitted_to(cohort, Surv(years, dead) ~ a + age + cluster(site), horizon = 4))
  suggested <- as.formula(sub(".*If a is the dose, type: ", "", conditionMessage(error)))
  expect_same_mu(
    fitted_to(cohort, suggested, horizon = 4),
    fitted_to(cohort, "years", "a", "age", event = "dead", cluster = "site", horizon = 4)
  )
  graded <- transform(cohort, grade = cut(y, 3, ordered_result = TRUE))
  error <- expect_error(fitted_to(graded, grade ~ a | age))
  outcome <- sub(".*in a formula as: ", "", conditionMessage(error))
  higher <- fitted_to(graded, as.formula(paste(outcome, "~ a | age")))
  expect_equal(higher$outcome, 1 * (as.integer(graded$grade) > 1))
})

test_that("a design's dot has the covariates of its data frame, and no weight", {
  data <- with(cohort, data.frame(y, a, V1 = smoker, id = age, w = 1 + ward, sample.w = 1 + dead))
  adjusted <- function(design) fitted_to(subset(design, a > -9), y ~ a | .)$adjusted_for
  design <- function(weights) survey::svydesign(~1, weights = weights, data = data)
  expect_identical(adjusted(design(~w)), c("V1", "id", "sample.w"))
  expect_identical(adjusted(design(data$w / 2)), c("V1", "id", "sample.w"))
  expect_identical(adjusted(design(~ I(sample.w + 1))), c("V1", "id", "w"))
  expect_identical(adjusted(design(~ I(w * sample.w))), c("V1", "id"))
  data$followed <- survival::Surv(cohort$years, cohort$dead)
  expect_length(fitted_to(design(~w), followed ~ a | V1, horizon = 4)$treatment, 400)
  expect_refused(fitted_to(data, followed ~ a | V1, horizon = 4, censored = 1), "has recoded")
  grouped <- design(~w)
  grouped$variables <- dplyr::group_by(grouped$variables, V1)
  expect_warning(cross_fit(grouped, y ~ a | V1, folds = 2), class = "dosetrim_grouped_data")
})

test_that("a status is read as Surv() reads it, or else by `censored`", {
  known <- function(formula, ...) {
    fitted_to(transform(cohort, CNSR = 1 - dead), formula, horizon = 4, ...)$known_outcome
  }
  right <- known(Surv(years, dead) ~ a | age)
  state <- function(dead) factor(dead, 0:1, c("employed", "not employed"))
  expect_identical(known(Surv(years, state(dead)) ~ a | age), right)
  expect_identical(known(Surv(years, dead + 3, type = "mstate") ~ a | age), right)
  expect_identical(known(Surv(event = CNSR == 0, years) ~ a | age), right)
  expect_identical(known(Surv(years, CNSR) ~ a | age, censored = 1), right)
  expect_identical(known(Surv(as.difftime(years, units = "days"), dead) ~ a | age), right)
  expect_identical(known(Surv(years, c("NED", "DOD")[dead + 1]) ~ a | age, censored = "NED"), right)
  expect_equal(known(Surv(years) ~ a | age), 1 * (cohort$years <= 4))
  expect_refused(known(Surv(years, CNSR) ~ a | age), "marks the censored")
  expect_refused(known(Surv(years, c("NED", "DOD")[dead + 1]) ~ a | age), "holds 'DOD', 'NED'")
})

test_that("Stata, SPSS and SAS files give the result of clean data", {
  labels <- c(west = 1, east = 2, north = 3)
  coded <- transform(cohort, region = haven::labelled(unname(labels[region]), labels))
  clean <- quick(cohort, y ~ a | age + region, by = "region")$trend$table
  path <- withr::local_tempfile()
  for (kind in c("dta", "sav")) {
    getExportedValue("haven", paste0("write_", kind))(coded, path)
    read <- getExportedValue("haven", paste0("read_", kind))(path)
    for (by in list("region", read$region)) {
      trend <- quick(read, y ~ a | age + region, by = by)$trend$table
      expect_identical(trend$group, names(labels))
      expect_equal(trend$estimate, clean$estimate[match(trend$group, clean$group)])
    }
    expect_equal(quick(read, y ~ region | age)$curve$table$dose, 1:3)
  }
  haven::write_xpt(cohort, path, name = "cohort")
  expect_equal(quick(haven::read_xpt(path), y ~ a | age + region, by = "region")$trend$table, clean)
})

test_that("labels name the codes of text, and the outcome that is modelled", {
  data <- transform(
    cohort,
    smoker = haven::labelled(c("N", "Y")[smoker + 1], c(smokes = "Y", never = "N")),
    dead = haven::labelled(dead, c(alive = 0, died = 1))
  )
  analysis <- quick(data, dead ~ a | age + smoker, by = "smoker")
  expect_identical(analysis$trend$table$group, c("never", "smokes"))
  expect_output(print(analysis), "Change in risk of dead being 'died'")
})

test_that("a labelled refusal spoils the rows, and a user-missing value is missing everywhere", {
  refused <- 1:400 <= 30
  answers <- c(No = 0, Yes = 1, Refused = 3)
  data <- transform(cohort, y = haven::labelled(replace(dead, refused, 3), answers))
  expect_identical(quick(data, y ~ a | age)$trend$table$status, "miscoded")
  expect_identical(quick(data, sqrt(y) ~ a | age)$trend$table$status, "miscoded")
  data$y <- haven::labelled_spss(unclass(data$y), answers, na_values = 3)
  data$years <- haven::labelled_spss(replace(cohort$years, refused, 0), na_values = 0)
  data$followed <- survival::Surv(data$years, data$dead)
  rows <- function(formula, ...) length(fitted_to(data, formula, missing = "drop", ...)$treatment)
  expect_identical(rows(y ~ a | age), 370L)
  expect_identical(rows(age ~ a | haven::as_factor(y)), 370L)
  expect_identical(rows(Surv(years, dead) ~ a | age, horizon = 4), 370L)
  expect_identical(rows(followed ~ a | age, horizon = 4), 370L)
})

test_that("a subset that can match nothing is refused", {
  expect_refused(fitted_to(cohort, y ~ a | age, subset = region != "West"), "Did you mean 'west'")
  expect_refused(fitted_to(cohort, y ~ a | age, subset = a > 0 & age > "9"), "holds numbers")
  expect_refused(fitted_to(cohort, y ~ a | age, subset = region %in% c("east", "wets")), "'wets'")
  listed <- c("east", "west", "south")
  expect_length(
    fitted_to(cohort, y ~ a | age, subset = region %in% listed)$treatment,
    sum(cohort$region != "north")
  )
})

test_that("a duration asks for its unit", {
  timed <- transform(cohort, age = as.difftime(age, units = "days"))
  expect_refused(fitted_to(timed, y ~ a | age), "A duration needs its unit")
  expect_same_mu(
    fitted_to(timed, y ~ a | as.numeric(age, units = "days")), fitted_to(cohort, y ~ a | age)
  )
})

test_that("a report's pictures and tables leave out a rare level and a rare category", {
  data <- transform(cohort, a = c("low", "mid", "high")[ward + 1])
  data[1, c("a", "region")] <- c("Overdose", "Zanzibar")
  analysis <- quick(data, y ~ a | age + region)
  page <- readLines(write_report(analysis, withr::local_tempfile()))
  expect_no_match(sub('src="data:[^"]*"', "", page), "Overdose|Zanzibar")
  for (wanted in attr(analysis, "words")$pictures) {
    built <- ggplot2::ggplot_build(plot(shown_result(analysis, wanted), kind = wanted$kind))
    axes <- built$layout$panel_params[[1]][c("x", "y")]
    expect_no_match(unlist(lapply(axes, \(axis) axis$get_labels())), "Overdose|Zanzibar")
    if (wanted$kind == "overlap") expect_lte(max(vapply(built$data, nrow, 0)), 400 / 5)
  }
})
