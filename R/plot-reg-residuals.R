# The panels of a regression's residuals. `view` is built by plot.gkw_reg().

residual_panel <- function(view, settings) {
  rows <- view$rows[shown_rows(view$rows), ]
  draw_rows <- frame_rows(
    rows$fitted, rows$residual, rows$kind, settings,
    xlab = "Fitted value", ylab = "Quantile residual", main = "Residuals"
  )
  graphics::abline(h = 0, lty = 3)
  draw_rows()
  # The tails are over-represented among the rows shown, so the smooth leaves them out.
  even <- view$rows[thinned(nrow(view$rows)), ]
  even <- even[is.finite(even$residual), ]
  if (length(unique(even$fitted)) > 1) {
    smooth <- stats::lowess(even$fitted, even$residual, iter = 0)
    draw_curves(smooth$x, smooth$y, curve_style(settings))
  }
}

envelope_panel <- function(view, settings) {
  shown <- shown_rows(view$rows)
  weight <- view$rows$weight
  # A row stands for as many observations as its weight, and takes their middle rank.
  ranks <- (cumsum(weight) - (weight - 1) / 2)[shown]
  expected <- stats::qnorm((ranks - 0.5) / sum(weight))
  band <- with_own_stream(normal_envelope(ranks, sum(weight), view$level, view$nsim))
  rows <- view$rows[shown, ]
  draw_rows <- frame_rows(
    expected, rows$residual, rows$kind, settings, list(x = expected, y = band),
    xlab = "Normal quantile", ylab = "Quantile residual",
    main = sprintf("Q-Q, %g%% envelope", 100 * view$level)
  )
  draw_envelope(expected, band)
  draw_diagonal(settings)
  draw_rows()
}

draw_envelope <- function(x, band) {
  graphics::polygon(c(x, rev(x)), c(band[, 1], rev(band[, 2])), col = tint, border = NA)
}

# Limits for the order statistics of n standard normal values, which quantile
# residuals are under the model. Uniform order statistics are shares of a sum of
# gamma variates, so only the `ranks` wanted are drawn, at any n.
normal_envelope <- function(ranks, n, level, nsim) {
  gaps <- diff(c(0, ranks, n + 1))
  samples <- matrix(ncol = nsim, replicate(nsim, {
    sums <- cumsum(stats::rgamma(length(gaps), gaps))
    sums[seq_along(ranks)] / sums[[length(sums)]]
  }))
  stats::qnorm(t(apply(samples, 1, quantile, (1 + c(-1, 1) * level) / 2, names = FALSE)))
}
