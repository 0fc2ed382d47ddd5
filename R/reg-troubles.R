# What makes a regression untrustworthy, for its warnings and for its printout.

# Returns a message for each trouble, named by its condition's class.
reg_troubles <- function(fit) {
  separated <- is_separated(fit)
  flat <- fit$undetermined & !separated
  failed <- fit$status == "failed"
  ridge <- !failed && (any(flat) || fit$status == "ridge" && !any(separated))
  c(
    gkw_failed = if (failed) {
      paste0(
        "the search stopped short of a maximum, so the estimates cannot be trusted.",
        describe_equal_groups(fit), " Try ", describe_remedy(fit),
        if (fit$family != "beta") " A response with very little spread needs family = \"beta\"."
      )
    },
    gkw_separation = if (any(separated)) {
      paste0(
        "there is separation in the inflation part: for some rows, the covariates make an end ",
        "certain or impossible. So there is no finite estimate of ",
        listed(names(which(separated))), ". Drop or merge those terms of `inflation`."
      )
    },
    gkw_ridge = if (ridge) describe_ridge(fit, flat),
    gkw_cut_off = if (fit$cut_off) {
      paste(
        "the fitted density is cut off at the data, so it will fail on new rows. Try",
        describe_remedy(fit)
      )
    }
  )
}

describe_remedy <- function(fit) {
  unpenalised <- fit$spec$method == "ml" && family_table[[fit$family]]$size > 2
  paste0(if (unpenalised) "method = \"penalised\", or ", "a smaller model.")
}

warn_of_troubles <- function(fit) {
  if (fit$status == "converged" && !fit$cut_off && !any(fit$undetermined)) {
    return()
  }
  troubles <- reg_troubles(fit)
  for (class in names(troubles)) warn(troubles[[class]], class = class)
}

is_separated <- function(fit) {
  fit$undetermined & coefficient_parts(fit$parts) %in% end_parts & fit$status != "failed"
}

describe_ridge <- function(fit, flat) {
  paste0(
    "the likelihood is flat, or still rising, ",
    if (any(flat)) paste("along", listed(names(which(flat)))) else "in some direction",
    ", so the Hessian is singular and those estimates cannot be trusted.",
    describe_equal_groups(fit)
  )
}

describe_equal_groups <- function(fit) {
  groups <- utils::head(equal_groups(fit), 5)
  if (length(groups) > 0) paste0(" The responses are all equal where ", listed(groups), ".")
}

# Describes the groups, of any factor or two-valued covariate, whose responses have no spread.
equal_groups <- function(fit) {
  response <- reg_response(fit)
  rows <- interior_rows(fit)
  terms <- lapply(fit$parts[interior_parts(fit$spec)], `[[`, "terms")
  columns <- fit$model[unique(unlist(lapply(terms, variable_positions, fit$model)))]
  grouping <- function(x) is.factor(x) || !is.matrix(x) && length(unique(x)) == 2
  columns <- Filter(grouping, columns)
  is_equal <- function(y, x) tapply(y[rows], x[rows], function(y) all(y == y[[1]]))
  unlist(lapply(names(columns), function(name) {
    x <- columns[[name]]
    equal <- is_equal(response$lower, x) & is_equal(upper_ends(response), x)
    sprintf("%s is %s", name, names(which(equal)))
  }))
}

# Which rows tell about the parts for values inside (0, 1).
interior_rows <- function(fit) {
  response <- reg_response(fit)
  inside <- fit$spec$step > 0 | upper_ends(response) > 0 & response$lower < 1
  is_counted(response) & inside
}
