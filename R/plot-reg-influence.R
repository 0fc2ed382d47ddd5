# The panel of each row's influence on a regression. `view` is built by plot.gkw_reg().

# As many as plot() labels for an lm.
labelled_rows <- 3

influence_panel <- function(view, settings) {
  check_influence(view$fit, "the influence plot")
  at <- sort(view$rows$position)
  distances <- row_distances(view$fit)[at]
  ranked <- order(distances, decreasing = TRUE)
  # Of a large data set, the most influential rows and a spread of the others.
  shown <- sort(union(utils::head(ranked, 100), thinned(length(at))))
  draw(graphics::plot, settings,
    at[shown], unname(distances[shown]),
    type = "h", ylim = c(0, 1.15 * max(distances)),
    xlab = "Row", ylab = "Cook's distance", main = "Influence"
  )
  worst <- utils::head(ranked, labelled_rows)
  label_spikes(at[worst], distances[worst], names(distances)[worst])
}

# Writes each label over its spike, inside the panel, and over any label that it would cross.
# The spikes come tallest first.
label_spikes <- function(x, y, labels) {
  size <- 0.75
  half <- graphics::strwidth(labels, cex = size) / 2
  line <- 1.4 * graphics::strheight("M", cex = size)
  edges <- graphics::par("usr")
  across <- pmin(pmax(x, edges[[1]] + 1.1 * half), edges[[2]] - 1.1 * half)
  up <- y + line / 2
  for (i in rev(seq_along(x))) {
    crossed <- seq_along(x) > i & abs(across - across[[i]]) < half + half[[i]]
    up[[i]] <- max(up[[i]], up[crossed] + line)
  }
  graphics::points(x, y, pch = 20, col = accent)
  graphics::text(across, up + line / 4, labels, cex = size, col = accent, xpd = NA)
}
