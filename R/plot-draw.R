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

# More panels than this leave no room inside their margins, so they go on further pages.
most_panels <- 12

# Calls `plotter` on each of the `panels`, laid out in a grid, unless the user's own layout has room
# for them all.
for_panels <- function(panels, plotter) {
  pages <- ceiling(length(panels) / most_panels)
  n <- ceiling(length(panels) / pages)
  if (n > prod(graphics::par("mfrow"))) {
    page <- graphics::par("din")
    rows <- min(n, max(1, round(sqrt(n * page[[2]] / page[[1]]))))
    rows <- ceiling(n / ceiling(n / rows)) # No row stays empty.
    old <- graphics::par("mfrow", "mar", "cex", "ask")
    on.exit(graphics::par(old))
    if (pages > 1 && grDevices::dev.interactive()) graphics::par(ask = TRUE)
    graphics::par(mfrow = c(rows, ceiling(n / rows)), mar = c(4.1, 4.1, 2.6, 1.1))
  }
  for (panel in panels) plotter(panel)
}

# At `most` so many evenly spaced positions. More than 2,000 points add only ink.
thinned <- function(n, most = 2000) unique(round(seq(1, n, length.out = most)))

# Legends that nothing strikes through.

# The y axis may grow by this factor to clear a legend. More would flatten the plot.
most_headroom <- 2

# Starts a plot over `xlim` and `ylim`, leaving room at the top for a legend with
# the arguments `key`, clear of the points `ink`. Returns what draws the legend, if there is one.
frame_with_legend <- function(key, ink, settings, xlim, ylim, ...) {
  if (length(key$legend) == 0) {
    draw(graphics::plot, settings, xlim, ylim, type = "n", ...)
    return(function() NULL)
  }
  key <- c(key, cex = 0.8, inset = 0.01, seg.len = 2.8)
  key$legend <- paste0(key$legend, "  ") # Keeps columns apart.
  graphics::plot.new() # A legend can only be measured on the panel it will be in.
  shown <- utils::modifyList(list(xlim = xlim, ylim = ylim), settings)
  places <- expand.grid(x = c("topright", "topleft", "top"), ncol = 1:3, stringsAsFactors = FALSE)
  places <- places[places$ncol <= length(key$legend), ]
  along <- if (isTRUE(grepl("x", settings[["log"]]))) log else identity
  across <- (along(ink$x) - along(shown$xlim[[1]])) / diff(along(shown$xlim))
  up <- (ink$y - shown$ylim[[1]]) / diff(shown$ylim)
  growth <- unlist(Map(function(x, ncol) {
    growth_needed(do.call(graphics::legend, c(x, key, ncol = ncol, plot = FALSE))$rect, across, up)
  }, places$x, places$ncol))
  best <- which.min(growth)
  clear <- growth[[best]] <= if (is.null(settings$ylim)) most_headroom else 1
  if (clear) ylim[[2]] <- ylim[[1]] + growth[[best]] * diff(ylim)
  graphics::par(new = TRUE)
  draw(graphics::plot, settings, xlim, ylim, type = "n", ...)
  function() {
    do.call(graphics::legend, c(
      places[best, ], key,
      if (clear) list(bty = "n") else list(bg = "white", box.col = "grey70")
    ))
  }
}

# By what factor the y axis must grow to bring all points below `box`. Everything
# is in shares of the axes, which are the coordinates of a new panel.
growth_needed <- function(box, across, up) {
  margin <- 0.02
  under <- across > box$left - margin & across < box$left + box$w + margin
  floor <- box$top - box$h - margin
  if (box$w > 1.06 || floor <= 0) Inf else max(1, up[under] / floor, na.rm = TRUE)
}
