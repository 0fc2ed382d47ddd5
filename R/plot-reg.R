#' Diagnostic plots of a regression
#'
#' * `"residuals"`: quantile residuals against fitted values, with a smooth.
#' * `"qq"`: quantile residuals against the normal quantiles, in a pointwise
#'   envelope simulated from the fitted model. It treats the coefficients as
#'   known, so it errs on the wide side.
#' * `"curves"`: fitted quantiles along one covariate, over the data. The central one
#'   has a shaded confidence band. Other covariates are held at their median or
#'   commonest value. A covariate that enters as `log(x)` gets a logarithmic axis.
#' * `"smooths"`, for [smooths][gkw_reg-smooths]: each one's effect on its part's linear
#'   predictor. A curve has a rug, and a band that includes the error of the part's
#'   mean level. Two covariates give a surface, which is blank far from the data.
#'   A smooth's name, such as `"s(x)"` or `"(phi)_s(x)"`, draws it alone.
#' * `"ends"`, for a model with `inflation`: the observed shares of 0 and 1 in
#'   groups of rows along that covariate, and the mean of the same rows' fitted
#'   probabilities. A rounded or censored row that may be at an end counts by its
#'   probability of being there.
#' * `"influence"`, for a model without random effects: each row's
#'   [Cook's distance][hatvalues.gkw_reg], with the names of the three largest.
#' * `"effects"`, for [random effects][gkw_reg-random]: the conditional modes of each
#'   in order, with intervals. Of over 50 levels, the three at each extreme are labelled.
#' * `"groups"`, likewise: along that covariate, the fitted mean or quantile, whichever
#'   the model is of, for up to 30 levels of the first grouping, spread over its range. A
#'   level keeps its own value of any covariate that varies only between levels, and the
#'   effect of any group that encloses it. `"curves"` is then over all groups.
#'
#' With random effects, the first two plots draw each row's effects from their
#' distribution given the data. Their residuals are then standard normal under the
#' model, even in small groups, where those of [residuals()] spread less.
#'
#' The panels go into your own `par(mfrow)` if that has room for them all.
#' Exact ends and censored rows have symbols of their own. The plots are the same
#' each time, and leave R's random numbers as they were. Of a large data set they
#' show about 2,000 rows, among them those with the largest residuals.
#'
#' @param x A `gkw_reg`.
#' @param which Character or numeric vector: the names or positions of some of
#'   the plots above. By default all that the model has.
#' @param covariate `NULL`, or a string: the variable along the x axis of
#'   those plots, a number, a date or a factor. By default the first that is continuous.
#' @param probs Numeric vector: the probabilities of the quantile curves. By
#'   default 0.1, 0.9, and the quantile that the model is of, or the median.
#' @param level One number between 0 and 1: the level of the envelope, the bands and the
#'   effects' intervals.
#' @param nsim Whole number of samples behind the envelope.
#' @param ... Graphical parameters. `col`, `lwd` and `lty` style the curves.
#' @return `x`, invisibly.
#' @examples
#' fit <- gkw_reg(I(Agriculture / 100) ~ Examination, swiss)
#' plot(fit)
#' plot(fit, "curves", probs = c(0.05, 0.5, 0.95))
#' @export
plot.gkw_reg <- function(x, which = NULL, covariate = NULL, probs = NULL, level = 0.95,
                         nsim = 499, ...) {
  check_reg(x)
  panels <- reg_panels(x)
  along <- c("curves", "ends", "groups")
  if (is.null(which)) {
    which <- setdiff(names(panels), c(
      if (!can_sweep(without_groups(x)) && is.null(covariate)) along,
      if (!has_influence(x)) "influence"
    ))
  }
  panels <- choose_panels(c(panels, if (is.character(which)) panels[["smooths"]]), which)
  if (is.null(probs)) probs <- c(0.1, 0.9, if (x$spec$target == "quantile") x$spec$tau else 0.5)
  view <- c(new_view(x, probs, level, nsim), list(rows = plotted_rows(x), covariate = covariate))
  if (any(along %in% names(panels))) view$sweep <- covariate_sweep(without_groups(x), covariate)
  settings <- plot_settings(...)
  if (any(c("select", "pages") %in% names(settings))) {
    abort("in place of `select` and `pages`, give `which`: \"smooths\", or one such as \"s(x)\"")
  }
  # "effects" and "smooths" have several.
  for_panels(unlist(panels), function(panel) panel(view, settings))
  invisible(x)
}

# What every panel is given. plot() adds the `rows` and the `sweep`, where a panel needs them.
new_view <- function(fit, probs, level, nsim) {
  probs <- sort(unique(check_probabilities(probs, "probs")))
  if (length(probs) == 0) abort("`probs` must hold at least one probability")
  list(fit = fit, probs = probs, level = check_level(level), nsim = check_count(nsim, "nsim"))
}

# The panels that a fit has, by name.
reg_panels <- function(fit) {
  panels <- list(
    residuals = residual_panel, qq = envelope_panel, curves = curves_panel, ends = ends_panel,
    influence = influence_panel
  )
  if (!is_inflated(fit$spec)) panels$ends <- NULL
  if (has_smooths(fit)) panels$smooths <- smooth_panels(fit)
  c(panels, if (is_mixed(fit)) list(effects = effect_panels(fit), groups = groups_panel))
}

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
    position = seq_along(lower), lower, upper, kind, weight = row_weights(fit),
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
  draw_legend <- frame_with_legend(key, ink, settings, limits$x, limits$y, ...)
  function(over = NULL) {
    look <- c(as.list(row_symbols[kinds, ]), cex = 0.7)
    look <- utils::modifyList(look, settings[intersect(c("pch", "cex"), names(settings))])
    do.call(graphics::points, c(list(x, y), look))
    if (is.function(over)) over()
    draw_legend()
  }
}

# The panels of a regression's residuals.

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

# A missing value breaks the band.
draw_envelope <- function(x, band) {
  known <- is.finite(x + band[, 1] + band[, 2])
  for (at in split(which(known), cumsum(!known)[known])) {
    graphics::polygon(x[c(at, rev(at))], c(band[at, 1], band[rev(at), 2]), col = tint, border = NA)
  }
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
  stats::qnorm(t(apply(samples, 1, quantile, level_ends(level), names = FALSE)))
}

# The panel of each row's influence on a regression.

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
