# A regression's quantiles along one covariate, and the frame of any panel along one.
# `view` is built by plot.gkw_reg().

# Half the width of a level's bar, where levels are 1 apart.
half_level <- 0.35

curves_panel <- function(view, settings) {
  sweep <- view$sweep
  probs <- rev(view$probs)
  distance <- abs(seq_along(probs) - (length(probs) + 1) / 2)
  quantiles <- if (is_mixed(view$fit)) {
    quantiles_over_groups(view$fit, sweep$newdata, probs)
  } else {
    stats::predict(view$fit, sweep$newdata, "quantile", at = probs)
  }
  curves <- sweep_curves(
    sweep, quantiles,
    sprintf("%g%%", 100 * probs), curve_style(settings, lty = floor(distance) %% 6 + 1)
  )
  title <- if (is_mixed(view$fit)) "Quantiles over all groups" else "Fitted quantiles"
  draw_rows <- frame_responses(view, settings, curves, title)
  draw_rows(over = function() draw_curves(curves$x, curves$y, curves$style))
}

# Starts a plot of the responses along the covariate, and returns what frame_rows() does.
frame_responses <- function(view, settings, curves, title) {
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
  draw_rows <- frame_sweep(
    sweep, x, y, rows$kind, settings, curves, names(view$fit$model)[[1]], title,
    paste0(sweep$name, if (sweep$held) " (others held typical)")
  )
  spans <- rows$kind == "in an interval"
  graphics::segments(x[spans], rows$lower[spans], y1 = rows$upper[spans], col = "grey80")
  draw_rows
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

frame_sweep <- function(sweep, x, y, kinds, settings, curves, ylab, title, xlab) {
  if (sweep$log && is.null(settings$log)) settings$log <- "x"
  finish <- frame_rows(
    x, y, kinds, settings, curves,
    xaxt = "n", xlab = xlab, yaxt = "n", ylab = ylab, main = title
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
