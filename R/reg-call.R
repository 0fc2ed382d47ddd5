# The call that a fit keeps. Its settings are values, since a name such as `q` in `tau = q` may
# mean something else, or nothing, by the time of a refit.

# The arguments of gkw_reg() that give this `spec`. Every refit takes its settings from here.
spec_arguments <- function(spec) {
  list(
    family = spec$family,
    tau = spec$tau,
    link = spec$link,
    target = if (spec$target == "parameters") spec$target, # The others follow the family.
    shape = spec$shape,
    method = spec$method,
    rounded = if (spec$step > 0) spec$step,
    reml = is_reml(spec)
  )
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
