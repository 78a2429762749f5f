quick <- function(data, ...) {
  arguments <- c(list(data, ..., repeats = 1, folds = 2), linear_learners)
  suppressWarnings(do.call(dose_analysis, arguments), classes = "dosetrim_warning")
}

refusal <- function(code) {
  conditionMessage(expect_error(code, class = "dosetrim_input_error"))
}

data <- transform(simulate_data(450), w = exp(y), store = rep(1:9, 50), z = sin(1:450))

test_that("a warning carries its code, and one kind can be silenced", {
  fitted <- quick(data, y ~ a | x)$nuisances
  estimate <- function() estimate_curve(fitted, c(0.4, 0.5), c(1e4, 0.1), bandwidth = 0.003)
  left <- expect_warning(suppressWarnings(estimate(), classes = "dosetrim_none_retained"))
  expect_s3_class(left, c("dosetrim_few_subjects", "dosetrim_warning"))
  expect_identical(c(left$code, left$level), c("few_subjects", "warning"))
  expect_identical(left$figures$doses, "0.5")
})

test_that("notices travel through files, RDS and pooling", {
  fit <- function(column) {
    coded <- transform(data, q1 = store %% 4, q2 = store %% 5)
    coded[1:9, column] <- -9
    quick(coded, y ~ a | x + q1 + q2)$nuisances
  }
  path <- withr::local_tempfile()
  write_nuisances(fit("q1"), path)
  stored <- list(read_nuisances(path), unserialize(serialize(fit("q2"), NULL)))
  curves <- suppressWarnings(lapply(stored, estimate_curve, 0.5, 0.1, bandwidth = 0.1))
  said <- gsub("\\s+", " ", paste(capture.output(summary(pool_results(curves))), collapse = " "))
  expect_match(said, "'q1' holds -9.*'q2' holds -9")
})

test_that("dirty labels, numerals and copies are named", {
  dirty <- transform(
    data,
    a = c("5%", "10%", "20%"), sex = c("m", "M "), school = c("", paste0("k", 1:49))
  )
  notices <- quick(dirty, y ~ a | x + sex, cluster = ~school)$notices
  codes <- notices$code[notices$check == "the inputs"]
  expect_identical(sort(codes), c("dirty_labels", "dirty_labels", "numeral_labels"))
  expect_true("repeated_rows" %in% quick(rbind(data, data[1:20, ]), y ~ a | x)$notices$code)
})

test_that("ordered groups keep their order, and a level can be typed as it is printed", {
  order <- c("low", "mid", "high")
  grouped <- transform(data, size = factor(order, order), a = log(c(2, 26)))
  by_name <- quick(grouped, y ~ a | x + size, by = "size", at = 3.258097)$effect
  expect_identical(by_name$table$group, order)
  expect_identical(by_name$table$dose, rep(log(26), 3))
  settings <- utils::modifyList(by_name$settings, list(by = grouped$size))
  by_label <- do.call(estimate_effect, c(list(by_name), settings))
  expect_equal(by_label$table, by_name$table)
  expect_equal(do.call(estimate_effect, c(list(by_label), by_label$settings))$table, by_name$table)
})

test_that("the advice on a formula works, and keeps the model", {
  followed <- function(formula) {
    advice <- sub(".*type: ", "", refusal(dose_analysis(data, formula)))
    quick(data, stats::as.formula(advice))$nuisances
  }
  logged <- followed(log(w) ~ a + x + factor(store))
  expect_equal(logged$outcome, data$y)
  expect_identical(colnames(logged$covariates), c("x", paste0("store=", 1:9)))
  expect_identical(followed(y ~ a + . - w - store)$adjusted_for, c("x", "z"))
  split <- quick(data, y ~ a | factor(z > 0) + C(store, contr.sum))$nuisances
  expect_setequal(split$adjusted_for, c("store", "factor(z > 0)"))
  expect_equal(split$covariates[, "factor(z > 0)=TRUE"], 1 * (data$z > 0))
})

test_that("a wrong guess is told what works", {
  pooled <- quick(list(data, data), y ~ a | x)
  expect_match(refusal(covariate_balance(pooled$effect)), "the analysis itself")
  sets <- list(data, transform(data, x = replace(x, 1, NA)))
  expect_match(refusal(quick(sets, y ~ a | x)), "^In data set 2 of 2.*left them unfilled")
})
