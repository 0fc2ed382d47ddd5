# Three things that emmeans does, which suit a linear predictor alone: adding an offset to the
# finished grid, averaging the columns of a nuisance factor, and testing whatever the model's terms
# leave over. It offers a model no say in them, so two are refused and the third turned off.

refuse_grid_offset <- function() {
  abort(
    "emmeans cannot apply `offset` to a grid of predictions. Use mode = \"link\", or set the ",
    "offset's variable: at = list(o = 1) for a term offset(o), and at = list(", grid_offset,
    " = 1) for the `offset` argument of gkw_reg()."
  )
}

# The frames in which one of these functions is running.
running_frames <- function(functions) {
  is_one <- function(at) any(vapply(functions, identical, NA, sys.function(at)))
  lapply(Filter(is_one, seq_len(sys.nframe())), sys.frame)
}

# emmeans does not pass these arguments on to a model's methods, so its callers are asked.
check_no_linear_options <- function() {
  for (frame in running_frames(list(emmeans::emmeans, emmeans::ref_grid))) {
    is_given <- function(name) {
      exists(name, frame, inherits = FALSE) && !eval(call("missing", as.name(name)), frame)
    }
    if (is_given("offset")) refuse_grid_offset()
    if (is_given("nuisance") && length(frame$nuisance) > 0 || is_given("non.nuisance")) {
      abort("`nuisance` suits a linear predictor alone: leave it out, or use mode = \"link\"")
    }
  }
}

# ggeffects::ggemmeans() takes the first linear predictor for the response's link, and labels its
# confidence interval as whichever was asked for.
check_ggemmeans <- function(fit) {
  for (frame in if (isNamespaceLoaded("ggeffects")) running_frames(list(ggeffects::ggemmeans))) {
    if (fit$spec$target == "parameters") {
      abort("ggemmeans() cannot describe target = \"parameters\": use ggpredict()")
    }
    if (identical(frame$interval, "prediction")) {
      abort("ggemmeans() has no prediction interval for a gkw_reg: use ggpredict()")
    }
  }
}

# emmeans' `estHook`, which alone sees an offset given to a stored grid. Returns the estimate,
# standard error and degrees of freedom of each row on display.
grid_estimates <- function(object, do.se = TRUE, tol = 1e-8, ...) {
  if (".offset." %in% names(object@grid)) refuse_grid_offset()
  rows <- object@linfct
  if (length(object@misc$display) == nrow(rows)) rows <- rows[object@misc$display, , drop = FALSE]
  known <- !is.na(object@bhat)
  t(apply(rows, 1, function(row) {
    if (anyNA(row) || !estimability::is.estble(row, object@nbasis, tol)) {
      return(rep(NA_real_, 3))
    }
    row <- row[known]
    used <- row != 0
    variance <- sum(row[used] * object@V[used, used, drop = FALSE] %*% row[used])
    c(sum(row * object@bhat[known]), sqrt(variance), object@dffun(row, object@dfargs))
  }))
}

# Predictions are not additive in the terms, so something is always left over, and it has no
# variance of its own. joint_tests() would stumble on that as its row "(confounded)".
skip_confounded_test <- function() {
  for (frame in running_frames(list(emmeans::joint_tests))) {
    if (exists("showconf", frame, inherits = FALSE)) frame$showconf <- FALSE
  }
}

# chkDots() for the methods that other packages call on every model, with arguments that are meant
# for other models. Only an argument that comes from the user is named.
check_user_dots <- function(...) {
  if (...length() == 0 || is_package_code(parent.frame(2))) {
    return(invisible())
  }
  names <- if (is.null(...names())) character(...length()) else ...names()
  # Nothing here is verbose, so either value of that is obeyed.
  warn_of_ignored(names[!names %in% "verbose"])
}

warn_of_ignored <- function(names) {
  if (length(names) > 0) {
    shown <- ifelse(is.na(names) | names == "", "an unnamed argument", paste0("`", names, "`"))
    warn("this model's method makes no use of ", listed(shown), class = "gkw_ignored_argument")
  }
}

# Is `env` the frame of a function of another package?
is_package_code <- function(env) {
  isNamespace(topenv(env)) && getNamespaceName(topenv(env)) != "gkwjava"
}
