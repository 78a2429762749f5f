# These match the pictures of the Python package, and read well in grey.

ink <- "#16324f"
muted <- "#707070"
pale <- "#c9c9c9"
# Okabe and Ito's colours, which stay distinct under colour blindness.
hues <- c("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
markers <- c(16, 17, 15, 18, 4, 3)
# The share of the axis that lies between the zero of a semicontinuous dose and the rest.
zero_gap <- 0.1

#' Draw a result
#'
#' @param x,object A [dosetrim_result].
#' @param kind `"curve"` (or `"effect"`, or `"slope"`) for the estimates with their interval and
#'   band, above the share retained and the doses received; `"overlap"` for each subject's density
#'   against the threshold; `"profile"` for how the retained differ from everyone; `"balance"` for
#'   the covariates before and after weighting; `"confounding"` for the bounds under a hidden
#'   confounder; `"tuning"` for the risk and entropy. A trend has only its estimates to draw.
#' @param ... For `"confounding"`, the arguments of [confounding_bounds()]. Otherwise not used:
#'   change the ggplot by adding to it.
#' @return A ggplot.
#' @examples
#' curve <- dose_response(simulate_data(500), "y", "a", folds = 2, bandwidth = 0.2)
#' plot(curve)
#' autoplot(curve, kind = "overlap")
#' @export
plot.dosetrim_result <- function(x, kind = "curve", ...) {
  kinds <- list(
    curve = estimate_layers, effect = estimate_layers, slope = estimate_layers,
    overlap = overlap_layers, profile = profile_layers, balance = balance_layers,
    confounding = function(result) confounding_layers(result, ...), tuning = tuning_layers
  )
  if (!isTRUE(kind %in% names(kinds))) {
    input_error("`kind` must be one of ", paste0("'", names(kinds), "'", collapse = ", "), ".")
  }
  if (is.null(x$table[["dose"]])) {
    if (kind != "curve") {
      input_error("A trend has no doses, and so no plot '", kind, "'. Leave out `kind`.")
    }
    kinds$curve <- trend_layers
  }
  if (kind != "confounding") {
    warn_unused(dot_names(...), "Choose the picture with `kind`, and add titles with ggplot2.")
  }
  as_picture(kinds[[kind]](x))
}

# The legends have no titles, under any theme.
as_picture <- function(layers) {
  # `layers` is evaluated after this, so every number in their text has a point.
  local_decimal_point()
  ggplot2::ggplot() +
    ggplot2::theme_classic() +
    ggplot2::theme(
      legend.position = "top", legend.margin = ggplot2::margin(),
      legend.spacing.y = ggplot2::unit(0, "pt"), axis.line.y.right = ggplot2::element_blank(),
      axis.title = ggplot2::element_text(size = 10)
    ) +
    layers +
    ggplot2::labs(colour = NULL, fill = NULL, alpha = NULL, shape = NULL, linetype = NULL)
}

#' @rdname plot.dosetrim_result
#' @export
autoplot.dosetrim_result <- function(object, kind = "curve", ...) {
  plot.dosetrim_result(object, kind, ...)
}

# Wraps the user's text. Names mostly differ at an end, so too long a one loses its middle.
wrapped <- function(text, width = 60, lines = 3) {
  half <- (width * lines - 3) %/% 2
  cut <- paste0(substr(text, 1, half), "...", substring(text, nchar(text) - half + 1))
  text <- ifelse(nchar(text) > width * lines, cut, text)
  if (lines == 1) {
    return(text)
  }
  vapply(strwrap(text, width, simplify = FALSE), paste, "", collapse = "\n")
}

# One line each. Long names that would become the same are cut to the part where they differ.
short_names <- function(names, width) {
  names <- make.unique(names, " ")
  short <- wrapped(names, width, 1)
  for (same in unique(short[duplicated(short)])) {
    alike <- names[short == same]
    differs <- function(end) length(unique(substr(alike, 1, end))) > 1
    start <- max(1, Position(differs, seq_len(max(nchar(alike)))) - width %/% 3)
    short[short == same] <- paste0("...", substr(alike, start, start + width - 7), "...")
  }
  short
}

# Round numbers for a log axis: about three to seven of them.
log_ticks <- function(ends) {
  powers <- 10^(floor(log10(ends[1])):ceiling(log10(ends[2])))
  for (steps in list(1, c(1, 3), c(1, 2, 5), c(1, 1.5, 2, 3, 5, 7))) {
    ticks <- within_ends(as.vector(outer(steps, powers)), ends)
    if (length(ticks) >= 4) {
      return(ticks[seq(1, length(ticks), by = 1 + length(ticks) %/% 8)])
    }
  }
  even_ticks(ends)
}

even_ticks <- function(ends) {
  within_ends(pretty(ends), ends)
}

within_ends <- function(values, ends) {
  values[values >= ends[1] & values <= ends[2]]
}

# Risks are drawn as they are, and labelled as the report's tables have them.
in_percent <- function(result) {
  about <- attr(result, "about")
  isTRUE(about[["risk"]]) && !identical(about[["scale"]], "ratio")
}

# The engine's text, which stands beside the pictures, always has a decimal point.
tick_labels <- function(ticks) {
  local_decimal_point()
  vapply(ticks, format, "", big.mark = ",", scientific = 6, digits = 10)
}

xy <- function(y, ...) {
  ggplot2::aes(x = .data$x, y = .data[[y]], ...)
}

level_line <- function(height) {
  ggplot2::geom_hline(yintercept = height, colour = muted, linetype = "dashed", linewidth = 0.3)
}

# The table with doses as grid values, which place labelled levels too.
placed_table <- function(result) {
  about <- attr(result, "about")
  table <- result$table
  if (!is.null(about$levels)) table$dose <- about$grid[match(table$dose, about$levels)]
  table
}

# Places doses: levels at their grid values, and a semicontinuous zero apart at the left. The axis
# spans the result's doses and any `more`. A `shift` is a share of it, to set groups side by side.
dose_axis <- function(result, more = NULL) {
  about <- attr(result, "about")
  discrete <- about$treatment_type == "discrete"
  logged <- identical(about$dose_scale, "log")
  scaled <- if (logged) log else identity
  unscaled <- if (logged) exp else identity
  is_zero <- function(doses) about$treatment_type == "semicontinuous" & doses == 0
  doses <- c(placed_table(result)$dose, more)
  rest <- if (discrete) about$grid else doses[!is_zero(doses)]
  ends <- range(scaled(if (length(rest) > 0) rest else 1))
  span <- if (diff(ends) > 0) diff(ends) else 1
  margin <- span * if (discrete || diff(ends) == 0) 0.2 else 0.03
  has_zero <- any(is_zero(doses))
  list(
    about = about, discrete = discrete, logged = logged, has_zero = has_zero,
    apart = function(doses) discrete | is_zero(doses),
    place = function(doses, shift = 0) {
      unscaled(ifelse(is_zero(doses), ends[1] - zero_gap * span, scaled(doses)) + shift * span)
    },
    edges = unscaled(seq(ends[1], ends[1] + span, length.out = 41)),
    scaled = scaled, unscaled = unscaled,
    ticked = unscaled(ends + c(-margin, margin)),
    limits = unscaled(ends + c(-margin - has_zero * (zero_gap * span + margin), margin))
  )
}

dose_layers <- function(axis, y_limits = NULL) {
  choose_ticks <- if (axis$logged) log_ticks else even_ticks
  ticks <- if (axis$discrete) axis$about$grid else choose_ticks(axis$ticked)
  if (axis$has_zero) ticks <- c(0, ticks[ticks > 0])
  labels <- tick_labels(ticks)
  levels <- axis$about$levels
  if (!is.null(levels)) labels <- wrapped(levels, max(6, 70 %/% length(ticks)))
  dose <- c(axis$about[["treatment_label"]], axis$about$treatment_name)[1]
  list(
    (if (axis$logged) ggplot2::scale_x_log10 else ggplot2::scale_x_continuous)(
      breaks = axis$place(ticks), labels = labels, expand = c(0, 0)
    ),
    ggplot2::coord_cartesian(xlim = axis$limits, ylim = y_limits),
    ggplot2::xlab(wrapped(paste0(dose, if (axis$logged) " (log scale)"))),
    if (axis$has_zero) {
      ggplot2::geom_vline(xintercept = axis$place(0, zero_gap / 2), colour = pale, linewidth = 0.3)
    }
  )
}
