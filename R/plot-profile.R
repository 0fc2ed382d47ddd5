#' @rdname profile.gkw_fit
#' @export
plot.gkw_profile <- function(x, ...) {
  level <- attr(x, "level")
  if (nrow(x) == 0 || is.null(level) || !all(c("parameter", "value", "deviance") %in% names(x))) {
    abort("`x` is no longer a profile: plot the result of profile(), or some of its rows")
  }
  settings <- plot_settings(...)
  cutoff <- stats::qchisq(level, 1)
  names <- unique(x$parameter)
  old <- use_panels(length(names))
  on.exit(graphics::par(old))
  for (name in names) {
    curve <- x[x$parameter == name, ]
    # Only a curve that spans orders of magnitude needs a log axis.
    units <- curve$value + unit_shift(name)
    wide <- min(units) > 0 && max(units) > 30 * min(units) && all(settings$xlim > 0)
    shift <- if (wide) unit_shift(name) else 0
    draw(graphics::plot, settings,
      curve$value + shift, curve$deviance,
      type = "n", log = if (wide) "x" else "",
      ylim = range(0, curve$deviance, 1.5 * cutoff, finite = TRUE),
      xlab = if (shift) "delta + 1" else name, ylab = "Deviance"
    )
    draw_curves(curve$value + shift, curve$deviance, curve_style(settings))
    graphics::abline(h = cutoff, lty = 2)
    graphics::abline(v = attr(x, "estimates")[[name]] + shift, lty = 3)
    graphics::mtext(sprintf("dashed: %g%% cut-off", 100 * level), 3, 0.3, cex = 0.7)
  }
  invisible(x)
}

# subset() names columns as well as rows, and a data frame then drops its attributes.
#' @export
`[.gkw_profile` <- function(x, ...) {
  part <- NextMethod()
  if (is.data.frame(part)) {
    kept <- setdiff(names(attributes(x)), c("names", "row.names"))
    for (name in kept) attr(part, name) <- attr(x, name)
  }
  part
}
