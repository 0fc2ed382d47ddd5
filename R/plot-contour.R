#' Likelihood contours of a pair of parameters
#'
#' Draws contours of the deviance, which is twice the log-likelihood lost, with
#' any other parameters fitted again at each point. The shaded area is the
#' likelihood confidence region, and the dashed line the Wald ellipse, if both
#' parameters have standard errors. Where the two disagree, trust the region.
#'
#' The axes are logarithmic, and show `delta + 1` for delta. An open-ended region
#' is cut off at a factor of 100 from the estimate.
#'
#' @param x A `gkw_fit`.
#' @param parm Character or numeric vector: the names or positions of two free
#'   parameters. By default the first two.
#' @param level One number between 0 and 1: the confidence level.
#' @param n Whole number of grid points along each axis.
#' @param ... Graphical parameters. The grid spans `xlim` and `ylim`, and `col`,
#'   `lwd` and `lty` style the edge of the region.
#' @return Invisibly, a list of the grid's parameter values `x` and `y`, and the
#'   matrix `z` of deviances.
#' @examples
#' contour(gkw_fit(swiss$Agriculture / 100, "kw"))
#' @importFrom graphics contour
#' @export
contour.gkw_fit <- function(x, parm = NULL, level = 0.95, n = 61, ...) {
  pair <- match_parameters(x, parm)
  if (is.null(parm)) pair <- utils::head(pair, 2)
  if (length(pair) != 2 || pair[[1]] == pair[[2]]) {
    abort("`parm` must be two different free parameters")
  }
  cutoff <- stats::qchisq(check_level(level), 2)
  n <- max(3, check_count(n, "n"))
  shift <- unit_shift(pair)
  settings <- plot_settings(...)
  axes <- unname(Map(
    contour_axis, pair, list(settings$xlim, settings$ylim),
    MoreArgs = list(fit = x, cutoff = cutoff, n = n)
  ))
  settings[c("xlim", "ylim")] <- NULL
  z <- profile_surface(x, pair, axes)
  units <- Map(`+`, axes, shift)
  labels <- paste0(pair, ifelse(shift, " + 1", ""))
  draw(graphics::plot, settings,
    range(units[[1]]), range(units[[2]]),
    type = "n", log = "xy", xaxs = "i", yaxs = "i",
    xlab = labels[[1]], ylab = labels[[2]]
  )
  # The root is close to linear, so interpolating it gives smoother lines.
  height <- sqrt(pmin(pmax(z, 0), 1e6))
  draw_region(units, height, cutoff, curve_style(settings))
  centre <- x$coefficients[pair] + shift
  ellipse <- if (!anyNA(x$se[pair])) wald_ellipse(x$root[pair, ], centre, cutoff)
  if (!is.null(ellipse)) graphics::lines(ellipse, lty = 2, lwd = 2)
  graphics::points(centre[[1]], centre[[2]], pch = 19)
  label_contours(units, height, cutoff, rbind(centre, ellipse))
  graphics::mtext(line = 0.3, cex = 0.8, sprintf(
    "shaded: %g%% confidence region%s", 100 * level,
    if (!is.null(ellipse)) "; dashed: Wald ellipse" else ""
  ))
  invisible(list(x = axes[[1]], y = axes[[2]], z = z))
}

# Parameter values evenly spaced in log units, across `limits` if the user gave any.
contour_axis <- function(name, limits, fit, cutoff, n) {
  shift <- unit_shift(name)
  least <- unname(least_values(fit, name))
  if (is.null(limits)) {
    ends <- region_extent(name, fit, cutoff)
  } else if (length(limits) == 2 && isTRUE(limits[[1]] != limits[[2]]) &&
    all(is.finite(limits)) && max(limits) > least + shift) {
    # A logarithmic axis cannot start at 0.
    ends <- log(pmax(sort(limits), least + shift, if (min(limits) <= 0) max(limits) / 1e4 else 0))
  } else {
    abort("the limits of the axis of ", name, " must be two different numbers within its range")
  }
  pmax(exp(seq(ends[[1]], ends[[2]], length.out = n)) - shift, least)
}

# A little more than the region's extent, in log units.
region_extent <- function(name, fit, cutoff) {
  shift <- unit_shift(name)
  limits <- profile_one(fit, name, stats::pchisq(1.6 * cutoff, 1))$limits
  ends <- log(limits + shift)
  near <- log(fit$coefficients[[name]] + shift) + c(-1, 1) * log(100)
  ifelse(is.finite(ends) & !name %in% fit$ridge, ends, c(
    max(ends[[1]], near[[1]]), min(ends[[2]], near[[2]])
  ))
}

contour_levels <- c(1, 3, 10, 30, 100)

draw_region <- function(units, height, cutoff, style) {
  graphics::.filled.contour(units[[1]], units[[2]], height, c(-1, sqrt(cutoff)), tint)
  surface <- list(units[[1]], units[[2]], height, drawlabels = FALSE, add = TRUE)
  do.call(contour, c(surface, list(levels = sqrt(contour_levels), col = "grey55")))
  do.call(contour, c(surface, levels = sqrt(cutoff), style))
  graphics::box()
}

wald_ellipse <- function(root, centre, cutoff) {
  angle <- seq(0, 2 * pi, length.out = 200)
  axes <- svd(root)
  offsets <- axes$u %*% (axes$d * rbind(cos(angle), sin(angle)))
  t(centre * exp(sqrt(cutoff) * offsets))
}
