# Package effects describes a model through a glm() that it gives the model's estimates.

# nolint start: object_name_linter.

#' @exportS3Method effects::Effect
Effect.gkw_reg <- function(focal.predictors, mod, ..., vcov. = NULL, residuals = FALSE,
                           partial.residuals = FALSE) {
  check_reg(mod)
  if (!has_plain_link(mod$spec)) {
    abort(
      "package effects needs a response that is the inverse link of the first part. With ",
      "inflation or target = \"parameters\", use marginaleffects, ggeffects or emmeans."
    )
  }
  if (residuals || partial.residuals) abort("a gkw_reg has no partial residuals")
  warn_of_shifting_terms(mod)
  method <- utils::getS3method("Effect", "default", envir = asNamespace("effects"))
  found <- method(focal.predictors, mod, ..., sources = effect_sources(mod, vcov.))
  if (is.list(found)) {
    found$response <- names(mod$model)[[1]]
    found$formula <- stats::formula(terms(mod))
  }
  found
}

# nolint end

effect_sources <- function(fit, vcov) {
  response <- quote(.response) # The glm() needs one, but nothing depends on its values.
  data <- covariates(fit)
  data[[as.character(response)]] <- 0.5
  # The fit's own `predvars` keep a basis such as poly()'s as it was.
  own <- terms(fit)
  terms <- terms(new_formula(response, own[[3]], environment(own)))
  attr(terms, "predvars") <- replace(attr(own, "predvars"), 2, list(response))
  estimates <- coef(fit, 1)
  kept <- names(which(!is.na(estimates)))
  covariance <- stats::vcov(fit, 1)
  covariance[kept, kept] <- covariance_for(fit, vcov)[kept, kept]
  list(
    call = call(
      "glm",
      data = data, contrasts = fit$parts[[1]]$contrasts, offset = fit$model[["(offset)"]]
    ),
    formula = terms, family = effect_family(fit), coefficients = estimates, vcov = covariance
  )
}

# effects uses z for a binomial family, and t for others.
effect_family <- function(fit) {
  link <- link_table[[fit$spec$link]]
  family <- stats::quasibinomial()
  family[c("link", "linkfun", "linkinv", "mu.eta")] <-
    list(fit$spec$link, link$link, link$inverse, link$slope)
  if (is.infinite(test_df(fit))) family$family <- "binomial"
  family$initialize <- expression(mustart <- y)
  family
}
