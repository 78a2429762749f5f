# The strips beneath the estimates: the share retained, and the doses received.

# With more values than this on the axis, tied doses are binned like any others.
max_bars <- 100

# Bars that all fit their strip, also where `retained` passes 1. `height` places a share in it.
retained_layers <- function(table, doses, height) {
  count <- nlevels(table$series)
  bars <- data.frame(
    x = ifelse(table$apart, table$x, doses$place(table$dose, 0.03 / count * table$side)),
    low = height(0), high = height(pmax(table$retained, 0))
  )
  colours <- if (count == 1) muted else rep_len(hues, count)[table$series]
  list(
    ggplot2::geom_linerange(
      ggplot2::aes(x = .data$x, ymin = .data$low, ymax = .data$high), bars,
      colour = colours, linewidth = 1.3 / sqrt(count), na.rm = TRUE
    ),
    ggplot2::geom_hline(yintercept = height(1), colour = muted, linetype = 3, linewidth = 0.3)
  )
}

# A histogram of the doses on the axis. A zero that is apart is cut to the strip's height. A bar
# of under the `fewest` subjects is left out, or in a histogram joined to the next.
received_layers <- function(received, doses, at, fewest) {
  apart <- doses$apart(received)
  bars <- dose_bars(received[!apart], doses, fewest)
  levels <- if (doses$discrete || doses$has_zero) unique(received[apart])
  heights <- tabulate(match(received[apart], levels), length(levels))
  levels <- levels[heights >= fewest]
  heights <- heights[heights >= fewest]
  tallest <- max(1, if (any(bars$count > 0)) bars$count else heights)
  top <- function(count) at(strip_height * pmin(count / tallest, 1))
  list(
    ggplot2::annotate(
      "rect",
      xmin = bars$left, xmax = bars$right, ymin = at(0), ymax = top(bars$count), fill = pale
    ),
    if (length(levels) > 0) {
      ggplot2::annotate(
        "linerange",
        x = doses$place(levels), ymin = at(0), ymax = top(heights), colour = pale, linewidth = 3.5
      )
    }
  )
}

# A bar at each value of a count, and otherwise equal bins.
dose_bars <- function(received, doses, fewest) {
  edges <- doses$edges
  runs <- rle(sort(within_ends(received, doses$ticked)))
  if (length(runs$values) %in% seq_len(max_bars) && mean(runs$lengths) >= 3) {
    at <- doses$scaled(runs$values)
    span <- diff(doses$scaled(range(edges)))
    half <- max(span / 600, min(0.35 * diff(at), span / 80))
    ends <- lapply(c(left = -half, right = half), function(side) doses$unscaled(at + side))
    return(data.frame(ends, count = runs$lengths * (runs$lengths >= fewest)))
  }
  count <- pooled_bins(binned_doses(received, edges), fewest)
  data.frame(left = edges[-length(edges)], right = edges[-1], count = count)
}

# Neighbouring bins share their subjects until they have enough.
pooled_bins <- function(counts, fewest) {
  starts <- 1
  for (bin in seq_along(counts)[-1]) {
    before <- sum(counts[max(starts):(bin - 1)])
    if (min(before, sum(counts[bin:length(counts)])) >= fewest) starts <- c(starts, bin)
  }
  stats::ave(counts, findInterval(seq_along(counts), starts))
}

# Each dose is spread halfway to its neighbours, so whole numbers make no false spikes.
binned_doses <- function(doses, edges) {
  runs <- rle(sort(doses))
  last <- length(runs$values)
  if (last < 2) {
    return(numeric(length(edges) - 1))
  }
  borders <- c(runs$values[1], (runs$values[-1] + runs$values[-last]) / 2, runs$values[last])
  below <- stats::approx(borders, c(0, cumsum(runs$lengths)), edges, rule = 2, ties = "ordered")
  diff(below$y)
}
