# The fitted blend, which takes and gives the caller's units.

blend_block_numbers <- 2^22
max_blend_block_rows <- 2^15

# A function of rows. Its attribute `over_nodes` gives rows by nodes: the prediction with each row
# of `nodes` as the last columns.
blend_predictor <- function(blend) {
  force(blend)
  structure(
    function(x) predict_blend(blend, x),
    over_nodes = function(x, nodes) blend_over_nodes(blend, x, nodes)
  )
}

predict_blend <- function(blend, x) {
  values <- numeric(nrow(x))
  for (rows in blend_blocks(nrow(x), ncol(x))) {
    z <- standardise(x[rows, , drop = FALSE], blend$x_units)
    values[rows] <- predict_smooth(blend$smooth, z) %*% blend$smooth_shares + tree_part(blend, z)
  }
  blend$y_units$centre + blend$y_units$spread * values
}

blend_over_nodes <- function(blend, x, nodes) {
  doses <- standardise(nodes, blend$x_units, ncol(x) + seq_len(ncol(nodes)))
  values <- matrix(0, nrow(x), nrow(nodes))
  for (rows in blend_blocks(nrow(x), nrow(nodes) * (ncol(x) + ncol(nodes)))) {
    z <- standardise(x[rows, , drop = FALSE], blend$x_units)
    members <- smooth_over_nodes(blend$smooth, z, doses)
    block <- Reduce(`+`, Map(`*`, members, blend$smooth_shares))
    if (length(blend$forests) > 0) {
      pairs <- all_pairs(seq_len(nrow(z)), seq_len(nrow(doses)))
      crossed <- cbind(z[pairs[, 1], , drop = FALSE], doses[pairs[, 2], , drop = FALSE])
      block <- block + tree_part(blend, crossed)
    }
    values[rows, ] <- block
  }
  blend$y_units$centre + blend$y_units$spread * values
}

# The trees' share is divided equally among the forests.
tree_part <- function(blend, z) {
  part <- 0
  for (forest in blend$forests) part <- part + blend$tree_share / length(blend$forests) * forest(z)
  part
}

blend_blocks <- function(count, numbers_per_row) {
  row_blocks(count, clamp(blend_block_numbers %/% numbers_per_row, 1, max_blend_block_rows))
}
