# What a printout says in words. `x` is a fit's summary.

fit_notes <- function(x) {
  estimates <- x$coefficients[, "Estimate"]
  c(
    paste0("Status: ", x$status, ". ", explain_status(x)),
    if (isTRUE(any(x$cut_off))) describe_cut_off(x, x$cut_off),
    describe_strength(x),
    describe_tie(x[["tie"]]),
    if (isTRUE(estimates["delta"] < 0)) {
      "The d, p, q and r functions do not take a delta below 0: use predict() and simulate()."
    }
  )
}

# Wraps paragraphs, but keeps on one line the phrases that a user would copy or search for.
wrap_notes <- function(notes) {
  for (phrase in c("method = \"penalised\"", "cut off")) {
    notes <- gsub(phrase, chartr(" ", "~", phrase), notes, fixed = TRUE)
  }
  chartr("~", " ", strwrap(notes))
}

explain_status <- function(x) {
  switch(x$status,
    converged = explain_weak(x),
    boundary = paste(
      "The maximum is at delta = 0, the least that maximum likelihood allows, where delta has no",
      "standard error. The data asks for a delta below 0, that is for more weight near 1, as in a",
      "U or J shape: method = \"penalised\" allows that."
    ),
    ridge = explain_ridge(x),
    failed = "The search stopped short of a maximum. Try a `start`."
  )
}

# With a standard error of this many times its estimate, a 95% interval spans a factor of 2,500.
weak_error <- 2

explain_weak <- function(x) {
  estimates <- x$coefficients[, "Estimate"]
  units <- estimates + unit_shift(names(estimates))
  weak <- names(which(x$coefficients[, "Std. Error"] > weak_error * units))
  if (length(weak) > 0) {
    paste0("But the data barely determines ", listed(weak), ": see confint().")
  }
}

# The ends of a summary in format version 1 were never checked, and it holds no data.
explain_ridge <- function(x) {
  paste0(
    "The likelihood is flat, or still rising, along ", listed(x$ridge), ". ",
    if (isFALSE(any(x$cut_off))) {
      paste0(
        "The fitted distribution is usable, but those estimates are not.",
        if (!is_penalised(x) && any(c("gamma", "delta", "lambda") %in% x$ridge)) {
          " Try method = \"penalised\"."
        }
      )
    } else {
      "Those estimates mean nothing."
    },
    if (anyNA(x$cut_off)) " Print the fit itself to have the ends of its density checked."
  )
}
