# The body of predict(), for regressions and for fits, which are models with one row.

prediction_types <- c(
  "response", "link", "mean", "variance", "quantile", "probability", "density", "parameters"
)

# Checks the arguments of predict(), and returns them as a list.
prediction_request <- function(type, at, se.fit, interval, level, types = prediction_types) {
  type <- match_choice(type, types, "type")
  interval <- match_choice(interval, c("none", "confidence", "prediction"), "interval")
  if (interval == "prediction" && !type %in% c("response", "mean")) {
    abort(
      "a prediction interval is for a new response, so it does not go with type = \"", type,
      "\": use interval = \"confidence\", or type = \"response\""
    )
  }
  list(
    type = type, at = prediction_points(at, type), se = check_flag(se.fit, "se.fit"),
    interval = interval, level = check_level(level)
  )
}

# Like match.arg(), with a classed error that names the argument.
match_choice <- function(x, choices, name) {
  if (identical(x, choices)) {
    return(choices[[1]])
  }
  found <- if (is.character(x) && length(x) == 1) pmatch(tolower(x), tolower(choices))
  if (length(found) == 0 || is.na(found)) {
    abort(
      "`", name, "` must be one of ", listed(dQuote(choices, FALSE)), ", not ",
      deparse(x, nlines = 1)
    )
  }
  choices[[found]]
}

prediction_points <- function(at, type) {
  if (!type %in% c("quantile", "probability", "density")) {
    if (!is.null(at)) {
      abort("`at` goes with type \"quantile\", \"probability\" or \"density\", not \"", type, "\"")
    }
    return(NULL)
  }
  if (length(at) == 0) {
    wanted <- if (type == "quantile") "probabilities" else "values of the response"
    abort("type = \"", type, "\" needs `at`: one or more ", wanted)
  }
  at <- as.vector(as_doubles(at, "at"))
  if (type == "quantile" && any(at < 0 | at > 1, na.rm = TRUE)) {
    abort("`at` must be probabilities, from 0 to 1, for type = \"quantile\"")
  }
  at
}

# Answers a prediction_request(). `cases` is a list of:
# - eta: the linear predictors, with a row for each case and a column for each part;
# - names: those of the cases, or NULL;
# - evaluate: function(eta, type, at, lower, log), as engine_predict() without its model;
# - root: a root of the coefficients' covariance, with a row for each, or NULL if there is none;
# - designs: a matrix for each part, or NULL for an intercept. Leave it out if all are NULL;
# - unsure: which cases have no standard error, or NULL for none;
# - link: the name of the link, if the "response" is the inverse link of the first part;
# - delta_floor: the least delta of the model, if it is not -1.
predict_cases <- function(request, cases) {
  columns <- prediction_columns(request, cases)
  shaped <- function(field) shape_prediction(columns[[field]], request, cases)
  fit <- shaped("fit")
  if (request$interval != "none") {
    if (request$interval == "prediction") {
      ends <- (1 + c(-1, 1) * request$level) / 2
      columns[c("lwr", "upr")] <- lapply(ends, function(p) {
        rep_len(cases$evaluate(cases$eta, "quantile", p, TRUE, FALSE), length(columns$fit))
      })
    }
    fit <- bind_limits(fit, columns[c("fit", "lwr", "upr")], cases$names)
  }
  if (request$se) list(fit = fit, se.fit = shaped("se")) else fit
}

# Returns `fit`, and if they are needed `se`, `lwr` and `upr`, in which cases run fastest.
prediction_columns <- function(request, cases) {
  level <- if (request$se || request$interval == "confidence") request$level
  types <- if (request$type == "parameters") parameter_names else request$type
  each <- lapply(types, estimate_cases, cases = cases, at = request$at, level = level)
  if (length(each) == 1) each[[1]] else do.call(Map, c(list(c), each))
}

shape_prediction <- function(values, request, cases) {
  labels <- if (request$type == "parameters") parameter_names else sprintf("%.7g", request$at)
  if (length(labels) <= 1) {
    return(stats::setNames(values, cases$names))
  }
  table <- matrix(values, ncol = length(labels), dimnames = list(cases$names, labels))
  if (request$type == "parameters") as.data.frame(table) else table
}

# A matrix like predict.lm()'s, or if a case has several values, an array with a slice for
# each of that matrix's columns.
bind_limits <- function(fit, columns, names) {
  labels <- if (is.null(dim(fit))) list(names) else list(names, colnames(fit))
  size <- if (is.null(dim(fit))) length(fit) else dim(fit)
  array(unlist(columns, use.names = FALSE), c(size, 3), c(labels, list(names(columns))))
}
