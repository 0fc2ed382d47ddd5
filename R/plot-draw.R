# Drawing that all plots share. `settings` is always the user's list of
# graphical parameters.

accent <- "#0072B2"
tint <- "#D5E8F4"

# These settings style what was fitted, and the others the frame and the data.
curve_settings <- c("col", "lwd", "lty")

# Calls a plotting function on x and y, with the user's settings over ours.
draw <- function(plotter, settings, x, y, ...) {
  settings[curve_settings] <- NULL
  do.call(plotter, c(list(x, y), utils::modifyList(list(...), settings)))
}

curve_style <- function(settings, col = accent, lwd = 2, lty = 1) {
  given <- settings[intersect(curve_settings, names(settings))]
  utils::modifyList(list(col = col, lwd = lwd, lty = lty), Filter(Negate(is.null), given))
}

# Draws a curve for each column of `y`.
draw_curves <- function(x, y, style) do.call(graphics::matlines, c(list(x, y), style))

draw_diagonal <- function(settings) do.call(graphics::abline, c(0, 1, curve_style(settings)))

plot_settings <- function(...) {
  settings <- list(...)
  for (name in intersect(c("xlim", "ylim", "lwd", "cex"), names(settings))) {
    if (!is.null(settings[[name]])) settings[[name]] <- as_doubles(settings[[name]], name)
  }
  Filter(Negate(is.null), settings)
}

# Proportions across the user's `xlim`, or else across `ends`. They crowd toward
# both ends, where a density may be steep.
curve_grid <- function(ends, settings) {
  if (!is.null(settings$xlim)) ends <- pmin(pmax(range(settings$xlim), 0), 1)
  shares <- (1 - cospi(seq(0.01, 0.99, length.out = 600))) / 2
  ends[[1]] + shares * (ends[[2]] - ends[[1]])
}

choose_panels <- function(panels, which) {
  if (is.logical(which)) which <- seq_along(panels)[which]
  chosen <- pick_names(names(panels), which, "which")
  if (length(chosen) == 0 || !all(chosen %in% names(panels))) {
    abort("`which` must be among ", listed(names(panels)))
  }
  panels[as.character(chosen)]
}

# Lays out several panels, and returns the settings to put back. One panel goes
# into the user's own layout.
use_panels <- function(n) {
  if (n == 1) {
    return(list())
  }
  page <- graphics::par("din")
  rows <- min(n, max(1, round(sqrt(n * page[[2]] / page[[1]]))))
  rows <- ceiling(n / ceiling(n / rows)) # No row stays empty.
  old <- graphics::par("mfrow", "mar", "cex")
  graphics::par(mfrow = c(rows, ceiling(n / rows)), mar = c(4.1, 4.1, 2.6, 1.1))
  old
}

# At most 2,000 evenly spaced positions: more points add only ink.
thinned <- function(n) unique(round(seq(1, n, length.out = 2000)))
