#' Diagnostic plots of a fit
#'
#' Draws the fitted density over a histogram, the fitted distribution function
#' over the empirical one, a Q-Q plot and a P-P plot. A large sample is shown by
#' 2,000 of its order statistics. The bars of rounded data are centred on its
#' values. The Q-Q plot has a pointwise envelope simulated from the fitted
#' distribution. It treats the parameters as known, so it errs on the wide side.
#'
#' @param x A `gkw_fit` to raw data. A fit to a [gkw_sample()] is an error.
#' @param which Character or numeric vector: the names or positions of some of
#'   `"density"`, `"cdf"`, `"qq"` and `"pp"`.
#' @param ... Graphical parameters. `col`, `lwd` and `lty` style the fitted
#'   curves, which span `xlim`. Among several panels, `xlim` is for the axes of
#'   proportions only.
#' @param level One number between 0 and 1: the level of the envelope.
#' @param nsim Whole number of samples behind the envelope.
#' @return `x`, invisibly.
#' @examples
#' plot(gkw_fit(swiss$Agriculture / 100, "ekw"))
#' @export
plot.gkw_fit <- function(x, which = c("density", "cdf", "qq", "pp"), ..., level = 0.95,
                         nsim = 499) {
  data <- empirical(x, "plot()")
  level <- check_level(level)
  nsim <- check_count(nsim, "nsim")
  qq <- function(...) qq_panel(..., level, nsim)
  panels <- choose_panels(
    list(density = density_panel, cdf = cdf_panel, qq = qq, pp = pp_panel), which
  )
  settings <- plot_settings(...)
  old <- use_panels(length(panels))
  on.exit(graphics::par(old))
  for (name in names(panels)) {
    other_scale <- name == "pp" && length(panels) > 1
    panels[[name]](x, data, if (other_scale) settings[names(settings) != "xlim"] else settings)
  }
  invisible(x)
}

density_panel <- function(fit, data, settings) {
  title <- paste0("Density (", fit$family, ")")
  draw_densities(list(fit), data, settings, curve_style(settings), title)
}

cdf_panel <- function(fit, data, settings) {
  shown <- thin(data)
  ends <- range(data$x, settings$xlim)
  draw(graphics::plot, settings,
    c(ends[[1]], shown$x, ends[[2]]), c(0, shown$after, 1),
    type = "s", xlab = "x", ylab = "Probability", main = "Distribution function"
  )
  grid <- curve_grid(ends, settings)
  draw_curves(grid, fitted_tail(fit, grid), curve_style(settings))
}

qq_panel <- function(fit, data, settings, level, nsim) {
  shown <- thin(data)
  middles <- (shown$before + shown$after) / 2
  n <- sum(data$weights)
  band <- with_own_stream(normal_envelope(n * middles + 0.5, n, level, nsim))
  band[] <- fitted_quantile(fit, stats::pnorm(band))
  title <- sprintf("Q-Q, %g%% envelope", 100 * level)
  draw_against_diagonal(fitted_quantile(fit, middles), shown$x, "quantile", title, settings, band)
}

pp_panel <- function(fit, data, settings) {
  shown <- thin(data)
  observed <- (shown$before + shown$after) / 2
  expected <- fitted_tail(fit, shown$x)
  draw_against_diagonal(expected, observed, "probability", "P-P", settings)
}

draw_against_diagonal <- function(fitted, observed, what, title, settings, band = NULL) {
  draw(graphics::plot, settings,
    fitted, observed,
    pch = 20, cex = 0.7, main = title, ylim = range(observed, band, finite = TRUE),
    panel.first = if (!is.null(band)) as.call(list(draw_envelope, fitted, band)),
    xlab = paste("Fitted", what), ylab = paste("Observed", what)
  )
  draw_diagonal(settings)
}

thin <- function(data) lapply(data, `[`, thinned(length(data$x)))
