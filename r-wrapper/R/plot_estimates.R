# The estimates against the dose, with their intervals or with their bounds.

# The shares of the height that the doses and the share retained take, beneath the estimates.
strip_height <- 0.11
strip_space <- 0.035

# `unadjusted` is NULL, or a table with the same rows as a curve's.
estimate_layers <- function(result, unadjusted = NULL) {
  doses <- dose_axis(result)
  table <- arranged(placed_table(result), doses)
  table$unadjusted <- unadjusted$estimate
  keys <- paste0(100 * result$settings$level, "% ", c("band", "interval"))
  received <- if (inherits(result$nuisances, "dosetrim_nuisances")) result$nuisances$treatment
  fewest <- max(0, attr(result, "about")$fewest)
  floor <- if (is.null(received)) 0 else strip_height + strip_space
  values <- value_axis(result, table, "band", floor + strip_height + strip_space)
  unit <- strip_height / max(1, table$retained, na.rm = TRUE)
  labels <- c("100%" = floor + unit, retained = floor + unit / 3)
  # Bars far above 100% leave no room for a label beneath that line.
  if (unit < 0.6 * strip_height) labels["retained"] <- floor + strip_height
  if (!is.null(received)) labels["doses"] <- strip_height / 3
  c(
    range_layers(table, stats::setNames(c("band", "conf"), keys)),
    guide_layers(result, table),
    list(ggplot2::annotate(
      "rect",
      xmin = doses$limits[1], xmax = doses$limits[2], ymin = values$at(0), ymax = values$least,
      fill = "white"
    )),
    # Without this edge, a range that is cut off would seem to end there.
    list(ggplot2::geom_hline(yintercept = values$least, linewidth = 0.25)),
    retained_layers(table, doses, function(share) values$at(floor + unit * share)),
    if (!is.null(received)) received_layers(received, doses, values$at, fewest),
    value_layers(result, values, labels),
    follow_up_layers(result),
    dose_layers(doses, values$at(0:1))
  )
}

# For the curve of a time to an event, everyone's unadjusted figure.
overall_of <- function(result) {
  if (is.null(result$table[["p_value"]])) attr(result, "about")[["follow_up"]]$overall
}

# That figure, and any unadjusted curve, as broken lines. Doses that are apart get a cross.
guide_layers <- function(result, table) {
  overall <- paste("overall", attr(result, "about")[["follow_up"]]$estimator)
  drawn <- !is.null(table[["unadjusted"]])
  list(
    if (!is.null(overall_of(result))) {
      ggplot2::geom_hline(
        ggplot2::aes(yintercept = .data$height, linetype = .data$key),
        data.frame(height = overall_of(result), key = overall),
        colour = muted, linewidth = 0.3
      )
    },
    if (drawn && !all(table$apart)) {
      unadjusted_layer(ggplot2::geom_line, table[!table$apart, ], "linetype")
    },
    if (drawn && any(table$apart)) {
      apart <- table[table$apart, ]
      unadjusted_layer(ggplot2::geom_point, apart, "shape", all(table$apart), size = 2.5)
    },
    if (!is.null(overall_of(result)) || (drawn && !all(table$apart))) {
      ggplot2::scale_linetype_manual(values = stats::setNames(c(3, 2), c(overall, "unadjusted")))
    }
  )
}

# `keyed` is the aesthetic by which the legend shows it. A group keeps its own colour.
unadjusted_layer <- function(geom, rows, keyed, in_legend = TRUE, ...) {
  mapping <- xy("unadjusted", group = .data$series, colour = .data$series)
  mapping[[keyed]] <- "unadjusted"
  legend <- stats::setNames(c(in_legend, FALSE), c(keyed, "colour"))
  one_colour <- if (nlevels(rows$series) == 1) list(colour = hues[2])
  do.call(geom, c(list(mapping, rows, na.rm = TRUE, show.legend = legend, ...), one_colour))
}

# The counts of a time to an event, as a caption.
follow_up_layers <- function(result) {
  facts <- attr(result, "about")[["follow_up"]]
  if (!is.null(facts)) {
    list(
      ggplot2::labs(caption = wrapped(facts$caption, 95, 4)),
      ggplot2::theme(plot.caption = ggplot2::element_text(hjust = 0, colour = muted, size = 7))
    )
  }
}

confounding_layers <- function(result, ...) {
  doses <- dose_axis(result)
  table <- as_table(bounds_of(result, ...), labelled = FALSE)
  table <- arranged(cbind(table, status = result$table$status), doses)
  keys <- c(paste0("their ", 100 * result$settings$level, "% limits"), "bounds")
  values <- value_axis(result, table, "conf", 0)
  c(
    range_layers(table, stats::setNames(c("conf", "bound"), keys)),
    value_layers(result, values, NULL),
    dose_layers(doses, values$at(0:1))
  )
}

# Adds each row's `series`, its `side` among the series, whether it is `apart`, and its `x`.
arranged <- function(table, doses) {
  labels <- if (is.null(table[["group"]])) rep("", nrow(table)) else table$group
  table$series <- factor(labels, unique(labels))
  count <- nlevels(table$series)
  table$side <- as.integer(table$series) - (count + 1) / 2
  table$apart <- doses$apart(table$dose) | sum(!doses$apart(table$dose)) == count
  step <- min(0.025, (if (doses$discrete) 0.25 else 0.06) / count)
  table$x <- doses$place(table$dose, table$apart * step * table$side)
  table
}

# `prefixes` are those of the wider range and then of the narrower, named by their keys.
range_layers <- function(table, prefixes) {
  count <- nlevels(table$series)
  colours <- if (count == 1) ink else rep_len(hues, count)
  alphas <- stats::setNames(c(0.12, 0.28) / sqrt(min(count, 2)), names(prefixes))
  span <- function(...) {
    ggplot2::aes(x = .data$x, ymin = .data$low, ymax = .data$high, alpha = .data$key, ...)
  }
  ranges <- lapply(names(prefixes), function(key) {
    ends <- stats::setNames(table[paste0(prefixes[[key]], c("_low", "_high"))], c("low", "high"))
    ends <- cbind(table[c("x", "series", "apart")], ends, key = key)
    bars <- ends[ends$apart & !is.na(ends$low), ]
    list(
      if (any(!ends$apart & !is.na(ends$low))) {
        ggplot2::geom_ribbon(span(fill = .data$series), ends[!ends$apart, ], na.rm = TRUE)
      },
      ggplot2::geom_linerange(
        span(colour = .data$series), bars,
        linewidth = 3.5, show.legend = c(colour = FALSE, alpha = all(ends$apart))
      )
    )
  })
  flagged <- table[table$status != "ok" & !is.na(table$estimate), ]
  line <- xy("estimate", colour = .data$series)
  per_line <- if (max(nchar(levels(table$series))) > 12) 2 else 4
  statuses <- sort(unique(flagged$status))
  shapes <- c(stats::setNames(rep_len(21:25, length(statuses)), statuses), unadjusted = 4)
  c(unlist(ranges), list(
    ggplot2::geom_line(line, table[!table$apart, ], na.rm = TRUE),
    ggplot2::geom_point(line, table, size = 1 + 0.8 * table$apart, na.rm = TRUE),
    ggplot2::geom_point(
      xy("estimate", shape = .data$status), flagged,
      colour = ink, fill = "white", size = 2.2
    ),
    # Newer versions of ggplot2 warn of a scale that nothing uses.
    if (length(statuses) > 0 || any(table$apart & !is.null(table[["unadjusted"]]))) {
      ggplot2::scale_shape_manual(values = shapes)
    },
    if (!all(is.na(table[paste0(prefixes, "_low")]))) ggplot2::scale_alpha_manual(values = alphas),
    ggplot2::scale_fill_manual(values = colours, guide = "none"),
    ggplot2::scale_colour_manual(
      values = colours, labels = function(label) wrapped(label, 28, 1),
      guide = if (count == 1) "none" else ggplot2::guide_legend(ncol = min(count, per_line))
    ),
    if (count + length(statuses) + !is.null(table[["unadjusted"]]) > 2) {
      ggplot2::theme(legend.box = "vertical")
    }
  ))
}

# It spans the rows that are ok, unless those are few, and cuts off far wider ranges. `at` turns
# a share of the height into a value, and `beneath` is the share that the strips take.
value_axis <- function(result, table, wide, beneath) {
  ratio <- identical(attr(result, "about")[["scale"]], "ratio")
  trusted <- table[table$status == "ok", ]
  rows <- if (nrow(trusted) > max(1, nrow(table) / 5)) trusted else table
  scaled <- function(name) if (ratio) log(rows[[name]]) else rows[[name]]
  centre <- scaled("estimate")
  low <- scaled(paste0(wide, "_low"))
  high <- scaled(paste0(wide, "_high"))
  reach <- 2 * stats::median((high - low)[high > low], na.rm = TRUE)
  tested <- !is.null(result$table[["p_value"]])
  values <- c(centre, pmax(low, centre - reach), pmin(high, centre + reach), if (tested) 0)
  values <- c(values, overall_of(result), rows[["unadjusted"]])
  ends <- if (any(is.finite(values))) range(values, finite = TRUE) else 0:1
  ends <- ends + c(-1, 1) * if (diff(ends) > 0) 0.04 * diff(ends) else 0.5
  at <- function(share) {
    value <- ends[1] + diff(ends) * (share - beneath) / (1 - beneath)
    if (ratio) exp(value) else value
  }
  list(at = at, least = at(beneath), ratio = ratio, tested = tested)
}

# `labels` are the heights of the strips' own labels, at the right.
value_layers <- function(result, values, labels) {
  ticks <- (if (values$ratio) log_ticks else even_ticks)(c(values$least, values$at(1)))
  breaks <- unname(values$at(labels))
  right <- ggplot2::dup_axis(name = NULL, breaks = breaks, labels = names(labels))
  list(
    if (values$tested) level_line(as.double(values$ratio)),
    (if (values$ratio) ggplot2::scale_y_log10 else ggplot2::scale_y_continuous)(
      breaks = ticks, labels = value_ticks(result, ticks), expand = c(0, 0),
      sec.axis = if (is.null(labels)) ggplot2::waiver() else right
    ),
    ggplot2::theme(axis.ticks.y.right = ggplot2::element_blank()),
    ggplot2::ylab(wrapped(value_label(result), 44))
  )
}

# Version 0.1.0 stored no label.
value_label <- function(result) {
  about <- attr(result, "about")
  reference <- result$settings[["reference"]]
  shown <- format(reference, digits = 4)
  change <- paste0("change in ", about$outcome_name, " from ", about$treatment_name, " = ", shown)
  label <- c(about[["value_label"]], if (is.null(reference)) about$outcome_name else change)[1]
  unit <- if (is.null(result$table[["p_value"]])) " (%)" else " (percentage points)"
  paste0(label, if (in_percent(result)) unit)
}

value_ticks <- function(result, ticks) {
  tick_labels(if (in_percent(result)) 100 * ticks else ticks)
}
