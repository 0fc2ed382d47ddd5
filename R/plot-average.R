#' Plot an average
#'
#' * `"members"`: each member's leave-one-out score less the best, with two standard
#'   errors to either side. Its weight is in brackets, and is the area of its dot.
#' * `"residuals"`, `"qq"`, `"curves"`: as in [plot.gkw_reg()], for the average's own
#'   distribution. Of more than 2,000 rows, they show an even sample.
#'
#' @inheritParams plot.gkw_reg
#' @param x A `gkw_average`.
#' @param which Character or numeric vector: the names or positions of some of the
#'   panels. The default is all that apply.
#' @param covariate `NULL`, or a string: the variable along the x axis of `"curves"`.
#'   By default the first.
#' @param level One number between 0 and 1: the level of the Q-Q plot's envelope.
#' @param probs Numeric vector: the probabilities of the quantile curves.
#' @return `x`, invisibly.
#' @examples
#' plot(gkw_average(Agriculture / 100 ~ Examination, swiss))
#' @export
plot.gkw_average <- function(x, which = NULL, covariate = NULL, probs = c(0.1, 0.5, 0.9),
                             level = 0.95, nsim = 499, ...) {
  check_average(x)
  panels <- list(
    members = members_panel, residuals = residual_panel, qq = envelope_panel, curves = curves_panel
  )
  if (is.null(which)) {
    which <- setdiff(names(panels), if (!can_sweep(x) && is.null(covariate)) "curves")
  }
  panels <- choose_panels(panels, which)
  view <- new_view(x, probs, level, nsim)
  if ("curves" %in% names(panels)) view$sweep <- coarse_sweep(covariate_sweep(x, covariate), x)
  if (any(names(panels) != "members")) view$rows <- sampled_rows(x)
  settings <- plot_settings(...)
  for_panels(panels, function(panel) panel(view, settings))
  invisible(x)
}

# Enough points for a smooth curve, where each is slow to predict. A formula's own smooths may bend
# too often for so few.
curve_points <- 31

coarse_sweep <- function(sweep, fit) {
  if (is.null(sweep$levels) && length(all_smooths(fit)) == 0) {
    kept <- thinned(length(sweep$at), curve_points)
    sweep$at <- sweep$at[kept]
    sweep$newdata <- sweep$newdata[kept, , drop = FALSE]
  }
  sweep
}

# As plotted_rows(), for an even sample of the rows that count, since each is slow to predict.
sampled_rows <- function(fit) {
  counted <- which(row_weights(fit) > 0)
  chosen <- counted[thinned(length(counted))]
  fit$model <- frame_sample(fit$model, chosen)
  rows <- plotted_rows(fit)
  rows$position <- chosen[rows$position]
  rows
}

members_panel <- function(view, settings) {
  ranking <- view$fit$ranking
  labels <- sprintf("%s (%.0f%%)", ranking$member, 100 * ranking$weight)
  place <- rev(seq_along(labels))
  ends <- ranking$difference + outer(ranking$difference_se, c(-2, 2))
  # The labels get the room that they need, but no more than half of the panel.
  size <- graphics::par("cex.axis")
  width <- max(graphics::strwidth(labels, "inches", cex = size))
  room <- min(width, graphics::par("fin")[[1]] / 2)
  old <- graphics::par(mai = replace(graphics::par("mai"), 2, room + 0.25))
  on.exit(graphics::par(old))
  draw(
    graphics::plot, settings, range(ends, 0, finite = TRUE), range(place) + c(-0.5, 0.5),
    type = "n", yaxt = "n", xlab = "Score less the best", ylab = "", main = "Members"
  )
  graphics::axis(2, place, labels, las = 1, cex.axis = size * room / width, gap.axis = -1)
  graphics::abline(v = 0, lty = 3)
  style <- curve_style(settings)
  do.call(graphics::segments, c(list(ends[, 1], place, ends[, 2]), style))
  area <- pmax(ranking$weight / max(ranking$weight), 0.1) # No dot vanishes.
  graphics::points(ranking$difference, place, pch = 16, col = style$col, cex = 2 * sqrt(area))
}
