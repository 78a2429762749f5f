# A trend, with a line for each group.

trend_layers <- function(result) {
  table <- result$table
  table$place <- -seq_len(nrow(table))
  names <- if (is.null(table[["group"]])) "trend" else short_names(table$group, 30)
  labels <- paste0(names, ifelse(table$status == "ok", "", paste0(" (", table$status, ")")))
  what <- value_label(result)
  range <- ggplot2::aes(xmin = .data$conf_low, xmax = .data$conf_high, y = .data$place)
  list(
    ggplot2::geom_vline(xintercept = 0, colour = muted, linetype = "dashed", linewidth = 0.3),
    ggplot2::geom_linerange(range, table, colour = ink, na.rm = TRUE),
    ggplot2::geom_point(
      ggplot2::aes(.data$estimate, .data$place), table,
      colour = ink, size = 2, na.rm = TRUE
    ),
    ggplot2::scale_y_continuous(
      NULL, table$place,
      labels = labels, limits = c(-nrow(table) - 0.5, -0.5)
    ),
    ggplot2::scale_x_continuous(labels = function(ticks) value_ticks(result, ticks)),
    ggplot2::xlab(wrapped(paste0(what, ", with its ", 100 * result$settings$level, "% interval")))
  )
}
