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
#' @param ... Graphical parameters.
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
  axes <- lapply(pair, contour_axis, x, cutoff, n)
  index <- match(pair, parameter_names) - 1
  z <- matrix(nrow = n, call_on_fit(
    "surface", x, index[[1]], n, axes[[1]], index[[2]], n, axes[[2]]
  ))
  units <- Map(`+`, axes, shift)
  labels <- paste0(pair, ifelse(shift, " + 1", ""))
  draw(graphics::plot, list(...),
    range(units[[1]]), range(units[[2]]),
    type = "n", log = "xy", xaxs = "i", yaxs = "i",
    xlab = labels[[1]], ylab = labels[[2]]
  )
  draw_region(units, z, cutoff)
  centre <- x$coefficients[pair] + shift
  ellipse <- !anyNA(x$se[pair])
  if (ellipse) {
    graphics::lines(wald_ellipse(x$root[pair, ], centre, cutoff), lty = 2, lwd = 2)
  }
  graphics::points(centre[[1]], centre[[2]], pch = 19)
  graphics::mtext(line = 0.3, cex = 0.8, sprintf(
    "shaded: %g%% confidence region%s", 100 * level,
    if (ellipse) "; dashed: Wald ellipse" else ""
  ))
  invisible(list(x = axes[[1]], y = axes[[2]], z = z))
}

# A little more than the region's extent, evenly spaced in log units.
contour_axis <- function(name, fit, cutoff, n) {
  shift <- unit_shift(name)
  limits <- profile_one(fit, name, stats::pchisq(1.6 * cutoff, 1))$limits
  ends <- log(limits + shift)
  near <- log(fit$coefficients[[name]] + shift) + c(-1, 1) * log(100)
  ends <- ifelse(is.finite(ends) & !name %in% fit$ridge, ends, c(
    max(ends[[1]], near[[1]]), min(ends[[2]], near[[2]])
  ))
  pmax(exp(seq(ends[[1]], ends[[2]], length.out = n)) - shift, 0)
}

draw_region <- function(units, deviance, cutoff) {
  # The root is close to linear, so interpolating it gives smoother lines.
  height <- sqrt(pmin(pmax(deviance, 0), 1e6))
  graphics::.filled.contour(
    units[[1]], units[[2]], height, c(-1, sqrt(cutoff)), tint
  )
  levels <- c(1, 3, 10, 30, 100)
  contour(units[[1]], units[[2]], height,
    levels = sqrt(levels), labels = levels, col = "grey55", add = TRUE
  )
  contour(units[[1]], units[[2]], height,
    levels = sqrt(cutoff), drawlabels = FALSE, col = accent, lwd = 2, add = TRUE
  )
  graphics::box()
}

wald_ellipse <- function(root, centre, cutoff) {
  angle <- seq(0, 2 * pi, length.out = 200)
  axes <- svd(root)
  offsets <- axes$u %*% (axes$d * rbind(cos(angle), sin(angle)))
  t(centre * exp(sqrt(cutoff) * offsets))
}
