# The rows of a regression, as its plots show them.

# The rows that count, in order of residual. `position` is the row of the model frame.
plotted_rows <- function(fit) {
  response <- reg_response(fit)
  lower <- response$lower
  upper <- upper_ends(response)
  kind <- rep("observed", length(lower))
  kind[lower == upper & lower %in% 0:1] <- "at 0 or 1"
  kind[lower < upper] <- "in an interval"
  kind[lower < upper & lower == 0] <- "at most"
  kind[lower < upper & lower > 0 & upper == 1] <- "at least"
  drawn <- with_own_stream({
    mixed <- is_mixed(fit)
    evaluate <- if (mixed) row_evaluator(fit, with_drawn_effects(fit)) else own_evaluator(fit)
    list(fitted = evaluate("response"), residuals = reg_residuals(fit, evaluate = evaluate))
  })
  rows <- data.frame(
    position = seq_along(lower), lower, upper, kind,
    weight = if (is.null(response$weights)) 1 else response$weights,
    fitted = drawn$fitted, residual = unname(drawn$residuals)
  )
  rows <- rows[rows$weight > 0 & !is.na(rows$residual), ]
  rows[order(rows$residual), ]
}

# Positions among rows in order of residual: a spread of them, and both tails whole.
shown_rows <- function(rows) {
  all <- seq_len(nrow(rows))
  sort(unique(c(thinned(nrow(rows)), utils::head(all, 50), utils::tail(all, 50))))
}

# Runs `code` on random numbers of its own, which are the same each time.
with_own_stream <- function(code) {
  before <- globalenv()$.Random.seed
  on.exit(if (is.null(before)) {
    rm(".Random.seed", envir = globalenv())
  } else {
    list2env(list(.Random.seed = before), globalenv())
  })
  # Not a seed that people use, or simulated data could be tied to its residuals.
  set.seed(740211)
  code
}

row_symbols <- data.frame(
  row.names = c("observed", "at 0 or 1", "at most", "at least", "in an interval"),
  pch = c(20, 0, 6, 2, 5), col = c("grey35", "#009E73", "#D55E00", "#D55E00", "#D55E00")
)

# Starts a plot of rows at `x` and `y`, with a legend for their `kinds` and for any
# `curves`: their `labels`, `style`, `x` and `y`, and any `dots`, laid out like `row_symbols`.
# Returns what draws the rows, then anything `over` them, and the legend.
frame_rows <- function(x, y, kinds, settings, curves = NULL, ...) {
  marked <- row_symbols[setdiff(intersect(rownames(row_symbols), kinds), "observed"), ]
  marked <- rbind(marked, curves$dots)
  lines <- lapply(curves$style, rep_len, length(curves$labels))
  none <- rep(NA, nrow(marked))
  key <- list(
    legend = c(curves$labels, rownames(marked)), col = c(lines$col, marked$col),
    pch = c(rep(NA, length(curves$labels)), marked$pch)
  )
  if (length(curves$labels) > 0) key[c("lty", "lwd")] <- lapply(lines[c("lty", "lwd")], c, none)
  ink <- list(x = c(x, rep_len(as.double(curves$x), length(curves$y))), y = c(y, curves$y))
  limits <- lapply(ink, range, finite = TRUE)
  draw_legend <- if (length(key$legend) > 0) {
    frame_with_legend(key, ink, settings, limits$x, limits$y, ...)
  } else {
    draw(graphics::plot, settings, limits$x, limits$y, type = "n", ...)
  }
  function(over = NULL) {
    look <- c(as.list(row_symbols[kinds, ]), cex = 0.7)
    look <- utils::modifyList(look, settings[intersect(c("pch", "cex"), names(settings))])
    do.call(graphics::points, c(list(x, y), look))
    if (is.function(over)) over()
    if (is.function(draw_legend)) draw_legend()
  }
}
