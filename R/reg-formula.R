# Formulas with several parts. Package Formula splits them, and stats reads each part, so that
# a response such as y / 100 means what it does to glm().

new_formula <- function(response, side, env) {
  parts <- c(as.name("~"), response, side)
  structure(as.call(parts), class = "formula", .Environment = env)
}

join_calls <- function(calls, operator) {
  if (length(calls) == 0) 1 else Reduce(function(a, b) call(operator, a, b), calls)
}

split_sides <- function(formula) attr(Formula::Formula(formula), "rhs")

is_call_to <- function(x, name) is.call(x) && identical(x[[1]], as.name(name))

calls_one_of <- function(expression, names) {
  is.call(expression) && is.name(expression[[1]]) && as.character(expression[[1]]) %in% names
}

term_variables <- function(terms) as.list(attr(terms, "variables"))[-1]

# Runs code from stats on the user's formula or data, and gives its errors a class.
explaining <- function(what, code) {
  withCallingHandlers(code, error = function(e) {
    if (!inherits(e, "gkw_error")) abort(what, ": ", conditionMessage(e))
  })
}

as_reg_formula <- function(formula, env) {
  if (inherits(formula, "Formula")) formula <- stats::formula(formula)
  if (is.character(formula) && length(formula) == 1 || is_call_to(formula, "~")) {
    formula <- explaining("`formula` cannot be read", stats::as.formula(formula, env))
  }
  if (!inherits(formula, "formula") || length(formula) != 3 || is_call_to(formula[[2]], "|")) {
    abort("`formula` must be a formula with one response, such as y ~ x or y ~ x | z")
  }
  if (!is.null(environment(formula))) env <- environment(formula)
  new_formula(formula[[2]], formula[[3]], env)
}

# Returns the terms of each right-hand side, in lists `model` and `inflation`. There are at most
# so many `observations`.
formula_sides <- function(formula, inflation, spec, data, observations = Inf) {
  sides <- list(model = split_sides(formula), inflation = inflation_sides(inflation))
  parts <- interior_parts(spec)
  if (spec$target == "quantile") parts <- parts[1:2]
  if (length(sides$model) > length(parts)) {
    abort(
      "`formula` has ", length(sides$model), " parts, but this model takes at most ",
      length(parts), ": ", paste(parts, collapse = " | "),
      ". Covariates for exact 0 and 1 go in `inflation`."
    )
  }
  warn_of_bare_bar(sides$model)
  for (side in c(sides$model, sides$inflation)) {
    check_term_count(side, formula[[2]], data, observations)
  }
  explaining("the formula cannot be read", lapply(sides, lapply, side_terms, formula, data))
}

# y ~ x + 1 | g is a valid formula of two parts, but is seldom meant as one.
warn_of_bare_bar <- function(sides) {
  first <- sides[[1]]
  if (length(sides) == 2 && is_call_to(first, "+") && identical(first[[length(first)]], 1)) {
    second <- deparse1(sides[[2]])
    warn(
      "`| ", second, "` is read as the formula's second part. For a random intercept, write (1 | ",
      second, ") in parentheses. Otherwise leave out the `+ 1`.",
      class = "gkw_bare_bar"
    )
  }
}

inflation_sides <- function(inflation) {
  if (is.null(inflation)) {
    return(list())
  }
  sides <- if (inherits(inflation, "formula") && length(inflation) == 2) split_sides(inflation)
  if (!length(sides) %in% 1:2) {
    abort(
      "`inflation` must be \"ordered\", or a one-sided formula, such as ~ 1, ~ z, or ",
      "~ for_zero | for_one"
    )
  }
  sides
}

side_terms <- function(side, formula, data) {
  env <- environment(formula)
  if ("." %in% all.names(side)) {
    whole <- new_formula(formula[[2]], side, env)
    side <- stats::terms(whole, data = data, simplify = TRUE)[[3]]
  }
  terms <- stats::terms(new_formula(NULL, side, env))
  for (variable in term_variables(terms)) {
    if (is.call(variable) && !is_smooth(variable, env)) check_no_special(variable, env)
  }
  without_response(terms, formula[[2]])
}

# Returns the terms of each of the engine's parts, by name.
part_terms <- function(sides, spec) {
  parts <- interior_parts(spec)
  lacking <- rep(list(intercept_terms), length(parts) - length(sides$model))
  terms <- stats::setNames(c(sides$model, lacking), parts)
  if (spec$zero) terms$zero <- sides$inflation[[1]]
  if (spec$one) terms$one <- sides$inflation[[length(sides$inflation)]]
  terms
}

intercept_terms <- stats::terms(new_formula(NULL, 1, baseenv()))

# Gives `terms` the calls with which the frame's variables carry over to new data.
with_predvars <- function(terms, frame) {
  whole <- attr(frame, "terms")
  at <- variable_positions(terms, frame)
  structure(
    terms,
    predvars = attr(whole, "predvars")[c(1, at + 1)], dataClasses = attr(whole, "dataClasses")[at]
  )
}

# Which columns of the frame the variables of `terms` are.
variable_positions <- function(terms, frame) {
  known <- term_variables(attr(frame, "terms"))
  variables <- term_variables(terms)
  # match() is quick on thousands of variables, but compares them as text.
  at <- match(variables, known)
  for (i in which(!is.na(at))) {
    is_variable <- function(x) identical(x, variables[[i]])
    if (!is_variable(known[[at[[i]]]])) at[[i]] <- Position(is_variable, known)
  }
  at
}

# The terms of all the variables on the right of some parts. The attribute "ids" has those that
# serve only to name groups.
joint_terms <- function(terms, response, env) {
  variables_of <- function(terms) {
    unique(unlist(lapply(unname(terms), function(x) c(term_variables(x), smooth_variables(x)))))
  }
  variables <- variables_of(terms)
  of_ids <- lengths(lapply(terms, attr, "ids")) > 0
  joint <- stats::terms(new_formula(response, join_calls(variables, "+"), env))
  structure(joint, ids = if (any(of_ids)) setdiff(variables, variables_of(terms[!of_ids])))
}

id_terms <- function(variables) {
  terms <- stats::terms(new_formula(NULL, join_calls(variables, "+"), baseenv()))
  structure(terms, ids = variables)
}

# Terms that model.matrix() would fit in silence as something that the user did not mean.

refused_terms <- function(names, packages, advice) {
  sapply(names, function(name) list(packages = packages, advice = advice), simplify = FALSE)
}

# Other packages' special terms, and what serves in their place.
special_terms <- c(
  refused_terms("cluster", "survival", paste(
    "Leave it out, and get clustered standard errors from",
    "sandwich::vcovCL(fit, cluster = ~ id)."
  )),
  refused_terms("strata", "survival", paste(
    "To give each stratum its own level and spread, put the factor in both parts:",
    "y ~ x + g | g."
  )),
  refused_terms(
    c("frailty", "frailty.gamma", "frailty.gaussian", "frailty.t", "Error", "random", "re"),
    c("survival", "gamlss", "gam"),
    "For a random effect of each group, write (1 | id)."
  ),
  refused_terms(
    c("s", "te", "ti", "t2", "lo", "pspline", "pb", "cs", "ps", "gp", "rqss", "qss", "sm"),
    c("mgcv", "gam", "survival", "gamlss", "brms", "VGAM", "quantreg"),
    "For a curve, write s(x), and for a surface, te(x, z), outside any random term."
  ),
  refused_terms(
    c("ridge", "tt", "mo", "me", "mi"), c("survival", "brms"), "Enter its variables as they are."
  )
)

covariance_structures <- c(
  "us", "diag", "homdiag", "cs", "homcs", "toep", "homtoep", "ar1", "hetar1", "ou", "exp", "gau",
  "mat", "rr", "propto"
)

check_no_structure <- function(variable, name) {
  if (name %in% covariance_structures && length(variable) > 1 && is_bar(variable[[2]])) {
    abort(
      "the term ", deparse1(variable), " has one of glmmTMB's covariance structures. gkw_reg() ",
      "has two: (x | g) for correlated effects, and (x || g) for independent ones."
    )
  }
}

check_no_special <- function(variable, env) {
  head <- variable[[1]]
  prefixed <- calls_one_of(head, c("::", ":::"))
  name <- if (prefixed) as.character(head[[3]]) else if (is.name(head)) as.character(head) else ""
  if (prefixed && name == "offset") {
    abort(deparse1(variable), " would be fitted a slope: write offset(), with no package's name")
  }
  check_no_structure(variable, name)
  if (!name %in% names(special_terms)) {
    return()
  }
  owner <- if (prefixed) as.character(head[[2]]) else function_owner(name, env)
  # A function of the user's own may have the same name.
  if (is.null(owner) || owner %in% special_terms[[name]]$packages) {
    abort(
      "the term ", deparse1(variable), " belongs to another package's models, and gkw_reg() does ",
      "not support it. ", special_terms[[name]]$advice
    )
  }
}

# The name of the package, or other environment, that a function comes from. NULL if it has none.
function_owner <- function(name, env) {
  found <- get0(name, env, mode = "function")
  if (!is.null(found)) environmentName(environment(found))
}

# Returns the terms of one part, less any that hold the response.
without_response <- function(terms, response) {
  at <- which(vapply(term_variables(terms), identical, NA, response))
  if (length(at) == 0) {
    return(terms)
  }
  dropped <- if (length(labels(terms)) > 0) labels(terms)[attr(terms, "factors")[at, ] > 0]
  if (length(dropped) > 0) {
    warn(
      "the response appeared on the right-hand side and was dropped: ", listed(dropped),
      class = "gkw_response_as_covariate"
    )
  }
  changes <- stats::reformulate(paste(c(".", dropped), collapse = " - "))
  stats::terms(stats::update.formula(stats::formula(terms), changes))
}
