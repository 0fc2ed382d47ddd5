# The first thing that each package asks of an average, refused before its defaults fail obscurely.

# nolint start: object_name_linter.

#' @exportS3Method insight::model_info
model_info.gkw_average <- function(x, ...) abort(no_single_model("insight and ggeffects"))

#' @exportS3Method insight::get_predicted
get_predicted.gkw_average <- function(x, ...) abort(no_single_model("insight and ggeffects"))

#' @exportS3Method insight::get_parameters
get_parameters.gkw_average <- function(x, ...) abort(no_coefficients("get_parameters()"))

#' @exportS3Method parameters::model_parameters
model_parameters.gkw_average <- function(model, ...) abort(no_coefficients("model_parameters()"))

#' @exportS3Method DHARMa::getFamily
getFamily.gkw_average <- function(object, ...) abort(no_single_model("DHARMa's methods"))

# nolint end

no_single_model <- function(packages) {
  paste(
    packages, "take one model, not an average of several. It has its own predict(), simulate(),",
    "residuals() and plot()."
  )
}
