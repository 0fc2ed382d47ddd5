accent <- "#0072B2"
tint <- "#D5E8F4"

#' Diagnostic plots of a fit
#'
#' Draws the fitted density over a histogram, the fitted distribution function
#' over the empirical one, a Q-Q plot and a P-P plot. A large sample is shown by
#' 2,000 of its order statistics.
#'
#' @param x A `gkw_fit` to raw data. A fit to a [gkw_sample()] is an error.
#' @param which Character or numeric vector: the names or positions of some of
#'   `"density"`, `"cdf"`, `"qq"` and `"pp"`.
#' @param ... Graphical parameters.
#' @return `x`, invisibly.
#' @examples
#' plot(gkw_fit(swiss$Agriculture / 100, "ekw"))
#' @export
plot.gkw_fit <- function(x, which = c("density", "cdf", "qq", "pp"), ...) {
  data <- empirical(x, "plot()")
  panels <- list(
    density = density_panel, cdf = cdf_panel, qq = qq_panel, pp = pp_panel
  )[which]
  if (length(panels) == 0 || any(vapply(panels, is.null, NA))) {
    abort("`which` must be among density, cdf, qq and pp")
  }
  old <- use_panels(length(panels))
  on.exit(graphics::par(old))
  for (panel in panels) panel(x, data, list(...))
  invisible(x)
}

density_panel <- function(fit, data, settings) {
  title <- paste0("Density (", fit$family, ")")
  draw_densities(list(fit), data, settings, accent, 1, title)
}

cdf_panel <- function(fit, data, settings) {
  shown <- thin(data)
  draw(graphics::plot, settings,
    c(shown$x[[1]], shown$x), c(0, shown$after),
    type = "s", xlab = "x", ylab = "Probability", main = "Distribution function"
  )
  grid <- seq(min(data$x), max(data$x), length.out = 400)
  graphics::lines(grid, fitted_tail(fit, grid), col = accent, lwd = 2)
}

qq_panel <- function(fit, data, settings) {
  shown <- thin(data)
  expected <- fitted_quantile(fit, (shown$before + shown$after) / 2)
  draw_against_diagonal(expected, shown$x, "quantile", "Q-Q", settings)
}

pp_panel <- function(fit, data, settings) {
  shown <- thin(data)
  observed <- (shown$before + shown$after) / 2
  expected <- fitted_tail(fit, shown$x)
  draw_against_diagonal(expected, observed, "probability", "P-P", settings)
}

draw_against_diagonal <- function(fitted, observed, what, title, settings) {
  draw(graphics::plot, settings,
    fitted, observed,
    pch = 20, cex = 0.7, main = title,
    xlab = paste("Fitted", what), ylab = paste("Observed", what)
  )
  graphics::abline(0, 1, col = accent, lwd = 2)
}

# Draws fitted densities over a histogram that honours the weights.
draw_densities <- function(fits, data, settings, colours, types, title) {
  bins <- min(60, max(grDevices::nclass.Sturges(data$x), sqrt(length(data$x))))
  breaks <- pretty(range(data$x), bins)
  below <- findInterval(breaks[-1], data$x)
  heights <- diff(c(0, c(0, data$after)[below + 1])) / diff(breaks)
  grid <- seq(breaks[[1]], max(breaks), length.out = 802)[2:801]
  curves <- vapply(fits, fitted_density, grid, x = grid)
  draw(graphics::plot, settings,
    range(breaks), c(0, min(max(curves, heights), 1.5 * max(heights))),
    type = "n", xlab = "x", ylab = "Density", main = title
  )
  graphics::rect(
    breaks[-length(breaks)], 0, breaks[-1], heights,
    col = "grey88", border = "white"
  )
  graphics::matlines(grid, curves, col = colours, lty = types, lwd = 2)
  invisible(heights)
}

thin <- function(data) {
  kept <- unique(round(seq(1, length(data$x), length.out = 2000)))
  lapply(data, `[`, kept)
}

# Calls a plotting function on x and y, with the user's settings over ours.
draw <- function(plotter, settings, x, y, ...) {
  do.call(plotter, c(list(x, y), utils::modifyList(list(...), settings)))
}

# Lays out several panels, and returns the settings to put back. One panel goes
# into the user's own layout.
use_panels <- function(n) {
  if (n == 1) {
    return(list())
  }
  rows <- floor(sqrt(n))
  old <- graphics::par("mfrow", "mar", "cex")
  graphics::par(mfrow = c(rows, ceiling(n / rows)), mar = c(4.1, 4.1, 2.6, 1.1))
  old
}
