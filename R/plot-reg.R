#' Diagnostic plots of a regression
#'
#' * `"residuals"`: quantile residuals against fitted values, with a smooth.
#' * `"qq"`: quantile residuals against the normal quantiles, in a pointwise
#'   envelope simulated from the fitted model. It treats the coefficients as
#'   known, so it errs on the wide side.
#' * `"curves"`: fitted quantiles along one covariate, over the data. Other
#'   covariates are held at their median or commonest value. A covariate that
#'   enters as `log(x)` gets a logarithmic axis.
#' * `"ends"`, for a model with `inflation`: the observed shares of 0 and 1 in
#'   groups of rows along that covariate, and the mean of the same rows' fitted
#'   probabilities. A rounded or censored row that may be at an end counts by its
#'   probability of being there.
#' * `"influence"`, for a model without random effects: each row's
#'   [Cook's distance][hatvalues.gkw_reg], with the names of the three largest.
#' * `"effects"`, for [random effects][gkw_reg-random]: the conditional modes of each
#'   in order, with intervals.
#' * `"groups"`, likewise: along that covariate, the fitted curves of up to 30 levels
#'   of the first grouping, spread over its range. `"curves"` is then over all groups.
#'
#' With random effects, the first two plots draw each row's effects from their
#' distribution given the data. Their residuals are then standard normal under the
#' model, even in small groups, where those of [residuals()] spread less.
#'
#' Exact ends and censored rows have symbols of their own. The plots are the same
#' each time, and leave R's random numbers as they were. Of a large data set they
#' show about 2,000 rows, among them those with the largest residuals.
#'
#' @param x A `gkw_reg`.
#' @param which Character or numeric vector: the names or positions of some of
#'   the plots above. By default all that the model has.
#' @param covariate `NULL`, or a string: the variable along the x axis of
#'   those plots, a number, a date or a factor. By default the first.
#' @param probs Numeric vector: the probabilities of the quantile curves. By
#'   default 0.1, 0.9, and the quantile that the model is of, or the median.
#' @param level One number between 0 and 1: the level of the envelope, and of the
#'   effects' intervals.
#' @param nsim Whole number of samples behind the envelope.
#' @param ... Graphical parameters. `col`, `lwd` and `lty` style the curves.
#' @return `x`, invisibly.
#' @examples
#' fit <- gkw_reg(I(Agriculture / 100) ~ Examination, swiss)
#' plot(fit)
#' plot(fit, "curves", probs = c(0.05, 0.5, 0.95))
#' @export
plot.gkw_reg <- function(x, which = NULL, covariate = NULL, probs = NULL, level = 0.95,
                         nsim = 499, ...) {
  check_reg(x)
  panels <- reg_panels(x)
  along <- c("curves", "ends", "groups")
  if (is.null(which)) {
    which <- setdiff(names(panels), c(
      if (!can_sweep(without_groups(x)) && is.null(covariate)) along,
      if (!has_influence(x)) "influence"
    ))
  }
  panels <- choose_panels(panels, which)
  if (is.null(probs)) probs <- c(0.1, 0.9, if (x$spec$target == "quantile") x$spec$tau else 0.5)
  view <- list(
    fit = x, rows = plotted_rows(x), probs = sort(unique(check_probabilities(probs, "probs"))),
    level = check_level(level), nsim = check_count(nsim, "nsim"),
    sweep = if (any(along %in% names(panels))) covariate_sweep(without_groups(x), covariate)
  )
  if (length(view$probs) == 0) abort("`probs` must hold at least one probability")
  settings <- plot_settings(...)
  panels <- unlist(panels) # "effects" has one for each effect.
  old <- use_panels(length(panels))
  on.exit(graphics::par(old))
  for (panel in panels) panel(view, settings)
  invisible(x)
}

# The panels that a fit has, by name.
reg_panels <- function(fit) {
  panels <- list(
    residuals = residual_panel, qq = envelope_panel, curves = curves_panel, ends = ends_panel,
    influence = influence_panel
  )
  if (!is_inflated(fit$spec)) panels$ends <- NULL
  c(panels, if (is_mixed(fit)) list(effects = effect_panels(fit), groups = groups_panel))
}
