#' @rdname gkw_compare
#' @export
plot.gkw_compare <- function(x, ...) {
  fits <- attr(x, "fits")[x$family]
  if (length(fits) == 0) {
    abort("`x` has lost its fits: plot the whole result, or some of its rows")
  }
  data <- empirical(fits[[1]], "plot()")
  shown <- seq_along(fits)
  colours <- grDevices::palette.colors(8)[c(6, 7, 4, 2, 8, 3, 1)][shown]
  types <- c(1, 2, 4, 5, 6, 2, 3)[shown]
  heights <- draw_densities(
    fits, data, list(...), colours, types, "Fitted densities"
  )
  third <- seq_len(ceiling(length(heights) / 3))
  room_at_left <- max(heights[third]) < max(rev(heights)[third])
  graphics::legend(
    if (room_at_left) "topleft" else "topright",
    sprintf("%s (AIC %.1f)", x$family, x$AIC),
    col = colours, lty = types, lwd = 2, bty = "n", cex = 0.85, seg.len = 3
  )
  invisible(x)
}
