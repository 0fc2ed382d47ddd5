# Legends that nothing strikes through.

# The y axis may grow by this factor to clear a legend. More would flatten the plot.
most_headroom <- 2

# Starts a plot over `xlim` and `ylim`, leaving room at the top for a legend with
# the arguments `key`, clear of the points `ink`. Returns what draws the legend.
frame_with_legend <- function(key, ink, settings, xlim, ylim, ...) {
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
