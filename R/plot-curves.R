# The panels along one covariate: a regression's quantiles, and its masses at the ends. A `sweep`
# is the new data that moves that covariate, and `view` is a new_view().

# Half the width of a level's bar, where levels are 1 apart.
half_level <- 0.35

curves_panel <- function(view, settings) {
  sweep <- view$sweep
  probs <- rev(view$probs)
  spec <- view$fit$spec
  central <- which.min(abs(probs - if (spec$target == "quantile") spec$tau else 0.5))
  labels <- sprintf("%g%%", 100 * probs)
  style <- curve_style(settings, lty = line_types(length(probs), central))
  curves <- sweep_curves(sweep, swept_quantiles(view, probs, "none"), labels, style)
  band <- quantile_band(view, probs[[central]])
  if (!is.null(band)) {
    key <- sprintf("%g%% band of the %s", 100 * view$level, labels[[central]])
    curves$dots <- data.frame(row.names = key, pch = 15, col = tint)
  }
  title <- if (is_mixed(view$fit)) "Quantiles over all groups" else "Fitted quantiles"
  draw_rows <- frame_responses(view, settings, curves, title)
  if (!is.null(band)) draw_envelope(band$x, band$y)
  draw_rows(over = function() draw_curves(curves$x, curves$y, curves$style))
}

swept_quantiles <- function(view, probs, interval) {
  newdata <- view$sweep$newdata
  if (is_mixed(view$fit)) {
    return(quantiles_over_groups(view$fit, newdata, probs, interval, view$level))
  }
  level <- if (interval != "none") list(level = view$level)
  do.call(stats::predict, c(list(view$fit, newdata, "quantile", probs, interval = interval), level))
}

# The `central` line is solid, and each of the next ten has dashes of its own.
line_types <- function(count, central) {
  dashes <- c("42", "12", "1242", "82", "22", "121282", "14", "4282", "46", "121216")
  append(rep_len(dashes, count - 1), "solid", central - 1)
}

# The confidence limits of one quantile, as sweep_curves(). NULL in an average.
quantile_band <- function(view, prob) {
  if (!inherits(view$fit, "gkw_reg") || view$fit$status == "failed") {
    return(NULL)
  }
  # The band has a gap where the quantile is near a mass.
  found <- suppressWarnings(swept_quantiles(view, prob, "confidence"), "gkw_steep_quantile")
  if (any(is.finite(found[, -1]))) sweep_curves(view$sweep, found[, -1], NULL, NULL)
}

# Starts a plot of the responses along the covariate, and returns what frame_rows() does.
frame_responses <- function(view, settings, curves, title) {
  sweep <- view$sweep
  rows <- view$rows[shown_rows(view$rows), ]
  x <- sweep$x[rows$position]
  if (!is.null(sweep$levels)) {
    x <- x + with_own_stream(stats::runif(length(x), -0.7, 0.7)) * half_level
  }
  # A censored row is marked at its limit, or in the middle of its interval.
  y <- (rows$lower + rows$upper) / 2
  y[rows$kind == "at most"] <- rows$upper[rows$kind == "at most"]
  y[rows$kind == "at least"] <- rows$lower[rows$kind == "at least"]
  draw_rows <- frame_sweep(
    sweep, x, y, rows$kind, settings, curves, names(view$fit$model)[[1]], title,
    paste0(sweep$name, if (sweep$held) " (others held typical)")
  )
  spans <- rows$kind == "in an interval"
  graphics::segments(x[spans], rows$lower[spans], y1 = rows$upper[spans], col = "grey80")
  draw_rows
}

# Predictions as lines, with a column for each label. A level gets a bar of its own.
sweep_curves <- function(sweep, values, labels, style) {
  x <- sweep$at
  y <- matrix(values, length(x))
  if (!is.null(sweep$levels)) {
    y <- y[rep(seq_along(x), each = 3), , drop = FALSE]
    x <- rep(x, each = 3) + c(-half_level, half_level, NA)
  }
  list(x = x, y = y, labels = labels, style = style)
}

frame_sweep <- function(sweep, x, y, kinds, settings, curves, ylab, title, xlab) {
  if (sweep$log && is.null(settings$log)) settings$log <- "x"
  finish <- frame_rows(
    x, y, kinds, settings, curves,
    xaxt = "n", xlab = xlab, yaxt = "n", ylab = ylab, main = title
  )
  if (is.null(settings$yaxt) && !isFALSE(settings$axes)) {
    ticks <- graphics::axTicks(2) # The room for the legend is no part of the scale.
    look <- settings[intersect(names(settings), c("las", "cex.axis", "col.axis", "font.axis"))]
    do.call(graphics::axis, c(list(2, ticks[round(ticks, 10) <= 1]), look))
  }
  if (is.null(settings$xaxt) && !isFALSE(settings$axes)) {
    if (is.null(sweep$levels)) {
      graphics::Axis(sweep$values, side = 1)
    } else {
      graphics::axis(1, sweep$at, sweep$levels)
    }
  }
  finish
}

# New data that moves one covariate of a regression, and holds the others.

# A formula in d$x has no variable that new data could move.
can_sweep <- function(fit) {
  columns <- covariates(fit)
  all(fit$needs %in% names(columns)) && (length(columns) == 0 || length(movable(columns)) > 0)
}

movable <- function(columns) names(Filter(function(x) NCOL(x) == 1, columns))

# Returns a list of:
# - newdata: the rows to predict, and `at`, their places on the x axis;
# - x: the place of each row of the model frame;
# - levels: the labels of the places, if the covariate is not continuous;
# - log: whether the axis is logarithmic;
# - name, values: the covariate; and `held`, whether there are others.
covariate_sweep <- function(fit, name) {
  if (!can_sweep(fit)) {
    abort("curves need covariates that are variables of their own: give them in `data`")
  }
  columns <- covariates(fit)
  columns[] <- Map(plain_covariate, columns, names(columns))
  if (length(columns) == 0 && is.null(name)) {
    return(list(
      newdata = data.frame(row = 1), at = 1, x = rep(1, nrow(fit$model)), levels = "All rows",
      name = "", held = FALSE, log = FALSE
    ))
  }
  if (is.null(name)) name <- default_covariate(fit, columns)
  if (!is.character(name) || !isTRUE(name %in% movable(columns))) {
    abort("`covariate` must name one of the model's variables: ", listed(movable(columns)))
  }
  values <- columns[[name]]
  sweep <- sweep_values(values, enters_as_factor(fit, name), enters_as_log(fit, name))
  newdata <- columns[rep(1, length(sweep$at)), , drop = FALSE]
  newdata[] <- lapply(columns, typical_value, length(sweep$at))
  newdata[[name]] <- sweep$grid
  c(sweep, list(newdata = newdata, name = name, values = values, held = length(columns) > 1))
}

# The first continuous variable of a smooth, or else of any term, or else the first of any kind.
default_covariate <- function(fit, columns) {
  terms <- lapply(fit$parts, `[[`, "terms")
  in_terms <- lapply(terms, function(x) c(smooth_variables(x), lapply(labels(x), str2lang)))
  is_continuous <- function(name) {
    x <- columns[[name]]
    !is_text(x) && length(unique(x)) > 2 && !enters_as_factor(fit, name)
  }
  named <- function(calls) intersect(all.vars(as.expression(calls)), movable(columns))
  c(
    Find(is_continuous, named(unlist(in_terms))),
    named(term_variables(attr(fit$model, "terms"))), movable(columns)
  )[[1]]
}

enters_as_factor <- function(fit, name) {
  variables <- term_variables(attr(fit$model, "terms"))
  uses <- vapply(variables, function(variable) name %in% all.vars(variable), NA)
  any(uses & vapply(fit$model, is.factor, NA)[seq_along(variables)])
}

# Is every use of the variable `name` its own logarithm, as in log(x) or poly(log10(x), 2)?
enters_as_log <- function(fit, name) {
  is_plain_use <- function(x) {
    if (!is.call(x)) {
      return(identical(x, as.name(name)))
    }
    logged <- deparse1(x[[1]]) %in% c("log", "log2", "log10") && identical(x[[2]], as.name(name))
    !logged && any(vapply(as.list(x)[-1], is_plain_use, NA))
  }
  variables <- term_variables(attr(fit$model, "terms"))[-1]
  name %in% unlist(lapply(variables, all.vars)) && !any(vapply(variables, is_plain_use, NA))
}

# A number with more values than this, as in cut(x), keeps a continuous axis.
most_levels <- 12

sweep_values <- function(values, as_factor, logged) {
  seen <- sort(unique(values))
  if (is_text(values) || is.logical(values) || as_factor && length(seen) <= most_levels) {
    return(list(
      grid = seen, at = seq_along(seen), x = match(values, seen), levels = as.character(seen),
      log = FALSE
    ))
  }
  logged <- logged && !is.object(seen) && min(seen) > 0
  grid <- if (as_factor) {
    seen[thinned(length(seen))]
  } else if (logged) {
    exp(seq(log(min(seen)), log(max(seen)), length.out = 200))
  } else {
    # Assigning keeps the class of a date or a unit.
    spread <- seq(min(unclass(seen)), max(unclass(seen)), length.out = 200)
    `attributes<-`(spread, attributes(unname(seen[1])))
  }
  list(grid = grid, at = as.double(unclass(grid)), x = as.double(unclass(values)), log = logged)
}

# The median or commonest value, `n` times. It is one that was observed, so that
# it is valid inside factor().
typical_value <- function(x, n) {
  if (is.matrix(x)) {
    return(matrix(colMeans(x), n, ncol(x), byrow = TRUE, dimnames = list(NULL, colnames(x))))
  }
  row <- if (is_text(x) || is.logical(x)) {
    which.max(tabulate(match(x, x)))
  } else {
    order(x)[[ceiling(sum(!is.na(x)) / 2)]]
  }
  x[rep(row, n)]
}

# The panel of a regression's masses at the ends.

# Fitted and observed shares are means over the same rows. A curve for a typical row would miss
# the observed shares whenever other covariates matter, however good the model.
ends_panel <- function(view, settings) {
  sweep <- view$sweep
  ends <- c(zero = 0, one = 1)[c(view$fit$spec$zero, view$fit$spec$one)]
  shares <- grouped_shares(view, names(ends))
  sweep$at <- shares$x
  curves <- sweep_curves(
    sweep, shares$fitted, paste("fitted share of", ends),
    curve_style(settings, col = c(accent, "#D55E00")[ends + 1])
  )
  curves$dots <- data.frame(
    row.names = paste("observed share of", ends),
    pch = 19, col = rep_len(curves$style$col, length(ends))
  )
  # Without a symbol, a point only makes room for itself.
  draw_legend <- frame_sweep(
    view$sweep, c(rep(shares$x, length(ends)), shares$x[[1]]), c(shares$observed, 0),
    NA_character_, settings, curves, "Share of rows", "Masses at the ends", sweep$name
  )
  draw_curves(curves$x, curves$y, curves$style)
  graphics::matpoints(shares$x, shares$observed, pch = 19, col = curves$dots$col)
  draw_legend()
}

# The `fitted` and `observed` shares at each of `ends`, and their places `x`, in each level or in
# up to ten groups of equal size.
grouped_shares <- function(view, ends) {
  rows <- view$rows
  x <- view$sweep$x[rows$position]
  groups <- min(10, max(2, ceiling(sqrt(length(x)) / 2)))
  group <- if (is.null(view$sweep$levels)) ceiling(rank(x) * groups / length(x)) else x
  mean_of <- function(values) {
    unname(rowsum(rows$weight * values, group) / c(rowsum(rows$weight, group)))
  }
  eta <- linear_predictors(view$fit)[rows$position, , drop = FALSE]
  masses <- lapply(ends, function(end) engine_predict(view$fit$spec, eta, end))
  seen <- Map(seen_at_end, ends, masses, MoreArgs = list(view$fit$spec, eta, rows))
  list(
    x = c(if (view$sweep$log) exp(mean_of(log(x))) else mean_of(x)),
    fitted = mean_of(do.call(cbind, masses)), observed = mean_of(do.call(cbind, seen))
  )
}

# 1 for a row at `end`, and 0 for a row away from it. A rounded or censored row that may be
# either counts by its probability of being there, given its interval.
seen_at_end <- function(end, mass, spec, eta, rows) {
  limits <- row_intervals(rows, spec$step)
  reaches <- if (end == "zero") limits$lower == 0 else limits$upper == 1
  seen <- as.double(reaches)
  wide <- which(reaches & limits$lower < limits$upper)
  if (length(wide) > 0) {
    far <- (if (end == "zero") limits$upper else limits$lower)[wide]
    chance <- engine_predict(spec, eta[wide, , drop = FALSE], "probability", far, end == "zero")
    seen[wide] <- mass[wide] / replace(chance, far == 0, 1)
  }
  seen
}
