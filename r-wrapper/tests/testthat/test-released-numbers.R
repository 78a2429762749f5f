test_that("the same nuisances and settings give the released numbers", {
  cases <- pinned_cases("estimates")
  paths <- vapply(cases, pinned_path, "")
  inputs <- lapply(stats::setNames(nm = unique(paths)), function(path) {
    with_warnings(read_nuisances(path))$value
  })
  results <- Map(estimate_case, cases, inputs[paths])
  for (i in seq_along(cases)) expect_unchanged(changed_result(results[[i]], cases[[i]]), cases[[i]])

  followed <- which(vapply(cases, function(case) !is.null(case$follow_ups), NA))
  for (i in followed) expect_unchanged(changed_follow_ups(results[[i]], cases[[i]]), cases[[i]])

  # Few cases may escape by being flagged.
  expect_gte(sum(vapply(results, function(result) all(result$table$status == "ok"), NA)), 135)
  expect_gte(sum(vapply(results, has_unflagged_test, NA)), 30)
  expect_gte(length(followed), 16)
})

test_that("sweeps give the released numbers", {
  cases <- pinned_cases("sweeps")
  expect_gte(length(cases), 5)
  for (case in cases) {
    table <- with_warnings(do.call(sweep_settings, c(pinned_path(case), case$settings)))$value
    expect_unchanged(changed_table(table, case$table, case, risks = case$binary), case)
  }
})
