# These match the pictures of the Python package, and read well in grey.
ink <- "#16324f"
muted <- "#707070"
shades <- c(band = "#dde7f0", interval = "#9db8d2")

#' Draw a result
#'
#' @param x,object A [dosetrim_result].
#' @param kind `"curve"` (or `"effect"`) for the estimates with their interval, band and the share
#'   retained; `"overlap"` for each subject's density against the threshold; `"profile"` for how
#'   the retained differ from everyone; `"tuning"` for the risk and entropy.
#' @param ... Not used. Change the ggplot by adding to it.
#' @return A ggplot.
#' @examples
#' curve <- dose_response(simulate_data(500), "y", "a", folds = 2, bandwidth = 0.2)
#' plot(curve)
#' autoplot(curve, kind = "overlap")
#' @export
plot.dosetrim_result <- function(x, kind = "curve", ...) {
  warn_unused(dot_names(...), "Choose the picture with `kind`, and add titles with ggplot2.")
  kinds <- list(
    curve = curve_layers, effect = curve_layers, overlap = overlap_layers,
    profile = profile_layers, tuning = tuning_layers
  )
  if (!isTRUE(kind %in% names(kinds))) {
    input_error("`kind` must be 'curve', 'effect', 'overlap', 'profile' or 'tuning'.")
  }
  ggplot2::ggplot() +
    ggplot2::theme_classic() +
    ggplot2::theme(legend.position = "top", legend.title = ggplot2::element_blank()) +
    kinds[[kind]](x) +
    if (kind != "tuning") dose_axis(attr(x, "about"))
}

#' @rdname plot.dosetrim_result
#' @export
autoplot.dosetrim_result <- function(object, kind = "curve", ...) {
  plot.dosetrim_result(object, kind, ...)
}

dose_axis <- function(about) {
  list(
    ggplot2::xlab(about$treatment_name),
    if (about$treatment_type == "discrete") {
      labels <- if (is.null(about$levels)) about$grid else about$levels
      ggplot2::scale_x_continuous(breaks = about$grid, labels = labels, expand = c(0.15, 0))
    }
  )
}

# The table with doses as grid values, which place labelled levels too.
placed_table <- function(result) {
  about <- attr(result, "about")
  table <- result$table
  if (!is.null(about$levels)) table$dose <- about$grid[match(table$dose, about$levels)]
  table
}

by_dose <- function(y, ...) {
  ggplot2::aes(x = .data$dose, y = .data[[y]], ...)
}

zero_line <- function() {
  ggplot2::geom_hline(yintercept = 0, colour = muted, linetype = "dashed", linewidth = 0.3)
}

curve_layers <- function(result) {
  about <- attr(result, "about")
  table <- placed_table(result)
  apart <- about$treatment_type == "discrete" || nrow(table) == 1
  reference <- result$settings[["reference"]]
  label <- about$outcome_name
  if (!is.null(reference)) {
    shown <- format(reference, digits = 4)
    label <- paste0("change in ", label, " from ", about$treatment_name, " = ", shown)
  }
  flagged <- table[table$status != "ok" & !is.na(table$estimate), ]
  c(
    range_layers(table, apart, result$settings$level),
    if (!apart) ggplot2::geom_line(by_dose("estimate"), table, colour = ink, na.rm = TRUE),
    ggplot2::geom_point(by_dose("estimate"), table, colour = ink, size = 1, na.rm = TRUE),
    if (nrow(flagged) > 0) {
      marks <- by_dose("estimate", shape = .data$status)
      c(
        ggplot2::geom_point(marks, flagged, colour = ink, fill = "white", size = 2.2),
        ggplot2::scale_shape_manual(values = 21:23)
      )
    },
    if (!is.null(reference)) zero_line(),
    retained_layers(table, include_zero = !is.null(reference)),
    list(ggplot2::ylab(label))
  )
}

range_layers <- function(table, apart, level) {
  if (all(is.na(table$conf_low))) {
    return(NULL)
  }
  colours <- stats::setNames(shades, paste0(100 * level, "% ", names(shades)))
  layers <- Map(function(prefix, key) {
    ends <- table[c("dose", paste0(prefix, c("_low", "_high")))]
    ends <- cbind(stats::setNames(ends, c("dose", "low", "high")), key = key)
    span <- function(...) ggplot2::aes(x = .data$dose, ymin = .data$low, ymax = .data$high, ...)
    if (apart) {
      ggplot2::geom_linerange(span(colour = .data$key), ends, linewidth = 4, na.rm = TRUE)
    } else {
      ggplot2::geom_ribbon(span(fill = .data$key), ends)
    }
  }, c("band", "conf"), names(colours))
  scale <- if (apart) ggplot2::scale_colour_manual else ggplot2::scale_fill_manual
  c(unname(layers), scale(values = colours))
}

# Bars in a strip under the estimates, on a scale of their own at the right.
retained_layers <- function(table, include_zero) {
  values <- c(unlist(table[c("estimate", "band_low", "band_high")]), if (include_zero) 0)
  ends <- if (all(is.na(values))) 0:1 else range(values, na.rm = TRUE)
  ends <- ends + c(-0.05, 0.05) * if (diff(ends) > 0) diff(ends) else 1
  height <- 0.18 * diff(ends)
  floor <- ends[1] - 1.3 * height
  table$top <- floor + height * pmin(pmax(table$retained, 0), 1.2)
  bars <- ggplot2::aes(x = .data$dose, ymin = floor, ymax = .data$top)
  right <- ggplot2::dup_axis(
    name = NULL, breaks = floor + c(0, height), labels = c("0%", "100%\nretained")
  )
  c(
    ggplot2::geom_linerange(bars, table, colour = muted, linewidth = 1.3, na.rm = TRUE),
    ggplot2::geom_hline(yintercept = floor + height, colour = muted, linetype = 3, linewidth = 0.3),
    ggplot2::scale_y_continuous(
      breaks = Filter(function(tick) tick >= ends[1], pretty(ends)),
      limits = c(floor, ends[2]), expand = c(0, 0), sec.axis = right
    ),
    list(ggplot2::theme(axis.line.y.right = ggplot2::element_blank()))
  )
}

overlap_layers <- function(result) {
  points <- as_table(follow_up(result, "overlap"), labelled = FALSE)
  table <- placed_table(result)
  table <- table[!is.na(table$threshold), ]
  list(
    ggplot2::geom_point(by_dose("density"), points, colour = shades[["interval"]], size = 0.5),
    if (nrow(table) > 1) {
      ggplot2::geom_line(by_dose("threshold", linetype = "threshold"), table, colour = ink)
    },
    ggplot2::geom_point(by_dose("threshold"), table, colour = ink, size = 1),
    ggplot2::ylab("density at the subject's own dose")
  )
}

profile_layers <- function(result) {
  profile <- as_table(follow_up(result, "profile"), labelled = FALSE)
  largest <- unique(profile$covariate[order(-abs(profile$retained_difference))])
  profile$covariate <- factor(profile$covariate, utils::head(largest, 6))
  profile <- profile[!is.na(profile$covariate), ]
  lines <- by_dose("retained_difference", group = .data$covariate)
  points <- by_dose("retained_difference", shape = .data$covariate)
  list(
    zero_line(),
    ggplot2::geom_line(lines, profile, colour = ink, linewidth = 0.3, na.rm = TRUE),
    ggplot2::geom_point(points, profile, colour = ink, fill = "white", na.rm = TRUE),
    ggplot2::scale_shape_manual(values = c(21, 24, 22, 23, 25, 4)),
    ggplot2::ylab("retained less everyone, in standard deviations")
  )
}

tuning_layers <- function(result) {
  if (length(result$tuning) == 0) {
    input_error("Nothing was tuned for this result. Give 'auto' or several candidates.")
  }
  paths <- do.call(rbind, lapply(result$tuning, function(path) {
    panel <- paste(names(path)[2], "by", names(path)[1])
    data.frame(panel, candidate = path[[1]], value = path[[2]], chosen = path$chosen)
  }))
  along <- ggplot2::aes(.data$candidate, .data$value)
  chosen <- paths[paths$chosen, ]
  list(
    ggplot2::geom_line(along, paths, colour = ink),
    ggplot2::geom_point(along, paths, colour = ink, size = 1),
    ggplot2::geom_point(along, chosen, colour = ink, fill = "white", shape = 21, size = 3),
    ggplot2::scale_x_log10(),
    ggplot2::facet_wrap("panel", scales = "free", strip.position = "bottom"),
    ggplot2::labs(x = NULL, y = NULL),
    ggplot2::theme(strip.background = ggplot2::element_blank(), strip.placement = "outside")
  )
}
