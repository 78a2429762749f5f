#' Simulate the paper's design
#'
#' The dose has no effect, and many subjects could hardly receive a dose near 0 or 1.
#'
#' @param n The number of subjects.
#' @param seed The default is 0. A seed gives the same rows in Python.
#' @return A data frame with a covariate `x`, a dose `a` and an outcome `y`.
#' @examples
#' head(simulate_data(100, seed = 1))
#' @export
simulate_data <- function(n = 1000, seed = NULL) {
  target <- local_scratch()
  list2DF(read_table(target, engine("simulate", n = n, seed = seed, target = file_uri(target))))
}
