# The advice on exact zeros and ones.

advise_ends <- function(case) {
  x <- case$x[!is.na(case$x)]
  inside <- x[x > 0 & x < 1]
  if (length(inside) == 0) {
    return(paste(
      "\nEvery value is 0 or 1, which is a binary outcome and not a proportion:",
      "model it with glm() and family = binomial."
    ))
  }
  model <- as_regression(case$request)
  if (any(c("inflation", "rounded") %in% names(Filter(Negate(is.null), as.list(model$call))))) {
    return(call_line(model))
  }
  paste0(
    "\nThese distributions give no probability to exactly 0 or 1.",
    if (!is.null(case$request$call$fixed)) paste0(" ", no_fixed),
    if (min(inside) < max(inside)) mass_advice(model),
    rounding_advice(model, x, inside),
    if (case$request$name != "gkw_reg" && squeeze_is_harmless(x, inside)) squeeze_advice(case)
  )
}

# Ordered ends need a first part that is a location, and that has something for them to follow.
mass_advice <- function(model) {
  own <- call_line(model, inflation = quote(~1))
  if (identical(model$formula[[3]], 1) || identical(model$call$target, "parameters")) {
    return(paste0("\nIf such values are real, give them a probability of their own:", own))
  }
  paste0(
    "\nIf such values are real, give them a probability that follows the same covariates:",
    call_line(model, inflation = "ordered"),
    "\nIf they have causes of their own, put those in place of the 1:", own
  )
}

no_fixed <- "gkw_reg() has no `fixed`, so it estimates all the family's parameters."

# An end stands apart if the nearest value is more than so many `steps` of the grid away, and more
# than so many standard deviations, `spreads`. Then no grid below `finest` is worth a call.
apart_end <- c(steps = 100, spreads = 0.5, finest = 1e-4)

rounding_advice <- function(model, x, inside) {
  step <- guess_step(inside)
  if (is.null(step)) {
    return("\nThe other values are on no grid, so they cannot be fitted as rounded.")
  }
  ends <- intersect(0:1, x)
  gaps <- c(min(inside), 1 - max(inside))[ends + 1]
  near <- c(apart_end[["steps"]] * eval(step), apart_end[["spreads"]] * stats::sd(inside))
  apart <- isTRUE(max(gaps) > max(near))
  paste0(
    if (apart) {
      paste0(
        "\nRounding is an unlikely explanation: the values are finely recorded, yet no other is ",
        "nearer to ", ends[[which.max(gaps)]], " than ", format(max(gaps), digits = 2),
        ". Check for a slip or a missing-value code."
      )
    },
    if (!apart || eval(step) >= apart_end[["finest"]]) {
      paste0(
        "\nIf they ", if (apart) "do ", "come from rounding, fit each value as an interval:",
        call_line(model, rounded = step)
      )
    }
  )
}

# Steps that people round to, as how many make 1: every scale of up to 1,000
# points, and then decimal steps.
grid_sizes <- c(2:1000, outer(c(2, 4, 5, 10), 10^(3:7)))

# In steps. Doubles are this close on the finest grid, and chance seldom is.
guess_tolerance <- 1e-7

# Returns the coarsest step that all the values are multiples of, as a number or
# as a fraction to print, or NULL.
guess_step <- function(inside) {
  on_grid <- function(size, x) {
    steps <- round(x * size)
    all(abs(x * size - steps) < guess_tolerance & steps > 0 & steps < size)
  }
  values <- unique(inside)
  # A few values rule out nearly every size, at no cost on a large sample.
  likely <- Filter(function(size) on_grid(size, utils::head(values, 20)), grid_sizes)
  size <- Find(function(size) on_grid(size, values), likely)
  if (!is.null(size)) {
    if (max(grid_sizes) %% size == 0) 1 / size else call("/", 1, as.double(size))
  }
}

# Squeezing is harmless if it moves the values inside by less than `shift`, on
# the logit scale and relative to their spread there, and if the ends, whose new
# place is arbitrary, are no more than the share `ends` of the data.
harmless_squeeze <- c(shift = 0.05, ends = 0.02)

squeeze_is_harmless <- function(x, inside) {
  n <- length(x)
  logits <- stats::qlogis(inside)
  shift <- sqrt(mean((stats::qlogis((inside * (n - 1) + 0.5) / n) - logits)^2))
  # An end that lands far from all other values would dominate the fit.
  landing <- stats::qlogis((unique(x[x %in% 0:1]) * (n - 1) + 0.5) / n)
  gap <- max(min(logits) - landing, landing - max(logits))
  n - length(inside) <= harmless_squeeze[["ends"]] * n &&
    shift < harmless_squeeze[["shift"]] * min(1, stats::sd(logits)) && gap < 2 * stats::sd(logits)
}

squeeze_advice <- function(case) {
  n <- as.double(sum(!is.na(case$x)))
  squeezed <- transform_data(case$request, bquote((.(quote(.)) * .(n - 1) + 0.5) / .(n)))
  paste0(
    "\nOr squeeze the data, which here hardly moves the other values:", call_line(squeezed)
  )
}
