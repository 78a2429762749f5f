# The pictures that say whom a result describes, and how its settings were chosen.

max_profiled <- 6
max_balanced <- 50
dashes <- c("solid", "dashed", "dotted", "dotdash")
# The share of subjects at each end whose doses may fall off the overlap plot.
wild_share <- 0.005
criteria <- c(risk = "estimated risk", entropy = "mean entropy")

overlap_layers <- function(result) {
  points <- as_table(follow_up(result, "overlap"), labelled = FALSE)
  table <- placed_table(result)
  table <- table[!is.na(table$threshold) & !duplicated(table$dose), ]
  apart <- dose_axis(result)$apart(points$dose)
  ends <- if (!all(apart)) stats::quantile(points$dose[!apart], c(wild_share, 1 - wild_share))
  doses <- dose_axis(result, c(unname(ends), unique(points$dose[apart])))
  alone <- doses$apart(table$dose)
  # The golden ratio spreads subjects evenly across their level, with no random state.
  points$x <- doses$place(points$dose, apart * ((seq_along(apart) * 0.618034) %% 1 - 0.5) * 0.06)
  table$x <- doses$place(table$dose)
  limit <- table$threshold[alone][match(points$dose, table$dose[alone])]
  if (!all(alone)) {
    method <- if (sum(!alone) > 1) "linear" else "constant"
    joined <- table[!alone, ]
    along <- stats::approx(joined$dose, joined$threshold, points$dose, method, rule = 2)
    limit[!apart] <- along$y[!apart]
  }
  points$kept <- ifelse(!is.na(limit) & points$density < limit, "trimmed", "retained")
  points$density <- pmax(points$density, stats::median(points$density) / 1e4, 1e-300)
  kind <- if (doses$discrete) "probability of" else "density at"
  c(dose_layers(doses), list(
    ggplot2::geom_point(
      xy("density", colour = .data$kept, alpha = .data$kept), points,
      size = 0.9, stroke = 0
    ),
    ggplot2::scale_colour_manual(values = c(retained = hues[1], trimmed = hues[2])),
    ggplot2::scale_alpha_manual(values = c(retained = 0.4, trimmed = 0.9)),
    ggplot2::guides(colour = ggplot2::guide_legend(override.aes = list(size = 2.5))),
    if (sum(!alone) > 1) {
      ggplot2::geom_line(xy("threshold", linetype = "threshold"), table[!alone, ], colour = ink)
    },
    ggplot2::geom_point(
      xy("threshold"), table[alone | sum(!alone) == 1, ],
      colour = ink, shape = 95, size = 14
    ),
    ggplot2::scale_y_log10(breaks = log_ticks, labels = tick_labels),
    ggplot2::ylab(wrapped(paste(kind, "the dose received (log scale)"), 44))
  ))
}

# With the covariates as they are shown. Two may share a label, and must stay apart.
covariate_table <- function(result, operation) {
  reply <- follow_up(result, operation)
  table <- as_table(reply, labelled = FALSE)
  first <- !duplicated(table$covariate)
  shown <- make.unique(reply$shown[first], " ")
  table$covariate <- shown[match(table$covariate, table$covariate[first])]
  table
}

# The covariates with the largest absolute values, in decreasing order.
largest <- function(table, column, count) {
  utils::head(unique(table$covariate[order(-abs(table[[column]]))]), count)
}

profile_layers <- function(result) {
  doses <- dose_axis(result)
  table <- arranged(covariate_table(result, "profile"), doses)
  table$x <- doses$place(table$dose)
  table$covariate <- factor(table$covariate, largest(table, "retained_difference", max_profiled))
  table <- table[!is.na(table$covariate), ]
  joined <- table[!doses$apart(table$dose) & length(unique(table$dose)) > 1 + doses$has_zero, ]
  short <- function(label) short_names(label, 28)
  everyone <- if (nlevels(table$series) > 1) "each group" else "everyone"
  key <- ggplot2::guide_legend(ncol = if (max(0, nchar(levels(table$covariate))) > 16) 2 else 3)
  c(dose_layers(doses), list(
    level_line(0),
    ggplot2::geom_line(
      xy(
        "retained_difference",
        colour = .data$covariate, linetype = .data$series,
        group = paste(.data$covariate, .data$series)
      ),
      joined,
      linewidth = 0.4, na.rm = TRUE
    ),
    ggplot2::geom_point(
      xy("retained_difference", colour = .data$covariate, shape = .data$covariate), table,
      na.rm = TRUE
    ),
    ggplot2::scale_colour_manual(values = hues, labels = short, guide = key),
    ggplot2::scale_shape_manual(values = markers, labels = short, guide = key),
    ggplot2::scale_linetype_manual(
      values = rep_len(dashes, nlevels(table$series)), labels = short,
      guide = if (nlevels(table$series) > 1) ggplot2::guide_legend(ncol = 1) else "none"
    ),
    ggplot2::theme(legend.box = "vertical"),
    ggplot2::ylab(wrapped(paste0("retained minus ", everyone, ", in standard deviations"), 44))
  ))
}

# Each covariate's range over the doses that are ok, with the worst at the top.
balance_layers <- function(result) {
  table <- covariate_table(result, "balance")
  ok <- rep_len(result$table$status == "ok", nrow(table))
  table <- if (any(ok)) table[ok, ] else table
  names <- rev(largest(table, "difference_before", max_balanced))
  place <- match(table$covariate, names)
  keys <- c("before weighting", "after weighting")
  points <- stats::na.omit(data.frame(
    x = c(table$difference_before, table$difference_after), y = c(place + 0.18, place - 0.18),
    when = factor(rep(keys, each = nrow(table)), keys)
  ))
  along <- xy("y", colour = .data$when, group = .data$y)
  cut <- length(unique(table$covariate)) > length(names)
  list(
    ggplot2::geom_vline(
      xintercept = -1:1 / 10, colour = muted, linetype = c(3, 1, 3), linewidth = 0.3
    ),
    if (anyDuplicated(points$y)) ggplot2::geom_line(along, points, linewidth = 0.5),
    ggplot2::geom_point(along, points, size = 0.9),
    ggplot2::scale_colour_manual(values = c(pale, hues[1])),
    ggplot2::scale_y_continuous(
      breaks = seq_along(names), labels = short_names(names, 32), expand = c(0, 0.5)
    ),
    ggplot2::labs(
      x = "difference at each dose, in standard deviations",
      y = if (cut) paste("the", length(names), "least balanced")
    )
  )
}

tuning_layers <- function(result) {
  if (length(result$tuning) == 0) {
    input_error("Nothing was tuned for this result. Give 'auto' or several candidates.")
  }
  if (identical(result$settings[["smoother"]], "spline")) {
    criteria[["risk"]] <- "log likelihood below the best"
  }
  paths <- do.call(rbind, lapply(result$tuning, function(path) {
    choice <- format(path[[1]][path$chosen], digits = 3)
    panel <- paste0(names(path)[1], " (log scale); chosen: ", choice)
    criterion <- criteria[[names(path)[2]]]
    data.frame(panel, criterion, x = path[[1]], value = path[[2]], chosen = path$chosen)
  }))
  chosen <- paths[paths$chosen, ]
  list(
    ggplot2::geom_line(xy("value"), paths, colour = ink),
    ggplot2::geom_point(xy("value"), paths, colour = ink, size = 1),
    ggplot2::geom_point(xy("value"), chosen, colour = ink, fill = "white", shape = 21, size = 3),
    ggplot2::scale_x_log10(breaks = log_ticks, labels = tick_labels),
    ggplot2::facet_wrap("panel", scales = "free", strip.position = "bottom"),
    ggplot2::labs(x = NULL, y = paste(unique(paths$criterion), collapse = " (left)\n")),
    ggplot2::theme(strip.background = ggplot2::element_blank(), strip.placement = "outside")
  )
}
