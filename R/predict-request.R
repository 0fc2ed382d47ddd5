# The arguments of predict(), and the tables of its types and links.

# - at: what `at` holds, if the type takes it;
# - log: whether it has a logarithm;
# - mixes: whether it describes the distribution, so that a mixture has it too;
# - central: whether a prediction interval can stand around it;
# - sample: whether a fit to one sample has it.
prediction_type <- function(at = NULL, log = FALSE, mixes = TRUE, central = FALSE, sample = TRUE) {
  list(at = at, log = log, mixes = mixes, central = central, sample = sample)
}

# Java's PredictionType has the same names, but for "terms".
type_table <- list(
  response = prediction_type(central = TRUE),
  link = prediction_type(mixes = FALSE),
  mean = prediction_type(central = TRUE),
  variance = prediction_type(),
  quantile = prediction_type(at = "probabilities"),
  probability = prediction_type(at = "values of the response", log = TRUE),
  density = prediction_type(at = "values of the response", log = TRUE),
  parameters = prediction_type(mixes = FALSE),
  conditional = prediction_type(sample = FALSE),
  zero = prediction_type(sample = FALSE),
  one = prediction_type(sample = FALSE),
  terms = prediction_type(mixes = FALSE, sample = FALSE)
)

# The names of the types that have a property.
types_with <- function(property) {
  values <- lapply(type_table, `[[`, property)
  names(Filter(function(value) !is.null(value) && !isFALSE(value), values))
}

# Checks the arguments of predict(), and returns them as a list.
prediction_request <- function(type, at, se.fit, interval, level, uncertainty = FALSE,
                               elementwise = FALSE, log = FALSE, types = names(type_table)) {
  type <- match_choice(type, types, "type")
  request <- list(
    type = type, at = prediction_points(at, type), se = check_flag(se.fit, "se.fit"),
    interval = match_choice(interval, c("none", "confidence", "prediction"), "interval"),
    level = check_level(level), uncertainty = check_flag(uncertainty, "uncertainty"),
    elementwise = check_flag(elementwise, "elementwise"), log = check_flag(log, "log")
  )
  if (request$interval == "prediction" && !type_table[[type]]$central) {
    abort(
      "a prediction interval is for a new response, so it does not go with type = \"", type,
      "\": use interval = \"confidence\", or type = \"response\""
    )
  }
  if (request$log) check_goes_with("`log`", "log", type)
  if (request$elementwise) check_goes_with("`elementwise`", "at", type)
  if (request$uncertainty && !type_table[[type]]$mixes) {
    warn_no_effect(
      "`uncertainty` has no effect on type = \"", type, "\": use `se.fit` for its error"
    )
    request$uncertainty <- FALSE
  }
  request
}

# Other packages pass a `level` whatever they ask for, so only a user's is named. `caller` is the
# frame from which predict() was called.
warn_of_unused_level <- function(request, given, caller) {
  if (given && request$interval == "none" && !is_package_code(caller)) {
    warn_no_effect("`level` has no effect without `interval`")
  }
}

check_goes_with <- function(argument, property, type) {
  suited <- types_with(property)
  if (!type %in% suited) {
    quoted <- dQuote(suited, FALSE)
    abort(
      argument, " goes with type ", listed(utils::head(quoted, -1)), " or ",
      utils::tail(quoted, 1), ", not \"", type, "\""
    )
  }
}

prediction_points <- function(at, type) {
  wanted <- type_table[[type]]$at
  if (is.null(wanted)) {
    if (!is.null(at)) check_goes_with("`at`", "at", type)
    return(NULL)
  }
  if (length(at) == 0) abort("type = \"", type, "\" needs `at`: one or more ", wanted)
  at <- as.vector(as_doubles(at, "at"))
  if (wanted == "probabilities" && any(at < 0 | at > 1, na.rm = TRUE)) {
    abort("`at` must be probabilities, from 0 to 1, for type = \"", type, "\"")
  }
  at
}

# The links as R functions, which emmeans, insight and effects ask for.
# Each has the link, its inverse, and the slope of that.
link_table <- list(
  logit = list(link = stats::qlogis, inverse = stats::plogis, slope = stats::dlogis),
  probit = list(link = stats::qnorm, inverse = stats::pnorm, slope = stats::dnorm),
  cloglog = list(
    link = function(p) log(-log1p(-p)),
    inverse = function(u) -expm1(-exp(u)), slope = function(u) exp(u - exp(u))
  ),
  loglog = list(
    link = function(p) -log(-log(p)),
    inverse = function(u) exp(-exp(-u)), slope = function(u) exp(-u - exp(-u))
  ),
  cauchit = list(link = stats::qcauchy, inverse = stats::pcauchy, slope = stats::dcauchy)
)
