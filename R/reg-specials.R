# Terms that model.matrix() would fit in silence as something that the user did not mean.

special <- function(names, packages, advice) {
  sapply(names, function(name) list(packages = packages, advice = advice), simplify = FALSE)
}

# Other packages' special terms, and what serves in their place.
special_terms <- c(
  special("cluster", "survival", paste(
    "Leave it out, and get clustered standard errors from",
    "sandwich::vcovCL(fit, cluster = ~ id)."
  )),
  special("strata", "survival", paste(
    "To give each stratum its own level and spread, put the factor in both parts:",
    "y ~ x + g | g."
  )),
  special(
    c("frailty", "frailty.gamma", "frailty.gaussian", "frailty.t", "Error", "random", "re"),
    c("survival", "gamlss", "gam"),
    "For a random effect of each group, write (1 | id)."
  ),
  special(
    c("s", "te", "ti", "t2", "lo", "pspline", "pb", "cs", "ps", "gp", "rqss", "qss", "sm"),
    c("mgcv", "gam", "survival", "gamlss", "brms", "VGAM", "quantreg"),
    "No term is smoothed: for a curve, use splines::ns(x, df = 4), and for groups, (1 | g)."
  ),
  special(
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
