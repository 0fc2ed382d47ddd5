# The arguments of gkw_reg() that choose the model, and the parts that it has.

# Returns the engine's `model`, as yet with no mass at either end.
reg_spec <- function(family, tau, link, target, shape, method, rounded, reml = FALSE) {
  if (inherits(family, "family") || is.function(family)) {
    abort("`family` must be a string such as \"kw\" or \"beta\", with the link in `link`")
  }
  family <- match_family(family)
  if (length(tau) > 1) abort("`tau` must be one number: fit each quantile in turn, with lapply()")
  if (family == "mc" && identical(shape, "delta")) shape <- "beta"
  if (identical(method, "penalized")) method <- "penalised"
  spec <- list(
    family = family, target = match_target(target, family),
    link = match_choice(link, names(link_table), "link"), tau = check_level(tau, "tau"),
    shape = match_choice(shape, c("beta", "alpha"), "shape"),
    method = match_choice(method, c("penalised", "ml"), "method"),
    zero = FALSE, one = FALSE, step = if (is.null(rounded)) 0 else check_step(rounded)
  )
  if (check_flag(reml, "reml")) spec$reml <- TRUE
  if (reml && spec$target == "parameters") {
    abort("`reml` needs a first part that is a quantile or a mean, not target = \"parameters\"")
  }
  warn_of_unused(spec)
  spec
}

match_target <- function(target, family) {
  usual <- if (family == "beta") "mean" else "quantile"
  if (is.null(target)) {
    return(usual)
  }
  target <- match_choice(target, c("quantile", "mean", "parameters"), "target")
  if (!target %in% c(usual, "parameters")) {
    abort(
      "target = \"", target, "\" is not available for family \"", family, "\": the mean is ",
      "modelled by \"beta\", and a quantile by all the others. Any fit gives both, through ",
      "predict(type = \"", target, "\")."
    )
  }
  target
}

check_step <- function(rounded) {
  step <- one_number(rounded, "rounded")
  if (is.na(step) || step <= 0 || step >= 1) {
    abort("`rounded` must be one step between 0 and 1, such as 0.01 for two decimals")
  }
  step
}

warn_of_unused <- function(spec) {
  quantile <- spec$target == "quantile"
  unused <- c(
    tau = !quantile && spec$tau != 0.5,
    link = spec$target == "parameters" && spec$link != "logit",
    shape = (!quantile || spec$family == "mc") && spec$shape != "beta"
  )
  for (name in names(unused)[unused]) {
    warn(
      "`", name, "` has no effect on family \"", spec$family, "\" with target \"", spec$target,
      "\"",
      class = "gkw_ignored_argument"
    )
  }
}

# The parts for values inside (0, 1), in the engine's order.
interior_parts <- function(spec) {
  parameters <- family_table[[spec$family]]$parameters
  if (spec$target == "parameters") {
    parameters
  } else if (spec$target == "mean") {
    c("mean", "phi")
  } else if (spec$family == "mc") {
    c("quantile", "delta", "gamma")
  } else {
    c("quantile", spec$shape, parameters[!parameters %in% c("alpha", "beta")])
  }
}

end_parts <- c("zero", "one")

is_reml <- function(spec) isTRUE(spec$reml)

is_inflated <- function(spec) spec$zero || spec$one

# Is the "response" the inverse link of the first part?
has_plain_link <- function(spec) spec$target != "parameters" && !is_inflated(spec)

is_penalised_reg <- function(spec) {
  spec$method == "penalised" && family_table[[spec$family]]$size > 2
}

# Does the fit keep delta at 0 or above?
has_delta_floor <- function(fit) {
  fit$spec$method == "ml" && "delta" %in% names(fit$parts) && is_constant_part(fit, "delta")
}

is_constant_part <- function(fit, part) {
  identical(fit$parts[[part]]$columns, "(Intercept)") && is.null(part_offset(part, fit))
}

as_reg_start <- function(start, names) {
  if (is.null(start)) {
    return(NULL)
  }
  start <- as_doubles(if (is.list(start)) unlist(unname(start)) else start, "start")
  if (length(start) != length(names) || any(is.infinite(start))) {
    abort("`start` must be ", length(names), " finite numbers, for ", listed(names))
  }
  if (setequal(names(start), names) && !anyDuplicated(names)) start <- start[names]
  as.vector(start)
}
