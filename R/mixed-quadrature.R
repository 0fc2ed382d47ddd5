# How random effects are integrated out: by Laplace's method, or by quadrature with `nAGQ` nodes.
#
# A fit by quadrature has `nodes` in its `spec`. One by Laplace's method that Java does not trust
# has `poor_laplace`: how many standard errors it is off, or NaN where the Hessian of the effects
# is nearly singular.

count_nodes <- function(spec) if (is.null(spec[["nodes"]])) 1 else spec[["nodes"]]

with_nodes <- function(spec, nodes) {
  spec$nodes <- if (nodes > 1) nodes
  spec
}

# Adds to a fit what the engine has `found`. Its call then asks for the method that was used, so
# that refits keep it.
with_integration <- function(fit, found) {
  fit$poor_laplace <- if (found$poor_laplace == 1) found$laplace_miss
  if (is_mixed(fit) && found$nodes != count_nodes(fit$spec)) fit$call$nAGQ <- found$nodes
  fit$spec <- with_nodes(fit$spec, found$nodes)
  fit
}

# Tells of a method other than the one asked for, with so many `nodes`. A `refit` that has lost its
# random terms was not asked.
report_method <- function(fit, nodes, refit) {
  if (nodes > 1 && !is_mixed(fit) && !refit) {
    warn_no_effect("`nAGQ` has no effect on a model with no random effects")
  }
  if (nodes == 1 && count_nodes(fit$spec) > 1) {
    text <- paste0(
      "Laplace's method fails on these data, so the fit went on by quadrature, with nAGQ = ",
      count_nodes(fit$spec), ". Give that to any fit that you compare with this one.\n"
    )
    message(structure(list(message = text), class = c("gkw_quadrature", "message", "condition")))
  }
}

describe_quadrature <- function(fit) {
  if (count_nodes(fit$spec) > 1) {
    paste0("The likelihood is by adaptive quadrature, with ", count_nodes(fit$spec), " nodes.")
  }
}

describe_poor_laplace <- function(fit) {
  miss <- fit[["poor_laplace"]]
  if (is.null(miss)) {
    NULL
  } else if (is.nan(miss)) {
    paste(
      "the Hessian of the random effects is nearly singular, so Laplace's method is poor: the",
      "log-likelihood may be too high, and the estimates biased. Quadrature has no such fault,",
      "but needs one grouping with one effect, and reml = FALSE."
    )
  } else {
    paste0(
      "Laplace's method is poor here: quadrature would move an estimate by about ",
      format(miss, digits = 2), " of its standard errors. Use update(fit, nAGQ = ", usual_nodes(),
      ")."
    )
  }
}

usual_nodes <- function() java_fact("enough_nodes")

# Two approximations can differ by more than two models do. `results` are fits, or the engine's
# replies with a fit's `random`. A likelihood with no random effects is exact, and always compares.
check_same_method <- function(results, what) {
  mixed <- Filter(function(x) is.list(x) && length(x[["random"]]) > 0, results)
  nodes <- vapply(mixed, function(x) count_nodes(if (is.null(x[["spec"]])) x else x$spec), 0)
  if (any(nodes != nodes[1])) abort_methods(what, max(nodes))
}

abort_methods <- function(what, nodes) {
  abort(
    what, " compares likelihoods that are approximated by different methods, as when a fit ",
    "goes on by quadrature where Laplace's method fails. Give every fit the same `nAGQ`, as with ",
    "update(fit, nAGQ = ", nodes, ").",
    class = c("gkw_method_comparison", "gkw_bad_argument")
  )
}
