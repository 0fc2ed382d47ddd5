# The plots of random effects. `view` is built by plot.gkw_reg().

# More levels than this get no labels, which would overlap.
most_labelled_levels <- 50

# More curves than this hide one another.
most_group_curves <- 30

# Returns a panel for each effect of each grouping.
effect_panels <- function(fit) {
  modes <- as.data.frame(ranef(fit))
  effects <- unique(modes[c("grpvar", "term")])
  Map(function(grouping, term) {
    own <- modes[modes$grpvar == grouping & modes$term == term, ]
    function(view, settings) effect_panel(own[order(own$condval), ], view$level, settings)
  }, effects$grpvar, effects$term, USE.NAMES = FALSE)
}

effect_panel <- function(modes, level, settings) {
  place <- thinned(nrow(modes))
  modes <- modes[place, ]
  reach <- stats::qnorm((1 + level) / 2) * modes$condsd
  labelled <- length(place) <= most_labelled_levels
  draw(
    graphics::plot, settings, range(0, modes$condval - reach, modes$condval + reach),
    range(place) + c(-0.5, 0.5),
    type = "n", yaxt = if (labelled) "n" else "s",
    xlab = sprintf("Conditional mode, with %g%% interval", 100 * level),
    ylab = if (labelled) "" else "Levels in order",
    main = paste(modes$term[[1]], "by", modes$grpvar[[1]])
  )
  if (labelled && is.null(settings$yaxt) && !isFALSE(settings$axes)) {
    lines <- graphics::par("pin")[[2]] / graphics::par("csi")
    graphics::axis(
      2, place, abbreviate(modes$grp, 8, named = FALSE),
      las = 1, tick = FALSE, line = -0.6, cex.axis = min(0.9, max(0.5, lines / length(place))),
      gap.axis = 0
    )
  }
  style <- curve_style(settings, lwd = 1)
  do.call(graphics::segments, c(list(modes$condval - reach, place, modes$condval + reach), style))
  graphics::abline(v = 0, lty = 2, col = "grey50")
  graphics::points(modes$condval, place, pch = 20, cex = if (labelled) 0.9 else 0.3, col = "grey20")
}

# The fitted curve of each level of the first grouping, and that of a typical group.
groups_panel <- function(view, settings) {
  fit <- view$fit
  sweep <- view$sweep
  grouping <- fit$random[[1]]
  by_size <- order(grouping$modes[, 1])
  shown <- by_size[unique(round(seq(1, length(by_size), length.out = most_group_curves)))]
  columns <- effect_columns(grouping, slope_frame(fit, grouping, sweep$newdata))
  frame <- new_frame(fit, sweep$newdata)
  shifts <- cbind(0, tcrossprod(columns, grouping$modes[shown, , drop = FALSE]))
  curve <- function(shift) evaluate_cases(reg_cases(fit, frame, shift), "response")
  values <- apply(shifts, 2, curve)
  style <- curve_style(settings)
  labels <- c("A typical group", paste("Levels of", names(fit$random)[[1]]))
  curves <- sweep_curves(sweep, values, labels, list(
    col = c(style$col[[1]], "#E69F0099"), lwd = c(style$lwd[[1]], 1), lty = style$lty[[1]]
  ))
  title <- if (length(shown) < length(by_size)) {
    paste(length(shown), "of", format_count(length(by_size)), "groups")
  } else {
    "Curves by group"
  }
  draw_rows <- frame_responses(view, settings, curves, title)
  draw_rows(over = function() {
    of_levels <- lapply(curves$style, utils::tail, 1)
    draw_curves(curves$x, curves$y[, -1], of_levels)
    draw_curves(curves$x, curves$y[, 1], lapply(curves$style, `[[`, 1))
  })
}

# The quantiles of a row from any group, with a column for each of `probs`.
quantiles_over_groups <- function(fit, newdata, probs) {
  used <- chosen_effects(fit, NULL)
  groupings <- Map(function(rows, grouping) {
    replace(rows, "columns", list(effect_columns(grouping, slope_frame(fit, grouping, newdata))))
  }, chosen_groupings(fit, NULL, nrow(newdata), lapply(used, `!`), TRUE), fit$random)
  effects <- list(groupings = with_fitted_effects(groupings, fit$random))
  cases <- reg_cases(fit, new_frame(fit, newdata), effects = effects)
  predict_cases(prediction_request("quantile", probs, FALSE, "none", 0.95), cases)
}

# The fit whose variables a plot can move or hold: all but its groups.
without_groups <- function(fit) {
  if (!is_mixed(fit)) {
    return(fit)
  }
  terms <- c(lapply(fit$parts, `[[`, "terms"), random_terms(fit$random, levels = FALSE))
  with_variables_of(fit, terms)
}
