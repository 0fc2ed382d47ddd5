# The arguments of gkw_reg() that choose the model, and the parts that it has.

# Returns the engine's `model`, as yet with no mass at either end.
reg_spec <- function(family, tau, link, target, shape, method, rounded, reml = FALSE) {
  if (inherits(family, "family") || is.function(family)) {
    abort(
      "`family` must be a string such as \"kw\" or \"beta\", with the link in `link`. ",
      "For glmmTMB's ordbeta(), give family = \"beta\" and inflation = \"ordered\"."
    )
  }
  family <- match_family(family)
  if (length(tau) > 1) {
    abort(
      "`tau` must be one number. One fit gives every quantile, by predict(type = \"quantile\", ",
      "at = ) or plot(probs = ). For the coefficients of each, fit them in turn with lapply()."
    )
  }
  if (identical(method, "REML")) {
    abort("leave out method = \"REML\": smooths always use it, and `reml = TRUE` is for the rest")
  }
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
    warn_no_effect(
      "`", name, "` has no effect on family \"", spec$family, "\" with target \"", spec$target,
      "\""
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

# Are the `end_parts` cutpoints on the first part, and not log odds of their own?
is_ordered <- function(spec) isTRUE(spec$ordered)

# The parts that decide the masses.
mass_parts <- function(spec) {
  c(if (is_ordered(spec) && is_inflated(spec)) interior_parts(spec)[[1]], end_parts)
}

with_ordered_ends <- function(spec) {
  if (spec$target == "parameters") {
    abort(
      "ordered ends follow a first part that is a quantile or a mean, not target = ",
      "\"parameters\". Give `inflation` a formula, such as ~ 1."
    )
  }
  c(spec, ordered = TRUE)
}

# Is the "response" the inverse link of the first part?
has_plain_link <- function(spec) spec$target != "parameters" && !is_inflated(spec)

describe_centre <- function(spec) {
  quantile <- if (spec$tau == 0.5) "median" else paste(format(spec$tau), "quantile")
  if (spec$target == "quantile") quantile else "mean"
}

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

# The call that a fit keeps. Its settings are values, since a name such as `q` in `tau = q` may
# mean something else, or nothing, by the time of a refit.

# The arguments of gkw_reg() that give this `spec`. Every refit takes its settings from here.
spec_arguments <- function(spec) {
  settings <- list(
    family = spec$family,
    tau = spec$tau,
    link = spec$link,
    target = if (spec$target == "parameters") spec$target, # The others follow the family.
    shape = spec$shape,
    method = spec$method,
    rounded = if (spec$step > 0) spec$step,
    reml = is_reml(spec),
    nAGQ = count_nodes(spec)
  )
  c(settings, if (is_ordered(spec)) list(inflation = "ordered"))
}

# Puts `values` in place of the expressions that `call` has for them.
with_values <- function(call, values) {
  for (name in names(values)[names(values) %in% names(call)]) {
    if (is.language(call[[name]])) call[[name]] <- values[[name]]
  }
  call
}

# The matched `call` of the function called `name`, which is running in `frame`, without the
# traces of lapply(), do.call() and dots.
written_call <- function(call, name, frame) {
  if (!is_call_to(call[[1]], "::")) call[[1]] <- as.name(name)
  for (argument in names(call)[-1]) {
    if (is.name(call[[argument]]) && startsWith(as.character(call[[argument]]), "..")) {
      call[argument] <- list(eval(call("substitute", as.name(argument)), frame))
    }
  }
  call
}

# The name of one of the usual actions for NA, or else `action` itself.
na_action_name <- function(action) {
  is_action <- function(name) identical(action, get(name, asNamespace("stats")))
  usual <- if (is.function(action)) Find(is_action, c("na.omit", "na.exclude", "na.fail"))
  if (is.null(usual)) action else as.name(usual)
}

# A call to print: do.call() leaves whole data frames and vectors in it.
short_call <- function(call) {
  if (is.function(call[[1]])) call[[1]] <- quote(gkw_reg)
  for (i in seq_along(call)[-1]) {
    if (!is.language(call[[i]])) {
      text <- deparse(call[[i]], width.cutoff = 500, nlines = 2)
      if (length(text) > 1 || nchar(text) > longest_expression) {
        call[[i]] <- as.name(paste0("<", class(call[[i]])[[1]], ">"))
      }
    }
  }
  call
}

# A formula as it would be typed, with no class or environment.
bare_call <- function(formula) as.call(as.list(formula))
