# lme4's notation for random effects, such as (1 + x | g).

is_mixed <- function(fit) length(fit$random) > 0

is_bar <- function(x) calls_one_of(x, c("|", "||"))

bars_of <- function(terms) Filter(is_bar, term_variables(terms))

# `sides` has the terms of each right-hand side, as from formula_sides(). `fitter` names the
# function that was called. Returns `sides` with no random term, and as `random` a list with an
# element for each grouping: the `variables` whose combinations are its levels, and its `terms`.
split_random <- function(sides, spec, fitter) {
  for (bar in unlist(lapply(c(sides$model[-1], sides$inflation), bars_of))) {
    abort(
      "the term (", deparse1(bar), ") is not supported here: only the first part of a gkw_reg() ",
      "formula takes random effects, and the `|` between parts takes no parentheses. For a ",
      "logical or, use I()."
    )
  }
  first <- sides$model[[1]]
  bars <- bars_of(first)
  if (length(bars) == 0) {
    return(sides)
  }
  if (fitter != "gkw_reg") {
    abort(fitter, "() takes no random effects, such as (", deparse1(bars[[1]]), "): use gkw_reg()")
  }
  if (spec$target == "parameters") {
    abort("random effects shift a quantile or a mean, so `target` cannot be \"parameters\"")
  }
  sides$model[[1]] <- without_bars(first)
  sides$random <- explaining("a random term cannot be read", {
    by_grouping(written_bars(first), environment(first))
  })
  sides
}

# The bars that are terms of their own. One that the formula takes away again is none.
written_bars <- function(terms) {
  variables <- term_variables(terms)
  # stats takes whatever begins with "offset(" for an offset.
  for (bar in Filter(is_bar, variables[attr(terms, "offset")])) effect_terms(bar, baseenv())
  codes <- attr(terms, "factors")
  if (length(codes) == 0) {
    return(list())
  }
  is_random <- vapply(variables, is_bar, NA)
  crossed <- colSums(codes[is_random, , drop = FALSE]) > 0 & attr(terms, "order") > 1
  if (any(crossed)) {
    abort(
      "the term ", labels(terms)[crossed][[1]], " crosses a random term with another. ",
      "For a slope that varies by group, write x + (x | g)."
    )
  }
  variables[is_random & rowSums(codes) > 0]
}

without_bars <- function(terms) {
  bars <- lapply(bars_of(terms), function(bar) call("(", bar))
  changes <- new_formula(NULL, join_calls(c(quote(.), bars), "-"), baseenv())
  stats::terms(stats::update.formula(stats::formula(terms), changes))
}

by_grouping <- function(bars, env) {
  groupings <- list()
  for (bar in bars) {
    terms <- list(effect_terms(bar, env))
    for (variables in grouping_variables(bar[[3]], bar)) {
      same <- function(grouping) setequal(grouping$variables, variables)
      name <- c(names(Filter(same, groupings)), deparse1(join_calls(variables, ":")))[[1]]
      if (is.null(groupings[[name]])) groupings[[name]] <- list(variables = variables)
      groupings[[name]]$terms <- c(groupings[[name]]$terms, terms)
    }
  }
  groupings
}

# The terms on the left of a bar. Under `||` they have the attribute "independent".
effect_terms <- function(bar, env) {
  terms <- stats::terms(new_formula(NULL, bar[[2]], env))
  if (length(bars_of(terms)) > 0 || !is.null(attr(terms, "offset"))) {
    abort("the left of (", deparse1(bar), ") may hold only covariates, with no `|` or offset")
  }
  if (attr(terms, "intercept") == 0 && length(labels(terms)) == 0) {
    abort("the term (", deparse1(bar), ") has no effect to fit")
  }
  for (variable in Filter(is.call, term_variables(terms))) check_no_special(variable, env)
  structure(terms, independent = is_call_to(bar, "||"))
}

# A list of variables for each grouping on the right of a bar. As in lme4, a / b gives a and b:a.
grouping_variables <- function(side, bar) {
  if (is_call_to(side, "(")) {
    return(grouping_variables(side[[2]], bar))
  }
  if (!calls_one_of(side, c("/", ":"))) {
    if (!is.language(side) || calls_one_of(side, c("+", "-", "*", "^", "|", "||", "%in%"))) {
      abort(
        "the right of (", deparse1(bar), ") must be a grouping, such as g, a:b or a / b. ",
        "For crossed groupings, write (1 | a) + (1 | b)."
      )
    }
    return(list(list(side)))
  }
  outer <- grouping_variables(side[[2]], bar)
  inner <- grouping_variables(side[[3]], bar)
  if (is_call_to(side, "/")) {
    return(c(outer, lapply(inner, function(b) unique(c(b, outer[[length(outer)]])))))
  }
  unlist(lapply(outer, function(a) lapply(inner, function(b) unique(c(a, b)))), recursive = FALSE)
}

# The terms of the covariates of some groupings' effects, and with `levels` of their groups too.
random_terms <- function(random, levels = TRUE) {
  groups <- lapply(random, function(grouping) {
    stats::terms(new_formula(NULL, join_calls(grouping$variables, "+"), baseenv()))
  })
  c(unlist(lapply(unname(random), `[[`, "terms"), recursive = FALSE), if (levels) unname(groups))
}
