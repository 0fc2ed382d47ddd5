# The call that the user made, so that advice can be a call to paste.
#
# A request is a list of: `call`, with its arguments named; `data`, the
# expression of the observations; `slot`, the argument that holds them; for a
# regression, its `formula`; and `unnamed`, the arguments whose expressions could
# not be had, and which appear under their own names instead.

# Beyond this many characters, an expression makes advice too long to read.
longest_expression <- 80

# Finds the exported function, running now, that was given its data as `slot`.
current_request <- function(slot) {
  home <- topenv()
  exported <- mget(getNamespaceExports(home), home, inherits = TRUE) # Some are imported.
  parents <- sys.parents()
  for (frame in rev(seq_along(parents))) {
    f <- sys.function(frame)
    name <- names(Filter(function(export) identical(export, f), exported))
    internal <- parents[[frame]] > 0 && identical(environment(sys.function(parents[[frame]])), home)
    if (length(name) == 1 && slot %in% names(formals(f)) && !internal) {
      call <- match.call(f, sys.call(frame), envir = sys.frame(parents[[frame]]))
      return(new_request(call, name, slot))
    }
  }
  new_request(call("gkw_fit", x = quote(x)), "gkw_fit", "x")
}

regression_request <- function(call, formula) {
  formula <- as.call(as.list(stats::formula(formula)))
  call$formula <- quote(formula)
  request <- new_request(call, "gkw_reg", "formula")
  # An average takes the same advice, under its own name.
  if ("gkw_average" %in% all.names(call[[1]])) request$call[[1]] <- call[[1]]
  response <- formula[[2]]
  request$data <- if (calls_one_of(response, "I")) response[[2]] else response
  request$formula <- formula
  request
}

new_request <- function(call, name, slot) {
  prefixed <- calls_one_of(call[[1]], "::")
  call[[1]] <- if (prefixed) call("::", quote(gkwjava), as.name(name)) else as.name(name)
  unnamed <- names(Filter(Negate(can_paste), as.list(call)[-1]))
  for (argument in unnamed) call[[argument]] <- as.name(argument)
  list(call = call, name = name, slot = slot, data = call[[slot]], unnamed = unnamed)
}

# do.call() leaves values in a call, and lapply(), pipes and dots leave names
# that mean nothing at the prompt.
can_paste <- function(expression) {
  text <- deparse(expression, width.cutoff = 500, nlines = 2)
  all(
    is.language(expression) | length(expression) <= 1, length(text) == 1,
    nchar(text) <= longest_expression, text != "X[[i]]",
    !grepl("^[.]([.][0-9]+|x)?$", all.vars(expression))
  )
}

calls_one_of <- function(expression, names) {
  is.call(expression) && is.name(expression[[1]]) && as.character(expression[[1]]) %in% names
}

# Puts the request's data through `template`, an expression in `.`.
transform_data <- function(request, template) {
  request$data <- do.call(substitute, list(template, list(. = request$data)))
  request
}

# The same question, as a regression on nothing.
as_regression <- function(request) {
  if (request$name == "gkw_reg") {
    return(request)
  }
  head <- request$call[[1]]
  if (is.call(head)) head[[3]] <- quote(gkw_reg) else head <- quote(gkw_reg)
  kept <- as.list(request$call)[intersect(c("family", "weights", "method"), names(request$call))]
  # The two functions have different default families.
  if (is.null(kept$family)) kept <- c(family = formals(get(request$name))$family, kept)
  request[c("call", "name", "slot", "formula")] <- list(
    as.call(c(head, formula = NA, kept)), "gkw_reg", "formula", quote(y ~ 1)
  )
  request
}

# The request's call, with `...` as further arguments, on a line of its own.
call_line <- function(request, ...) {
  data <- request$data
  if (!is.null(request$formula)) {
    bare <- is.name(data) || calls_one_of(data, c("$", "[[", "["))
    data <- replace(request$formula, 2, list(if (bare) data else call("I", data)))
  }
  call <- request$call
  call[[request$slot]] <- data
  more <- list(...)
  for (name in names(more)) call[[name]] <- more[[name]]
  if (names(call)[[2]] == request$slot) names(call)[[2]] <- ""
  old <- options(scipen = 10) # A step reads best as 0.0001.
  on.exit(options(old))
  text <- paste(trimws(deparse(call, width.cutoff = 500)), collapse = " ")
  paste0("\n  ", sub("inflation = ~1", "inflation = ~ 1", text, fixed = TRUE))
}
