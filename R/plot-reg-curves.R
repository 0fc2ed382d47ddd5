# The panels of a regression along one covariate. `view` is built by plot.gkw_reg().

# Half the width of a level's bar, where levels are 1 apart.
half_level <- 0.35

curves_panel <- function(view, settings) {
  sweep <- view$sweep
  rows <- view$rows[shown_rows(view$rows), ]
  x <- sweep$x[rows$position]
  if (!is.null(sweep$levels)) {
    x <- x + with_own_stream(stats::runif(length(x), -0.7, 0.7)) * half_level
  }
  # A censored row is marked at its limit, or in the middle of its interval.
  y <- (rows$lower + rows$upper) / 2
  y[rows$kind == "at most"] <- rows$upper[rows$kind == "at most"]
  y[rows$kind == "at least"] <- rows$lower[rows$kind == "at least"]
  probs <- rev(view$probs)
  distance <- abs(seq_along(probs) - (length(probs) + 1) / 2)
  curves <- sweep_curves(
    sweep, stats::predict(view$fit, sweep$newdata, "quantile", at = probs),
    sprintf("%g%%", 100 * probs), curve_style(settings, lty = floor(distance) %% 6 + 1)
  )
  draw_rows <- frame_sweep(
    sweep, x, y, rows$kind, settings, curves, names(view$fit$model)[[1]], "Fitted quantiles"
  )
  spans <- rows$kind == "in an interval"
  graphics::segments(x[spans], rows$lower[spans], y1 = rows$upper[spans], col = "grey80")
  draw_rows(over = function() draw_curves(curves$x, curves$y, curves$style))
}

ends_panel <- function(view, settings) {
  sweep <- view$sweep
  ends <- c(zero = 0, one = 1)[c(view$fit$spec$zero, view$fit$spec$one)]
  masses <- lapply(names(ends), function(end) stats::predict(view$fit, sweep$newdata, end))
  curves <- sweep_curves(
    sweep, unlist(masses), paste("exactly", ends),
    curve_style(settings, col = c(accent, "#D55E00")[ends + 1])
  )
  shares <- observed_shares(view$rows, sweep, ends)
  x <- rep(shares$x, length(ends))
  # Without a symbol, a point only makes room for itself.
  draw_legend <- frame_sweep(
    sweep, c(x, x[[1]]), c(shares$y, 0), NA_character_, settings, curves,
    "Probability", "Masses at the ends"
  )
  draw_curves(curves$x, curves$y, curves$style)
  graphics::matpoints(shares$x, shares$y, pch = 19, col = curves$style$col)
  draw_legend()
}

# The share of rows at each end, in each level or in up to ten groups of equal size.
observed_shares <- function(rows, sweep, ends) {
  x <- sweep$x[rows$position]
  groups <- min(10, ceiling(sqrt(length(x)) / 2))
  group <- if (is.null(sweep$levels)) ceiling(rank(x) * groups / length(x)) else x
  at_end <- outer(rows$lower, ends, "==") & rows$lower == rows$upper
  means <- rowsum(rows$weight * cbind(x, at_end), group) / c(rowsum(rows$weight, group))
  list(x = means[, 1], y = means[, -1, drop = FALSE])
}

# Predictions as lines, with a column for each label. A level gets a bar of its own.
sweep_curves <- function(sweep, values, labels, style) {
  x <- sweep$at
  y <- matrix(values, length(x))
  if (!is.null(sweep$levels)) {
    y <- y[rep(seq_along(x), each = 3), , drop = FALSE]
    x <- rep(x, each = 3) + c(-half_level, half_level, NA)
  }
  list(x = x, y = y, labels = labels, style = style)
}

frame_sweep <- function(sweep, x, y, kinds, settings, curves, ylab, title) {
  finish <- frame_rows(
    x, y, kinds, settings, curves,
    xaxt = "n", xlab = paste0(sweep$name, if (sweep$held) " (others held typical)"),
    yaxt = "n", ylab = ylab, main = title
  )
  if (is.null(settings$yaxt) && !isFALSE(settings$axes)) {
    ticks <- graphics::axTicks(2) # The room for the legend is no part of the scale.
    look <- settings[intersect(names(settings), c("las", "cex.axis", "col.axis", "font.axis"))]
    do.call(graphics::axis, c(list(2, ticks[round(ticks, 10) <= 1]), look))
  }
  if (is.null(settings$xaxt) && !isFALSE(settings$axes)) {
    if (is.null(sweep$levels)) {
      graphics::Axis(sweep$values, side = 1)
    } else {
      graphics::axis(1, sweep$at, sweep$levels)
    }
  }
  finish
}
