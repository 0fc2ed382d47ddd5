# The only code that asks who has called it. Each case is one for which the other package has no
# hook, only reads, and has a test that fails if that package changes.

# The frames in which the function `f` is running.
running_frames <- function(f) {
  lapply(Filter(function(at) identical(sys.function(at), f), seq_len(sys.nframe())), sys.frame)
}

# emmeans passes `offset` to no method of a model, and at 0 it leaves no trace in the grid.
check_no_grid_offset <- function() {
  for (frame in c(running_frames(emmeans::emmeans), running_frames(emmeans::ref_grid))) {
    if (!eval(quote(missing(offset)), frame)) refuse_grid_offset()
  }
}

# Predictions are not additive in the terms, so joint_tests() finds something left over, which has
# no variance of its own. Returns a function for the grid to call in each test, which warns once.
confounded_test_watch <- function() {
  warned <- FALSE
  function() {
    if (!warned && any(vapply(running_frames(emmeans::joint_tests), `[[`, NA, "showconf"))) {
      warned <<- TRUE
      warn(
        "on a grid of predictions, any row \"(confounded)\" of joint_tests() means nothing. The ",
        "other rows are sound: give showconf = FALSE to see them alone.",
        class = "gkw_confounded"
      )
    }
  }
}

# ggeffects::ggemmeans() takes the first linear predictor for the response's link, and labels its
# confidence interval as whichever was asked for.
check_ggemmeans <- function(fit) {
  for (frame in if (isNamespaceLoaded("ggeffects")) running_frames(ggeffects::ggemmeans)) {
    if (fit$spec$target == "parameters") {
      abort("ggemmeans() cannot describe target = \"parameters\": use ggpredict()")
    }
    if (identical(frame$interval, "prediction")) {
      abort("ggemmeans() has no prediction interval for a gkw_reg: use ggpredict()")
    }
  }
}

# For `ci`, performance resamples the rows of get_data(). Repeated rows make a group look more alike
# than it is, so the interval can lie wholly above the estimate.
check_no_row_bootstrap <- function() {
  askers <- if (isNamespaceLoaded("performance")) c(performance::icc, performance::r2_nakagawa)
  for (frame in unlist(lapply(askers, running_frames))) {
    if (is.numeric(frame$ci)) {
      abort(
        "`ci` would resample rows and not groups, which makes the interval too high. ",
        "help(\"gkw_reg-tools\") has an example that simulates from the fit instead."
      )
    }
  }
}

# The columns of the hypotheses that multcomp::glht() has in its `frame`, and does not pass on.
hypothesis_width <- function(frame) {
  tryCatch(ncol(get("linfct", frame, inherits = FALSE)), error = function(e) NULL)
}

# NULL, unless the call numbered `at` is to expand.model.frame(), which is no generic. Then a list,
# with the `clusters` that it is to add if sandwich has called it.
frame_expansion <- function(at) {
  if (identical(sys.function(at), stats::expand.model.frame)) {
    caller <- topenv(sys.frame(sys.parents()[[at]]))
    list(clusters = if (environmentName(caller) == "sandwich") sys.frame(at)$extras)
  }
}

# chkDots() for the methods that other packages call on every model, with arguments that are meant
# for other models. Only an argument that comes from the user is named. So a method must itself take
# every argument of its generic's other methods that could change its answer.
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
    warn_no_effect("this model's method makes no use of ", listed(shown))
  }
}

# Is `env` the frame of a function of another package?
is_package_code <- function(env) {
  isNamespace(topenv(env)) && getNamespaceName(topenv(env)) != "gkwjava"
}
