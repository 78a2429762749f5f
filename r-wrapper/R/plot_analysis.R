# An analysis's plot is the effect's own ggplot, so that whatever is added to it works as usual. The
# other two panels travel with it, and are put beneath it only when it is built.

#' @rdname dosetrim_analysis
#' @export
plot.dosetrim_analysis <- function(x, ...) {
  warn_unused(dot_names(...), "For one picture, plot the analysis's `effect`, `curve` or `slope`.")
  effect <- plot(x$effect)
  # The effect's legend and caption serve for the curve too.
  curve <- curve_panel(x) + ggplot2::guides(alpha = "none", colour = "none") +
    ggplot2::labs(caption = NULL, y = wrapped(value_label(x$curve), 30))
  overlap <- plot(examined_effect(x), kind = "overlap")
  overlap <- overlap + ggplot2::ylab(wrapped(overlap$labels$y, 30))
  attr(effect, "beneath") <- list(panels = list(curve, overlap), layers = length(effect$layers))
  class(effect) <- c("dosetrim_panels", class(effect))
  effect
}

#' @rdname dosetrim_analysis
#' @export
autoplot.dosetrim_analysis <- function(object, ...) {
  plot.dosetrim_analysis(object, ...)
}

# Version 0.1.0 kept no unadjusted curve.
curve_panel <- function(analysis, curve = analysis$curve, rows = TRUE) {
  reply <- attr(analysis, "words")$unadjusted
  unadjusted <- if (!is.null(reply)) as_table(reply, labelled = FALSE)[rows, ]
  as_picture(estimate_layers(curve, unadjusted))
}

#' @exportS3Method ggplot2::ggplot_build
ggplot_build.dosetrim_panels <- function(plot, ...) { # nolint: object_name_linter.
  beneath <- attr(plot, "beneath")
  class(plot) <- setdiff(class(plot), "dosetrim_panels")
  added <- Filter(Negate(reads_y), plot$layers[-seq_len(beneath$layers)])
  small <- ggplot2::theme(
    legend.position = if (!identical(plot$theme$legend.position, "none")) "top" else "none",
    legend.box = "vertical", legend.text = ggplot2::element_text(size = ggplot2::rel(0.7)),
    legend.margin = ggplot2::margin(), legend.spacing.y = ggplot2::unit(0, "pt"),
    axis.title = ggplot2::element_text(size = ggplot2::rel(0.85))
  )
  others <- lapply(beneath$panels, function(panel) {
    panel + unname(added) + ggplot2::xlab(plot$labels$x) + plot$theme + small
  })
  # Laying a plot out needs a device, and must not open one that the user would see.
  panels <- withr::with_pdf(NULL, lapply(c(list(plot), others), ggplot2::ggplotGrob))
  ggplot2::ggplot_build(
    ggplot2::ggplot() +
      Map(ggplot2::annotation_custom, panels, c(0, 0, 1), c(2, 1, 2), c(9, 0, 0), c(20, 9, 9)) +
      ggplot2::coord_cartesian(c(0, 2), c(0, 20), expand = FALSE) +
      ggplot2::theme_void()
  )
}

# The panels share their doses, but not what they measure.
reads_y <- function(layer) {
  any(startsWith(c("", names(layer$mapping), names(layer$aes_params)), "y"))
}
