# The plots of smooths, on the scale of their part's linear predictor. `view` is built by
# plot.gkw_reg().

# Returns a panel for each smooth, by name.
smooth_panels <- function(fit) {
  names <- with_prefix(fit$smooths$term, fit$smooths$part, fit$parts)
  lapply(stats::setNames(seq_along(names), names), function(i) {
    function(view, settings) {
      smooth <- fitted_smooth(fit, i)
      panel <- if (any(vapply(smooth$data, is.factor, NA)) && is_random_basis(smooth$basis)) {
        level_panel
      } else if (length(Filter(is.numeric, smooth$data)) == 1) {
        curve_panel
      } else {
        surface_panel
      }
      panel(smooth, view$level, settings)
    }
  })
}

# Returns the `basis` of the fit's smooth in row `i`, its `title`, the `names` and the `data` of its
# variables in the rows that it acts on, and as `at` a function that gives its `value` and `error`
# for other data.
fitted_smooth <- function(fit, i) {
  basis <- all_smooths(fit)[[i]]
  part <- fit$smooths$part[[i]]
  data <- smooth_data(basis$written, fit$model)
  by <- data[[basis$by]]
  rows <- row_weights(fit) > 0 & if (is.factor(by)) by == basis$by.level else TRUE
  own <- chosen_coefficients(fit, part, TRUE)
  estimates <- replace(fit$coefficients, is.na(fit$coefficients), 0)[own][basis$columns]
  root <- fit$root
  root[fit$undetermined | fit$status == "failed", ] <- NA
  # A smooth that sums to 0 takes the error of the part's mean level too. Its band would otherwise
  # close where a straight one crosses 0, and cover too little (Marra and Wood 2012).
  centres <- if (!is.null(basis[["map"]])) column_centres(fit, part) else numeric(sum(own))
  at <- function(data) {
    size <- length(data[[1]])
    if (!is.null(by)) data[[basis$by]] <- rep(if (is.factor(by)) by[rows][1] else 1, size)
    design <- matrix(centres, size, sum(own), byrow = TRUE)
    design[, basis$columns] <- columns <- basis_columns(basis, data = data)
    errors <- sqrt(rowSums((design %*% root[own, , drop = FALSE])^2))
    list(value = c(columns %*% estimates), error = errors)
  }
  list(
    basis = basis, at = at, data = lapply(data[basis$term], `[`, rows), df = test_df(fit),
    names = stats::setNames(vapply(basis$written$variables, deparse1, ""), basis$term),
    like = .subset(fit$model, match_variables(basis$written$variables, fit$model)),
    title = sprintf("%s, %.1f df", with_prefix(basis$label, part, fit$parts), fit$smooths$edf[[i]]),
    scale = paste("Effect on", predictor_name(part, fit$spec))
  )
}

predictor_name <- function(part, spec) {
  switch(part,
    quantile = ,
    mean = sprintf("%s(%s)", spec$link, part),
    delta = "log(delta + 1)",
    zero = "log odds of 0",
    one = "log odds of 1",
    sprintf("log(%s)", part)
  )
}

# So many values of each number in `varied`, and the typical value of the smooth's other variables.
smooth_grid <- function(smooth, varied, size) {
  axes <- lapply(smooth$data[varied], function(x) seq(min(x), max(x), length.out = size))
  grid <- lapply(smooth$data, typical_value, size^length(varied))
  grid[varied] <- expand.grid(axes)
  held <- setdiff(names(grid), varied)
  note <- if (length(held) > 0) paste0(" (", listed(smooth$names[held]), " held typical)")
  # A date keeps its class, and so its axis.
  axes <- Map(function(x, like) {
    if (inherits(like, c("Date", "POSIXct"))) like[1] + (x - as.double(like[1])) else x
  }, axes, smooth$like[match(varied, names(smooth$data))])
  list(axes = axes, data = grid, xlab = paste0(smooth$names[[varied[[1]]]], note))
}

curve_panel <- function(smooth, level, settings) {
  varied <- names(Filter(is.numeric, smooth$data))
  grid <- smooth_grid(smooth, varied, 200)
  x <- grid$axes[[1]]
  found <- smooth$at(grid$data)
  band <- found$value + wald_reach(found$error, level, smooth$df)
  draw(graphics::plot, settings, range(x), range(band, found$value, finite = TRUE),
    type = "n", xlab = grid$xlab, ylab = smooth$scale, main = smooth$title
  )
  draw_envelope(x, band)
  graphics::abline(h = 0, lty = 3)
  draw_curves(x, found$value, curve_style(settings))
  seen <- sort(smooth$data[[varied]])
  graphics::rug(seen[thinned(length(seen))], quiet = TRUE)
}

# A surface is left blank further than this from the data, as a share of each axis.
surface_reach <- 0.1

surface_panel <- function(smooth, level, settings) {
  varied <- names(Filter(is.numeric, smooth$data))[1:2]
  grid <- smooth_grid(smooth, varied, 60)
  seen <- lapply(smooth$data[varied], function(x) x[thinned(length(x))])
  at <- grid$data[varied]
  far <- mgcv::exclude.too.far(at[[1]], at[[2]], seen[[1]], seen[[2]], surface_reach)
  heights <- matrix(replace(smooth$at(grid$data)$value, far, NA), length(grid$axes[[1]]))
  draw(graphics::image, settings, grid$axes[[1]], grid$axes[[2]],
    z = heights, zlim = c(-1, 1) * max(abs(heights), na.rm = TRUE),
    col = grDevices::hcl.colors(41, "Blue-Red 2"),
    xlab = grid$xlab, ylab = smooth$names[[varied[[2]]]], main = smooth$title
  )
  graphics::points(seen[[1]], seen[[2]], pch = 20, cex = 0.3, col = "grey35")
  style <- curve_style(settings, col = "black", lwd = 1)
  do.call(graphics::contour, c(unname(grid$axes), list(heights, labcex = 0.8, add = TRUE), style))
  graphics::box()
}

# The effect of each level of a random effect, or its slope if the term has a number too.
level_panel <- function(smooth, level, settings) {
  groups <- unique(list2DF(Filter(is.factor, smooth$data)))
  data <- lapply(smooth$data, function(x) rep(1, nrow(groups)))
  data[names(groups)] <- groups
  found <- smooth$at(data)
  modes <- data.frame(
    grp = do.call(paste, c(unname(groups), sep = ":")), condval = found$value, condsd = found$error
  )
  settings <- utils::modifyList(list(main = smooth$title), settings)
  effect_panel(modes[order(modes$condval), ], level, settings)
}
