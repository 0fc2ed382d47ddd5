#' Smooths, for relations that bend
#'
#' Any part of a [gkw_reg()] formula, and `inflation`, takes mgcv's terms [mgcv::s()],
#' [mgcv::te()] and [mgcv::ti()]. The data choose how smooth each is. They go with every
#' family, link and kind of response, and with weights, offsets, `reml` and
#' [lme4's terms][gkw_reg-random]. They need no `library(mgcv)`.
#'
#' * `s(x)` is a curve, and `s(x, k = 20)` one that may bend more often. `bs = "cr"` is
#'   far quicker to build than the default, over many rows.
#' * `s(month, bs = "cc")` joins its ends, which `knots = list(month = c(0.5, 12.5))` places.
#' * `s(x, y)` is a map, and `te(x, z)` a surface in different units. A variable may be a date.
#'   `s(x) + s(z) + ti(x, z)` keeps the interaction apart.
#' * `g + s(x, by = g)` has a curve for each level of a factor, and `s(x, by = z)` is a
#'   slope of the number `z` that changes with `x`.
#' * `s(g, bs = "re")` is a random effect, which unlike `(1 | g)` may be in the spread or
#'   the masses. It takes a coefficient for each level.
#' * `fx = TRUE` leaves out the penalty, and `sp` fixes its weight, on `gam()`'s scale.
#'
#' The bases are `"tp"`, `"ts"`, `"ds"`, `"gp"`, `"cr"`, `"cs"`, `"cc"`, `"ps"`, `"cp"`, `"bs"`
#' and `"re"`. Any other is an error, as are `t2()`, `id` and a matrix as a variable. A
#' function `s` of your own stays an ordinary term, so write `mgcv::s(x)` beside it.
#'
#' @section Method:
#' The coefficients maximise the objective of [gkw_reg()], less half of `sp` times each
#' smooth's roughness. The `sp` maximise Laplace's approximation to the marginal likelihood,
#' as under `gam(method = "REML")`. [vcov()] is the Bayesian covariance, so a confidence band
#' covers at its level on average along the curve, and less at a sharp peak. It takes the
#' `sp` as known. A smooth that the data find straight has 1 degree of freedom, and is an
#' ordinary result. Each smooth sums to 0 over the rows, whatever their positive weights.
#'
#' @section What a fit gives:
#' * [summary()][summary.gkw_reg()] and [tidy()][tidy.gkw_reg()] list each smooth with its
#'   effective degrees of freedom and an approximate test that it is 0. Its p-value is from F,
#'   for `Chi.sq / Ref.df` on `Ref.df` and the residual degrees of freedom. `fit$smooths` has
#'   those and the `sp`. [coef()][coef.gkw_reg()] has every coefficient.
#' * `summary()` says when `k` looks too small: the smooth uses nearly all of its basis, or
#'   leaves a pattern along its variables.
#' * `logLik()`, and so `AIC()`, count effective degrees of freedom. The tests of
#'   [anova()][anova.gkw_reg()] and `drop1()` are approximate.
#' * [predict()][predict.gkw_reg()] has all its types. Beyond the data most bases go on in a
#'   straight line. A new level under `"re"` is an error: `re.form = NA` sets those effects
#'   to 0, for a typical group. [simulate()][simulate.gkw_reg()] does not draw them anew.
#' * [plot(fit, "smooths")][plot.gkw_reg()] draws each, and `plot(fit, "s(x)")` one.
#' * [gkw_reg-tools] says which other packages work.
#' @references
#' Wood, Pya and Säfken (2016). *Journal of the American Statistical Association* 111, 1548-1563.
#' @seealso `vignette("curves", "gkwjava")`.
#' @examples
#' air <- transform(airquality, share = Ozone / 200)
#' fit <- gkw_reg(share ~ s(Temp) + s(Wind) | s(Temp, k = 5), air, family = "beta")
#' summary(fit)
#' plot(fit, "smooths")
#' predict(fit, data.frame(Temp = 80, Wind = 10), "quantile", at = c(0.1, 0.9))
#'
#' # Two quantile curves, each with its confidence band
#' new <- data.frame(Temp = 60:95, Wind = 10)
#' plot(share ~ Temp, air)
#' for (p in c(0.1, 0.9)) {
#'   band <- predict(fit, new, "quantile", at = p, interval = "confidence")
#'   matlines(new$Temp, band, lty = c(1, 3, 3), col = "#0072B2")
#' }
#' @name gkw_reg-smooths
NULL

# mgcv's notation for smooths, such as s(x, k = 5). Only a formula that has one loads mgcv.
#
# A part's terms keep its smooths apart, in the attribute "smooths". Each is a list of:
# - call: the term as it was written, and `label`, its short name, such as "s(x)";
# - variables, by: the expressions that it is a function of, and any that multiplies it;
# - spec: what mgcv makes of the call, with those expressions as plain names;
# - knots: any that were given for its variables.

smooth_makers <- c("s", "te", "ti")

# The bases that gkw_reg() takes. The others link their penalties, or need more than a formula.
smooth_bases <- c("tp", "ts", "ds", "gp", "cr", "cs", "cc", "ps", "cp", "bs", "re")

smooth_terms <- function(terms) attr(terms, "smooths")

has_smooth_terms <- function(terms) !is.null(smooth_terms(terms))

# Another package's s() is read as mgcv's, but a function of the user's own stays theirs.
is_smooth <- function(variable, env) {
  head <- if (is.call(variable)) variable[[1]]
  if (is_call_to(head, "::")) {
    return(identical(head[[2]], quote(mgcv)) && as.character(head[[3]]) %in% smooth_makers)
  }
  if (!is.name(head) || !as.character(head) %in% smooth_makers) {
    return(FALSE)
  }
  found <- get0(as.character(head), env, mode = "function")
  attached <- get0(as.character(head), parent.env(globalenv()), mode = "function")
  identical(found, attached) || isNamespace(environment(found)) ||
    identical(names(formals(found))[1], "...")
}

# `sides` is from split_random(). Moves the smooths of each side into its attribute.
split_smooths <- function(sides, knots) {
  for (kind in c("model", "inflation")) sides[[kind]] <- lapply(sides[[kind]], set_apart, knots)
  sides
}

set_apart <- function(terms, knots) {
  named <- any(all.names(terms) %in% smooth_makers) # Far quicker than asking each variable.
  smooth <- if (named) vapply(term_variables(terms), is_smooth, NA, environment(terms))
  if (!any(smooth)) {
    return(terms)
  }
  variables <- term_variables(terms)
  codes <- matrix(attr(terms, "factors"), length(variables))
  for (label in labels(terms)[colSums(codes * smooth) > 0 & attr(terms, "order") > 1]) {
    abort(
      "the term ", label, " crosses a smooth with another. For a curve in each level of a factor ",
      "g, write g + s(x, by = g), and for a surface, te(x, z)."
    )
  }
  used <- smooth & rowSums(codes) > 0
  smooths <- lapply(variables[used], smooth_term, environment(terms), knots)
  others <- lapply(which(colSums(codes * smooth) == 0), function(term) {
    join_calls(variables[codes[, term] > 0], ":")
  })
  others <- c(if (attr(terms, "intercept") == 0) 0, others, variables[attr(terms, "offset")])
  others <- new_formula(NULL, join_calls(others, "+"), environment(terms))
  structure(stats::terms(others), smooths = if (any(used)) smooths)
}

# Reads a call such as s(x, k = 5), whose settings are found from `env`.
smooth_term <- function(call, env, knots = NULL) {
  maker <- utils::tail(all.names(call[[1]]), 1)
  arguments <- as.list(call)[-1]
  named <- nzchar(c(names(arguments), character(length(arguments)))[seq_along(arguments)])
  make <- getExportedValue("mgcv", maker)
  for (name in setdiff(names(arguments)[named], setdiff(names(formals(make)), "id"))) {
    abort_smooth(call, "has the argument `", name, "`, which gkw_reg() does not support")
  }
  by <- if (is.language(arguments[["by"]])) arguments["by"]
  constant_by <- is.null(by) && !all(is.na(arguments[["by"]]))
  if (all(named) || !all(vapply(arguments[!named], is.language, NA)) || constant_by) {
    abort_smooth(call, "must name its variables and settings, as in s(x, by = g, k = 5)")
  }
  variables <- unname(arguments[!named])
  written <- vapply(c(variables, by), deparse1, "")
  plain <- stats::setNames(lapply(make.names(written), as.name), names(c(variables, by)))
  settings <- arguments[named & names(arguments) != "by"]
  spec <- with_smooth_conditions(call, eval(as.call(c(make, plain, settings)), env))
  check_smooth_spec(spec, call)
  knots <- knots[names(knots) %in% written[seq_along(variables)]]
  list(
    call = call, variables = lapply(variables, as_frame_variable), by = as_frame_variable(by$by),
    label = paste0(
      maker, "(", paste(written[seq_along(variables)], collapse = ","), ")",
      if (!is.null(by)) paste0(":", written[["by"]])
    ),
    spec = spec, knots = if (length(knots) > 0) stats::setNames(knots, make.names(names(knots)))
  )
}

# Inside a smooth, x / 10 is arithmetic, but in the frame's formula it would be two terms.
as_frame_variable <- function(x) {
  if (calls_one_of(x, c("+", "-", "*", "/", "^", ":", "(", "%in%"))) call("I", x) else x
}

abort_smooth <- function(call, ...) abort("the smooth ", deparse1(call), " ", ...)

# Runs code from mgcv, and gives its errors and warnings a class and the name of the term.
with_smooth_conditions <- function(call, code, advice = NULL) {
  withCallingHandlers(code,
    error = function(e) {
      abort_smooth(call, "cannot be built: ", trimws(conditionMessage(e)), advice)
    },
    warning = function(w) {
      warn("in ", deparse1(call), ": ", trimws(conditionMessage(w)), class = "gkw_smooth_basis")
      invokeRestart("muffleWarning")
    }
  )
}

# A tensor product has a margin for each of its variables, and any other smooth is its own.
smooth_margins <- function(spec) if (is.null(spec$margin)) list(spec) else spec$margin

basis_name <- function(margin) sub(".smooth.spec", "", class(margin), fixed = TRUE)

check_smooth_spec <- function(spec, call) {
  for (margin in smooth_margins(spec)) {
    if (!isTRUE(basis_name(margin) %in% smooth_bases)) {
      abort_smooth(
        call, "has bs = \"", listed(basis_name(margin)), "\", which gkw_reg() does not support. ",
        "It has ", listed(smooth_bases), "."
      )
    }
    if (!is_number(margin$bs.dim)) abort_smooth(call, "must have one number as `k`")
    check_flag(margin$fixed, "fx")
  }
  if (!is.null(spec$sp) && !(is.numeric(spec$sp) && all(is.finite(spec$sp)))) {
    abort_smooth(call, "must have finite numbers as `sp`, with -1 for any that is to be chosen")
  }
}

# The expressions that the smooths of some terms need in the frame.
smooth_variables <- function(terms) {
  unlist(lapply(smooth_terms(terms), function(term) c(term$variables, term$by)))
}

# The values of names such as `k` in s(x, k = k), which a refit must find again.
smooth_constants <- function(terms) {
  unlist(recursive = FALSE, lapply(unname(Filter(has_smooth_terms, terms)), function(side) {
    settings <- unlist(lapply(smooth_terms(side), function(term) {
      as.list(term$call)[!names(term$call) %in% c("", "by")]
    }))
    find_constants(settings, NULL, environment(side), size = -1)
  }))
}

as_knots <- function(knots) {
  if (length(knots) == 0) {
    return(NULL)
  }
  if (!is.list(knots) || is.null(names(knots))) {
    abort("`knots` must be a named list, such as list(month = c(0.5, 12.5))")
  }
  knots <- lapply(knots, function(x) if (inherits(x, measured_classes)) as.double(x) else x)
  Map(as_doubles, knots, "knots")
}

warn_of_unused_knots <- function(knots, terms) {
  used <- unlist(lapply(terms, function(side) lapply(smooth_terms(side), function(x) x$spec$term)))
  unused <- names(knots)[!make.names(names(knots)) %in% used]
  if (length(unused) > 0) warn_no_effect("`knots` names ", listed(unused), ", which no smooth has")
}

# A part's terms with its smooths, which come last, as its `assign` counts them.
whole_terms <- function(part) {
  if (!has_smooth_terms(part$terms)) {
    return(part$terms)
  }
  stats::terms(new_formula(NULL, part_side(part), environment(part$terms)), keep.order = TRUE)
}

part_labels <- function(part) labels(whole_terms(part))

part_side <- function(part) {
  plain <- if (!has_smooth_terms(part$terms) || !identical(part$terms[[2]], 1)) part$terms[[2]]
  join_calls(c(plain, lapply(smooth_terms(part$terms), `[[`, "call")), "+")
}
