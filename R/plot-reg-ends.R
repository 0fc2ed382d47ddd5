# The panel of a regression's masses at the ends. `view` is built by plot.gkw_reg().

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
