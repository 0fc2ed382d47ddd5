# The plots of random effects. `view` is built by plot.gkw_reg().

# Of more levels than this, only the extremes get labels, since all would overlap.
most_labelled_levels <- 50

# The margin has room for labels of so many characters.
widest_level_label <- 8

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
  count <- nrow(modes)
  ends <- seq_len(min(labelled_rows, count %/% 2))
  place <- sort(union(thinned(count), c(ends, count + 1 - ends)))
  modes <- modes[place, ]
  reach <- stats::qnorm((1 + level) / 2) * modes$condsd
  labelled <- count <= most_labelled_levels
  long <- nchar(modes$grp) > widest_level_label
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
      2, place, ifelse(long, shortened(modes$grp), modes$grp),
      las = 1, tick = FALSE, line = -0.6, cex.axis = min(0.9, max(0.5, lines / length(place))),
      gap.axis = 0
    )
  }
  style <- curve_style(settings, lwd = 1)
  do.call(graphics::segments, c(list(modes$condval - reach, place, modes$condval + reach), style))
  graphics::abline(v = 0, lty = 2, col = "grey50")
  graphics::points(modes$condval, place, pch = 20, cex = if (labelled) 0.9 else 0.3, col = "grey20")
  if (!labelled || any(long)) {
    for (rows in list(ends, length(place) + 1 - ends)) {
      label_levels(modes$condval[rows], place[rows], modes$grp[rows], lowest = 1 %in% rows)
    }
  }
}

# Numbered labels differ at the end, and names at the start.
shortened <- function(labels) {
  kept <- widest_level_label - 1
  ends <- paste0("..", substring(labels, nchar(labels) - kept + 2))
  ifelse(grepl("[0-9]", ends), ends, paste0(substr(labels, 1, kept), "."))
}

# The ordered effects leave two corners empty. Each label goes there, joined to its point.
label_levels <- function(x, y, labels, lowest) {
  size <- 0.75
  edges <- graphics::par("usr")
  inward <- if (lowest) 1 else -1
  line <- 1.6 * graphics::strheight("M", cex = size)
  up <- edges[[if (lowest) 3 else 4]] + inward * line * seq_along(x)
  # A label stays level with its point, if the levels are so far apart.
  up <- if (lowest) pmax(up, y) else pmin(up, y)
  across <- edges[[if (lowest) 2 else 1]] - inward * 0.02 * diff(edges[1:2])
  inner <- across - inward * graphics::strwidth(paste0(labels, " "), cex = size)
  graphics::segments(x, y, inner, up, col = "grey60", lty = 3)
  graphics::points(x, y, pch = 20, col = "#D55E00")
  graphics::text(across, up, labels, adj = as.double(lowest), cex = size, col = "#D55E00")
}

# The fitted curve of each level of the first grouping, and that of a typical group.
groups_panel <- function(view, settings) {
  fit <- view$fit
  levels <- lapply(fit$random, row_levels, fit$model)
  level <- levels[[1]]
  first <- match(seq_len(count_levels(fit$random[[1]])), level)
  is_shared <- function(x) {
    same_values(take_rows(x, which(!is.na(level))), take_rows(x, first[level[!is.na(level)]]))
  }
  columns <- covariates(without_groups(fit))
  own <- Map(plain_covariate, Filter(is_shared, columns), "")
  within <- setdiff(movable(columns), names(own))
  if (is.null(view$covariate) && view$sweep$name %in% names(own) && length(within) > 0) {
    view$sweep <- covariate_sweep(without_groups(fit), within[[1]])
  }
  sweep <- view$sweep
  by_size <- order(fit$random[[1]]$modes[, 1])
  shown <- by_size[unique(round(seq(1, length(by_size), length.out = most_group_curves)))]
  values <- cbind(
    evaluate_cases(reg_cases(fit, new_frame(fit, sweep$newdata)), "response"),
    group_curves(fit, sweep$newdata, first[shown], own, Filter(is_shared, levels))
  )
  style <- curve_style(settings)
  labels <- c("A typical group", paste("Levels of", names(fit$random)[[1]]))
  curves <- sweep_curves(sweep, values, labels, list(
    col = c(style$col[[1]], "#E69F0099"), lwd = c(style$lwd[[1]], 1), lty = style$lty[[1]]
  ))
  if (sweep$name %in% names(own)) {
    curves$labels <- labels[[1]]
    curves$dots <- data.frame(row.names = labels[[2]], pch = 15, col = curves$style$col[[2]])
  }
  title <- if (length(shown) < length(by_size)) {
    paste(length(shown), "of", format_count(length(by_size)), "groups")
  } else {
    "Curves by group"
  }
  draw_rows <- frame_responses(view, settings, curves, title)
  draw_rows(over = function() {
    of_levels <- lapply(curves$style, utils::tail, 1)
    if (sweep$name %in% names(own)) {
      # Each group has one value of this covariate, and so a point.
      places <- sweep$x[first[shown]]
      graphics::points(places, values[1, -1], pch = 15, cex = 1.4, col = of_levels$col)
    } else {
      draw_curves(curves$x, curves$y[, -1], of_levels)
    }
    draw_curves(curves$x, curves$y[, 1], lapply(curves$style, `[[`, 1))
  })
}

# The fitted values along `newdata`, with a column for the group of each of the fit's `rows`. A
# group keeps its `own` covariates, and the effects of its `levels` and of any that enclose it.
group_curves <- function(fit, newdata, rows, own, levels) {
  size <- nrow(newdata)
  rows <- rep(rows, each = size)
  newdata <- newdata[rep_len(seq_len(size), length(rows)), , drop = FALSE]
  for (name in names(own)) newdata[[name]] <- take_rows(own[[name]], rows)
  shift <- Reduce(`+`, Map(function(grouping, level) {
    columns <- effect_columns(grouping, slope_frame(fit, grouping, newdata))
    rowSums(columns * grouping$modes[level[rows], , drop = FALSE])
  }, fit$random[names(levels)], levels))
  matrix(evaluate_cases(reg_cases(fit, new_frame(fit, newdata), shift), "response"), size)
}

# The quantiles of a row from any group, with a column for each of `probs`.
quantiles_over_groups <- function(fit, newdata, probs, interval, level) {
  if (interval != "none") fit <- with_variance_errors(fit)
  effects <- list(groupings = new_groupings(fit, newdata))
  cases <- reg_cases(fit, new_frame(fit, newdata), effects = effects)
  predict_cases(prediction_request("quantile", probs, FALSE, interval, level), cases)
}

# The fit whose variables a plot can move or hold: all but its groups.
without_groups <- function(fit) {
  terms <- c(lapply(fit$parts, `[[`, "terms"), random_terms(fit$random, levels = FALSE))
  with_variables_of(fit, terms)
}
