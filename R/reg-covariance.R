# A covariance that the user gives in place of the model's own, such as a robust one.

# Returns `given`, a matrix or a function of the fit, without any aliased coefficients.
# `name` is that of the user's argument.
given_covariance <- function(fit, given, name = "vcov.") {
  if (is.function(given)) given <- given(fit)
  if (is.null(dim(given)) && !is.numeric(given)) {
    abort(
      "`", name, "` must be a matrix or a function of the fit, not ", describe_type(given),
      ". For clusters, give sandwich::vcovCL(fit, cluster = ~group)."
    )
  }
  given <- as.matrix(given)
  kept <- !is.na(fit$coefficients)
  wanted <- if (nrow(given) == length(kept)) names(kept) else names(which(kept))
  if (!identical(dim(given), rep(length(wanted), 2))) {
    abort("`", name, "` must have a row and a column for each of the ", sum(kept), " estimates")
  }
  order <- lapply(list(rownames(given), colnames(given)), covariance_order, wanted, name)
  given <- as_doubles(given, name)[order[[1]], order[[2]], drop = FALSE]
  dimnames(given) <- list(wanted, wanted)
  if (nrow(given) == length(kept)) given[kept, kept, drop = FALSE] else given
}

# Other packages also name a covariance by a string, or by a formula of clusters, and hand on
# `arguments` for it. Returns a matrix, or NULL for the model's own.
requested_covariance <- function(fit, vcov, arguments = NULL) {
  if (is.null(vcov) || isTRUE(vcov)) {
    return(NULL)
  }
  if (inherits(vcov, "formula")) {
    arguments$cluster <- vcov
    vcov <- "CL"
  }
  if (!is.null(arguments$cluster)) arguments$cluster <- reg_clusters(fit, arguments$cluster)
  if (is.character(vcov) && length(vcov) == 1) {
    if (grepl("^HC[0-9]", vcov)) {
      if (!vcov %in% c("HC0", "HC1")) refuse_leverage_correction(fit, vcov)
      arguments$type <- vcov
      vcov <- "HC"
    }
    vcov <- sandwich_function(vcov)
  }
  if (is.function(vcov)) vcov <- do.call(vcov, c(list(fit), arguments))
  given_covariance(fit, vcov, "vcov")
}

# The user may never have typed the `name`: modelsummary and marginaleffects turn "robust" into it.
refuse_leverage_correction <- function(fit, name) {
  check_independent_rows(fit, "a robust covariance")
  abort(
    "vcov = \"", name, "\"", if (name == "HC3") ", also called \"robust\",",
    " is not available for a gkw_reg. For robust errors, give vcov = \"HC1\" or ",
    "vcov = sandwich::sandwich."
  )
}

sandwich_function <- function(name) {
  if (!requireNamespace("sandwich", quietly = TRUE)) {
    abort("vcov = \"", name, "\" needs package sandwich")
  }
  found <- intersect(c(paste0("vcov", name), name), getNamespaceExports("sandwich"))
  if (length(found) == 0) {
    abort(
      "vcov = \"", name, "\" is not available for a gkw_reg: give \"HC0\", \"HC1\", the name ",
      "of a function of package sandwich, or a matrix"
    )
  }
  getExportedValue("sandwich", found[[1]])
}

# The covariance of the coefficients that are not aliased, as another package asks for it.
covariance_for <- function(fit, vcov, arguments = NULL) {
  given <- requested_covariance(fit, vcov, arguments)
  if (is.null(given)) stats::vcov(fit, complete = FALSE) else given
}

# Where each of the coefficients `wanted` is among a matrix's `labels`, if it has any.
covariance_order <- function(labels, wanted, name) {
  if (is.null(labels) || identical(labels, wanted)) {
    return(seq_along(wanted))
  }
  if (!all(wanted %in% labels)) {
    abort(
      "`", name, "` is named for other coefficients: it lacks ",
      listed_few(setdiff(wanted, labels))
    )
  }
  match(wanted, labels)
}

# The standard errors under a user's `vcov`, or at NULL under the model's own.
chosen_errors <- function(fit, vcov) {
  errors <- standard_errors(fit)
  if (is.null(vcov)) {
    return(errors)
  }
  variances <- replace(errors, !is.na(fit$coefficients), diag(given_covariance(fit, vcov, "vcov")))
  errors_from(variances, errors)
}

# An estimate with no standard error of its `own` gets none from a user's `variances` either.
errors_from <- function(variances, own) {
  variances[is.na(own)] <- NA
  if (any(variances < 0, na.rm = TRUE)) {
    abort(
      "`vcov` has a negative variance for ", listed_few(names(which(variances < 0))), ". ",
      covariance_advice
    )
  }
  sqrt(variances)
}

covariance_advice <- "If it is from sandwich::vcovCL(), add fix = TRUE."

# Returns the fit with the root of a user's `vcov`, for the delta method. The coefficients whose
# variance is NA there, as under separation, are marked in `without_variance`.
with_covariance <- function(fit, vcov) {
  if (is.null(vcov)) {
    return(fit)
  }
  given <- given_covariance(fit, vcov, "vcov")
  kept <- which(!is.na(fit$coefficients))
  known <- !is.na(diag(given))
  fit$root <- diag(0, length(fit$coefficients))
  fit$without_variance <- seq_along(fit$coefficients) %in% kept[!known]
  if (any(known)) {
    fit$root[kept[known], kept[known]] <- covariance_root(given[known, known, drop = FALSE])
  }
  fit
}

lacks_variance <- function(fit) if (is.null(fit$without_variance)) FALSE else fit$without_variance

check_covariance_use <- function(fit, request) {
  if (!request$se && !request$uncertainty && request$interval != "confidence") {
    warn_no_effect("`vcov` has no effect without `se.fit`, a confidence interval or `uncertainty`")
  }
  lacking <- names(fit$coefficients)[lacks_variance(fit)]
  if (request$uncertainty && length(lacking) > 0) {
    abort("`uncertainty` needs every variance, but `vcov` has NA for ", listed_few(lacking))
  }
}

# Rounding leaves the eigenvalues of a singular matrix of correlations, as from few clusters,
# far closer to 0 than this. It also bounds their asymmetry.
correlation_tolerance <- 1e-6

# Works on correlations, so that the scales of the covariates do not matter.
covariance_root <- function(covariance) {
  scales <- sqrt(abs(diag(covariance)))
  divisors <- replace(scales, scales == 0, 1)
  correlations <- covariance / tcrossprod(divisors)
  if (!isTRUE(all(abs(correlations - t(correlations)) < correlation_tolerance))) {
    abort("`vcov` must be finite and symmetric")
  }
  spectrum <- eigen(correlations, symmetric = TRUE)
  if (min(spectrum$values) < -correlation_tolerance) {
    abort("`vcov` gives some predictions a negative variance. ", covariance_advice)
  }
  scales * sweep(spectrum$vectors, 2, sqrt(pmax(spectrum$values, 0)), "*")
}
