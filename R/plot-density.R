# Fitted densities over a histogram.

# `labels`, if given, go in a legend.
draw_densities <- function(fits, data, settings, style, title, labels = NULL) {
  bars <- histogram(data)
  left <- utils::head(bars$breaks, -1)
  right <- bars$breaks[-1]
  grid <- curve_grid(range(bars$breaks), settings)
  curves <- vapply(fits, fitted_density, grid, x = grid)
  xlim <- range(bars$breaks)
  # A density may be infinite at an end, so the bars limit the axis.
  ylim <- c(0, min(max(curves, bars$heights, na.rm = TRUE), 1.5 * max(bars$heights)))
  text <- list(xlab = "x", ylab = "Density", main = title)
  if (is.null(labels)) {
    do.call(draw, c(list(graphics::plot, settings, xlim, ylim, type = "n"), text))
  } else {
    bar_tops <- c(0, bars$heights, 0)[findInterval(grid, bars$breaks) + 1]
    ink <- list(x = grid, y = pmax(bar_tops, apply(curves, 1, max)))
    key <- c(list(legend = labels), style)
    draw_legend <- do.call(frame_with_legend, c(list(key, ink, settings, xlim, ylim), text))
  }
  graphics::rect(left, 0, right, bars$heights, col = "grey88", border = "white")
  draw_curves(grid, curves, style)
  if (!is.null(labels)) draw_legend()
}

# `data` is from empirical(), so weights count. On rounded data, each bar holds
# the same number of possible values, and breaks fall halfway between them.
histogram <- function(data) {
  step <- data_spacing(data$x)
  # A table of counts has few rows for its many observations.
  n <- max(length(data$x), if (!is.null(step)) sum(data$weights))
  ends <- range(data$x)
  quartiles <- data$x[findInterval(c(0.25, 0.75), data$after) + 1]
  # The last is Freedman and Diaconis's rule, which resolves the peak of skewed data.
  wanted <- c(log2(n) + 1, sqrt(n), diff(ends) * n^(1 / 3) / (2 * diff(quartiles)))
  bins <- min(60, max(wanted[is.finite(wanted)]))
  breaks <- if (is.null(step)) {
    pretty(ends, bins)
  } else {
    width <- step * max(1, round(diff(ends) / bins / step))
    ends[[1]] - step / 2 + width * 0:ceiling((diff(ends) + step / 2) / width)
  }
  breaks <- unique(pmin(pmax(breaks, 0), 1))
  below <- c(0, data$after)[findInterval(breaks, data$x) + 1]
  list(breaks = breaks, heights = diff(c(0, below[-c(1, length(below))], 1)) / diff(breaks))
}

# The spacing of a lattice that holds all the sorted values `x`, or NULL.
data_spacing <- function(x) {
  gaps <- diff(unique(signif(x, 12)))
  if (length(gaps) == 0) {
    return(NULL)
  }
  multiples <- gaps / min(gaps)
  # Loose enough for values that were stored in single precision.
  if (all(abs(multiples - round(multiples)) < 1e-3)) min(gaps) else eval(guess_step(x))
}
