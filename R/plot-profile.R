#' @rdname profile.gkw_fit
#' @export
plot.gkw_profile <- function(x, ...) {
  level <- attr(x, "level")
  cutoff <- stats::qchisq(level, 1)
  names <- unique(x$parameter)
  old <- use_panels(length(names))
  on.exit(graphics::par(old))
  for (name in names) {
    curve <- x[x$parameter == name, ]
    # Only a curve that spans orders of magnitude needs a log axis.
    wide <- max(curve$value) > 30 * max(min(curve$value), name == "delta")
    shift <- if (wide) unit_shift(name) else 0
    draw(graphics::plot, list(...),
      curve$value + shift, curve$deviance,
      type = "l", lwd = 2, col = accent, log = if (wide) "x" else "",
      ylim = range(0, curve$deviance, 1.5 * cutoff),
      xlab = if (shift) "delta + 1" else name, ylab = "Deviance"
    )
    graphics::abline(h = cutoff, lty = 2)
    graphics::abline(v = attr(x, "estimates")[[name]] + shift, lty = 3)
    graphics::mtext(sprintf("dashed: %g%% cut-off", 100 * level), 3, 0.3, cex = 0.7)
  }
  invisible(x)
}
