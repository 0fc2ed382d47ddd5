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

# Labels of contours. contour()'s own collide where the lines run close together.

# Labels each level once, where it is farthest from all other ink, and not at all
# if that would be on another label. `marks` holds the x and y of other ink.
label_contours <- function(units, height, cutoff, marks) {
  traces <- lapply(sqrt(c(contour_levels, cutoff)), function(level) {
    pieces <- grDevices::contourLines(units[[1]], units[[2]], height, levels = level)
    in_inches(unlist(lapply(pieces, `[[`, "x")), unlist(lapply(pieces, `[[`, "y")))
  })
  size <- graphics::strwidth("100", "inches", cex = 0.7)
  marks <- in_inches(marks[, 1], marks[, 2])
  corners <- in_inches(range(units[[1]]), range(units[[2]]))
  placed <- marks[[1]]
  for (k in seq_along(contour_levels)) {
    spots <- traces[[k]]
    edge <- pmin(
      Re(spots - corners[[1]]), Im(spots - corners[[1]]),
      Re(corners[[2]] - spots), Im(corners[[2]] - spots)
    )
    spots <- spots[edge > 0.7 * size & clearance(spots, placed) > 1.3 * size]
    if (length(spots) > 0) {
      spot <- spots[[which.max(clearance(spots, c(unlist(traces[-k]), marks)))]]
      placed <- c(placed, spot)
      draw_label(spot, contour_levels[[k]], if (contour_levels[[k]] < cutoff) tint else "white")
    }
  }
}

# Points on the page, as complex numbers, so that Mod() is a distance.
in_inches <- function(x, y) {
  complex(
    real = graphics::grconvertX(as.double(x), to = "inches"),
    imaginary = graphics::grconvertY(as.double(y), to = "inches")
  )
}

clearance <- function(spots, ink) {
  vapply(spots, function(spot) min(Mod(ink - spot), na.rm = TRUE), 0)
}

draw_label <- function(spot, label, background) {
  across <- Re(spot) + c(-1, 0, 1) * (graphics::strwidth(label, "inches", cex = 0.7) / 2 + 0.01)
  up <- Im(spot) + c(-1, 0, 1) * (graphics::strheight(label, "inches", cex = 0.7) / 2 + 0.02)
  x <- graphics::grconvertX(across, "inches")
  y <- graphics::grconvertY(up, "inches")
  graphics::rect(x[[1]], y[[1]], x[[3]], y[[3]], col = background, border = NA)
  graphics::text(x[[2]], y[[2]], label, cex = 0.7, col = "grey30")
}

#' @rdname profile.gkw_fit
#' @export
plot.gkw_profile <- function(x, ...) {
  level <- attr(x, "level")
  if (nrow(x) == 0 || is.null(level) || !all(c("parameter", "value", "deviance") %in% names(x))) {
    abort("`x` is no longer a profile: plot the result of profile(), or some of its rows")
  }
  settings <- plot_settings(...)
  cutoff <- stats::qchisq(level, 1)
  for_panels(unique(x$parameter), function(name) {
    curve <- x[x$parameter == name, ]
    # Only a curve that spans orders of magnitude needs a log axis.
    units <- curve$value + unit_shift(name)
    wide <- min(units) > 0 && max(units) > 30 * min(units) && all(settings$xlim > 0)
    shift <- if (wide) unit_shift(name) else 0
    draw(graphics::plot, settings,
      curve$value + shift, curve$deviance,
      type = "n", log = if (wide) "x" else "",
      ylim = range(0, curve$deviance, 1.5 * cutoff, finite = TRUE),
      xlab = if (shift) "delta + 1" else name, ylab = "Deviance"
    )
    draw_curves(curve$value + shift, curve$deviance, curve_style(settings))
    graphics::abline(h = cutoff, lty = 2)
    graphics::abline(v = attr(x, "estimates")[[name]] + shift, lty = 3)
    graphics::mtext(sprintf("dashed: %g%% cut-off", 100 * level), 3, 0.3, cex = 0.7)
  })
  invisible(x)
}

# subset() names columns as well as rows, and a data frame then drops its attributes.
#' @export
`[.gkw_profile` <- function(x, ...) {
  part <- NextMethod()
  if (is.data.frame(part)) {
    kept <- setdiff(names(attributes(x)), c("names", "row.names"))
    for (name in kept) attr(part, name) <- attr(x, name)
  }
  part
}
