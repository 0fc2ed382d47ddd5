#' Diagnostic plots of a fit
#'
#' Draws the fitted density over a histogram, the fitted distribution function
#' over the empirical one, a Q-Q plot and a P-P plot. A large sample is shown by
#' 2,000 of its order statistics. The bars of rounded data are centred on its
#' values. The Q-Q plot has a pointwise envelope simulated from the fitted
#' distribution. It treats the parameters as known, so it errs on the wide side.
#'
#' @param x A `gkw_fit` to raw data. A fit to a [gkw_sample()] is an error.
#' @param which Character or numeric vector: the names or positions of some of
#'   `"density"`, `"cdf"`, `"qq"` and `"pp"`.
#' @param ... Graphical parameters. `col`, `lwd` and `lty` style the fitted
#'   curves, which span `xlim`. Among several panels, `xlim` is for the axes of
#'   proportions only.
#' @param level One number between 0 and 1: the level of the envelope.
#' @param nsim Whole number of samples behind the envelope.
#' @return `x`, invisibly.
#' @examples
#' plot(gkw_fit(swiss$Agriculture / 100, "ekw"))
#' @export
plot.gkw_fit <- function(x, which = c("density", "cdf", "qq", "pp"), ..., level = 0.95,
                         nsim = 499) {
  data <- empirical(x, "plot()")
  shown <- lapply(data, `[`, thinned(length(data$x)))
  level <- check_level(level)
  nsim <- check_count(nsim, "nsim")
  qq <- function(...) qq_panel(..., level, nsim)
  panels <- choose_panels(
    list(density = density_panel, cdf = cdf_panel, qq = qq, pp = pp_panel), which
  )
  settings <- plot_settings(...)
  for_panels(names(panels), function(name) {
    other_scale <- name == "pp" && length(panels) > 1
    panels[[name]](x, data, shown, settings[!other_scale | names(settings) != "xlim"])
  })
  invisible(x)
}

# Each panel has the empirical() `data`, and the even sample of it that is `shown`.
density_panel <- function(fit, data, shown, settings) {
  title <- paste0("Density (", fit$family, ")")
  draw_densities(list(fit), data, settings, curve_style(settings), title)
}

cdf_panel <- function(fit, data, shown, settings) {
  ends <- range(data$x, settings$xlim)
  draw(graphics::plot, settings,
    c(ends[[1]], shown$x, ends[[2]]), c(0, shown$after, 1),
    type = "s", xlab = "x", ylab = "Probability", main = "Distribution function"
  )
  grid <- curve_grid(ends, settings)
  draw_curves(grid, fitted_tail(fit, grid), curve_style(settings))
}

qq_panel <- function(fit, data, shown, settings, level, nsim) {
  middles <- (shown$before + shown$after) / 2
  n <- sum(data$weights)
  band <- with_own_stream(normal_envelope(n * middles + 0.5, n, level, nsim))
  band[] <- fitted_quantile(fit, stats::pnorm(band))
  title <- sprintf("Q-Q, %g%% envelope", 100 * level)
  draw_against_diagonal(fitted_quantile(fit, middles), shown$x, "quantile", title, settings, band)
}

pp_panel <- function(fit, data, shown, settings) {
  observed <- (shown$before + shown$after) / 2
  expected <- fitted_tail(fit, shown$x)
  draw_against_diagonal(expected, observed, "probability", "P-P", settings)
}

draw_against_diagonal <- function(fitted, observed, what, title, settings, band = NULL) {
  draw(graphics::plot, settings,
    fitted, observed,
    pch = 20, cex = 0.7, main = title, ylim = range(observed, band, finite = TRUE),
    panel.first = if (!is.null(band)) as.call(list(draw_envelope, fitted, band)),
    xlab = paste("Fitted", what), ylab = paste("Observed", what)
  )
  draw_diagonal(settings)
}

# Fitted densities over a histogram.

# `labels`, if given, go in a legend.
draw_densities <- function(fits, data, settings, style, title, labels = NULL) {
  bars <- histogram(data)
  left <- utils::head(bars$breaks, -1)
  grid <- curve_grid(range(bars$breaks), settings)
  curves <- vapply(fits, fitted_density, grid, x = grid)
  # A density may be infinite at an end, so the bars limit the axis.
  ylim <- c(0, min(max(curves, bars$heights, na.rm = TRUE), 1.5 * max(bars$heights)))
  bar_tops <- c(0, bars$heights, 0)[findInterval(grid, bars$breaks) + 1]
  ink <- list(x = grid, y = pmax(bar_tops, apply(curves, 1, max)))
  draw_legend <- frame_with_legend(
    c(list(legend = labels), style), ink, settings, range(bars$breaks), ylim,
    xlab = "x", ylab = "Density", main = title
  )
  graphics::rect(left, 0, bars$breaks[-1], bars$heights, col = "grey88", border = "white")
  draw_curves(grid, curves, style)
  draw_legend()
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

# A family looks the same in every plot, in Okabe and Ito's colours.
family_colours <- c(
  gkw = "#000000", bkw = "#CC79A7", kkw = "#E69F00", ekw = "#009E73", mc = "#56B4E9",
  kw = "#0072B2", beta = "#D55E00"
)
family_lines <- c(gkw = 3, bkw = 6, kkw = 5, ekw = 4, mc = 2, kw = 1, beta = 1)

#' @rdname gkw_compare
#' @export
plot.gkw_compare <- function(x, ...) {
  fits <- row_fits(x)
  settings <- plot_settings(...)
  families <- vapply(unname(fits), function(fit) fit$family, "")
  # A family's second fit to the same data, by another method, is drawn thinner.
  sets <- data_sets(fits)
  width <- ifelse(duplicated(paste(sets, families)), 1, 2)
  style <- curve_style(settings, family_colours[families], width, family_lines[families])
  style <- lapply(style, style_by_row, families)
  methods <- ifelse(vapply(fits, is_penalised, NA), ", penalised", "")
  labels <- sprintf("%s%s (AIC %.1f)", families, methods, vapply(fits, stats::AIC, 0))
  panels <- split(seq_along(fits), sets)
  data <- lapply(panels, function(rows) empirical(fits[[rows[[1]]]], "plot()"))
  for_panels(names(panels), function(set) {
    rows <- panels[[set]]
    title <- paste0("Fitted densities", if (length(panels) > 1) paste(": sample", set))
    draw_densities(fits[rows], data[[set]], settings, lapply(style, `[`, rows), title, labels[rows])
  })
  invisible(x)
}

# Settings go by family if they are named after them, and else by row.
style_by_row <- function(values, families) {
  by_family <- all(families %in% names(values)) && !identical(names(values), families)
  unname(if (by_family) values[families] else rep_len(values, length(families)))
}
