# The steps of advise(), but for text and exact ends.

# Applies `template`, an expression in `.`, to the values and the request alike.
mend <- function(case, template, ...) {
  case$x <- eval(template, list(. = case$x), asNamespace("stats"))
  case$request <- transform_data(case$request, template)
  case$said <- c(case$said, paste0(...))
  case
}

give_up <- function(case, ...) {
  case$said <- c(case$said, paste0(...))
  case$stuck <- TRUE
  case
}

# Advice does arithmetic, which needs a plain vector.
mend_class <- function(case) {
  while (is.data.frame(case$x)) case <- mend(case, quote(.[[1]]))
  x <- case$x
  if (is_text(x)) {
    return(case)
  }
  size <- if (inherits(x, "units")) suppressWarnings(units_in_one(x, "x")) else 1
  template <- if (inherits(x, "haven_labelled")) {
    quote(as.numeric(haven::zap_labels(.)))
  } else if (size != 1) {
    bquote(as.numeric(.(quote(.))) / .(size))
  } else if (!is.null(dim(x)) || !all(oldClass(x) %in% "AsIs")) {
    quote(as.numeric(.))
  }
  if (!is.null(template)) case$request <- transform_data(case$request, template)
  case$x <- suppressWarnings(as.double(as_doubles(x, "x")))
  case
}

# Up to this share of a sample, bad values are slips rather than its scale.
stray_share <- 0.2

# Ratios that overshoot 1 stay below this. Percentages seldom do.
least_top_percentage <- 2

# Sums of shares miss 0 and 1 by less than this.
arithmetic_error <- 1e-12

mend_scale <- function(case) {
  known <- case$x[!is.na(case$x)]
  few <- function(bad) sum(bad) <= max(1, stray_share * length(known)) && !all(bad)
  outside <- known < -arithmetic_error | known > 1 + arithmetic_error
  if (!any(outside) || few(outside)) {
    return(case)
  }
  plausible <- known >= 0 & known <= 100
  if (!few(!plausible) || max(known[plausible]) < least_top_percentage) {
    return(give_up(
      case, "Too many values are outside to be slips. Rescale data with known bounds ",
      "a and b as (x - a) / (b - a)."
    ))
  }
  if (mean(known[plausible & known != 0] > 1) <= 0.5) {
    return(give_up(
      case, "Most values could be proportions, but many could be percentages. Check that all ",
      "are on one scale; if all are percentages, use x / 100."
    ))
  }
  mend(case, quote(. / 100), "The values look like percentages: divide by 100.")
}

mend_strays <- function(case) {
  excess <- pmax(-case$x, case$x - 1)
  strays <- which(excess > 0)
  if (length(strays) == 0) {
    case
  } else if (max(excess[strays]) <= arithmetic_error) {
    mend(case, quote(pmin(pmax(., 0), 1)), "Values outside [0, 1] miss it only by rounding error.")
  } else {
    mend(
      case, quote(replace(., . < 0 | . > 1, NA)), "Check the ",
      if (length(strays) == 1) "value" else paste(length(strays), "values"),
      " out of range for a slip or a missing-value code. To go on, treat ",
      if (length(strays) == 1) "it" else "them", " as missing."
    )
  }
}

mend_missing <- function(case) {
  request <- case$request
  if (!anyNA(case$x) || request$name == "gkw_reg" || isTRUE(request$call$na.rm)) {
    return(case)
  }
  if (all(is.na(case$x))) {
    return(give_up(case, "There is no number among the values."))
  }
  if (request$name %in% c("gkw_fit", "gkw_compare")) {
    case$request$call$na.rm <- TRUE
    case$said <- c(case$said, "`na.rm = TRUE` leaves out the missing values.")
    return(case)
  }
  if (!is.null(request$call$weights)) {
    case$request$call$weights <- bquote(.(request$call$weights)[!is.na(.(request$data))])
  }
  mend(case, quote(na.omit(.)), "Leave out the missing values.")
}
