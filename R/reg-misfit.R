# What a regression says of the checks of fit that it fails. Java's FitCheck makes them.
#
# A fit's `misfits` is a matrix with a row for each failure, and the columns below. Refits that
# tools such as step() make are not checked, and lack it, as do fits from before format 4.

misfit_columns <- c("part", "weight", "observed", "expected", "p")

# Java sends the failures in turn, and counts parts from 0.
misfit_table <- function(values) {
  if (!is.null(values)) {
    table <- matrix(values, ncol = length(misfit_columns), byrow = TRUE)
    table[, 1] <- table[, 1] + 1
    `colnames<-`(table, misfit_columns)
  }
}

with_misfits <- function(fit) {
  if (is.null(fit[["misfits"]]) && fit$status != "failed") {
    start <- unname(fit$coefficients)
    found <- engine_fit(fit$spec, engine_rows(fit), start, search = FALSE, check = TRUE)
    fit$misfits <- found$misfits
  }
  fit
}

# Describes the failures that `warn`, or else the others. A median's is only a note, since that is
# the default, which most people choose for a typical value and not for its share of the rows.
describe_misfits <- function(fit, warn = TRUE) {
  table <- fit[["misfits"]]
  if (length(table) == 0) {
    return(NULL)
  }
  parts <- names(fit$parts)[table[, "part"]]
  at_end <- parts %in% end_parts
  chosen <- (at_end | fit$spec$tau != 0.5) == warn
  ends <- which(chosen & at_end)
  said <- c(
    if (any(chosen & !at_end)) describe_missed_quantile(fit, table[!at_end, ]),
    if (length(ends) > 0) describe_missed_ends(fit, table[ends, , drop = FALSE], parts[ends])
  )
  if (length(said) > 0) paste(said, collapse = "\nAlso, ")
}

median_note <- function(fit) sprintf("Note: %s", describe_misfits(fit, warn = FALSE))

describe_shares <- function(misfit, event) {
  percent <- function(share) {
    paste0(round(100 * share, if (min(share, 1 - share) < 0.02) 2 else 1), "%")
  }
  paste0(
    "of the ", format_count(round(misfit[["weight"]])), " observations where it misses most, ",
    percent(misfit[["observed"]]), " are ", event, ", not ", percent(misfit[["expected"]])
  )
}

# More shapes can silence the check while the quantile still misses a curve, so this comes first.
bend_advice <- "If plot(fit, \"residuals\") shows a trend, write s(x) for x. If not, try:"

describe_missed_quantile <- function(fit, misfit) {
  lacking <- lacking_labels(fit, 1, 2)
  # Extra shapes cannot mend a spread that follows the covariates, so they come last.
  changes <- c(
    if (length(lacking) > 0) bquote(. ~ . | .(join_calls(c(quote(.), lacking), "+"))),
    rounded = coarse_step(fit)
  )
  if (length(changes) == 0 && fit$family != "gkw") changes <- list(family = "gkw")
  paste0(
    "the ", describe_centre(fit$spec),
    " does not fit, so its coefficients may mislead: ", describe_shares(misfit, "below it"), ". ",
    if (length(changes) > 0) {
      paste0(if ("family" %in% names(changes)) bend_advice else "Try:", update_line(changes))
    } else {
      "Look for a missing curve or interaction, with plot(fit, \"residuals\")."
    }
  )
}

describe_missed_ends <- function(fit, table, parts) {
  lacking <- lapply(parts, lacking_labels, fit = fit, from = interior_parts(fit$spec))
  lacking <- unique(unlist(lacking))
  sides <- lapply(fit$sides$inflation, function(side) {
    join_calls(c(if (!identical(side, 1)) side, lacking), "+")
  })
  shares <- vapply(seq_along(parts), function(i) {
    end <- c(zero = 0, one = 1)[[parts[[i]]]]
    paste0("the mass at ", end, " does not fit: ", describe_shares(table[i, ], paste("at", end)))
  }, "")
  paste0(
    paste(shares, collapse = "; and "), ". So means and other predictions are off.",
    if (length(lacking) > 0) {
      paste0(" Try:", update_line(list(inflation = call("~", join_calls(sides, "|")))))
    }
  )
}

# The terms that some parts, `from`, have and the part `to` lacks.
lacking_labels <- function(fit, from, to) {
  labels <- unlist(lapply(fit$parts[from], part_labels), use.names = FALSE)
  own <- part_labels(fit$parts[[to]])
  # Smooths of the same variables are one term, whatever their settings.
  repeated <- duplicated(lapply(c(own, labels), function(label) {
    if (grepl("^(s|te|ti)[(]", label)) all.vars(str2lang(label)) else str2lang(label)
  }))
  lapply(labels[!utils::tail(repeated, length(labels))], str2lang)
}

# A grid this coarse, in standard deviations of the response, puts whole points of a share on one
# value.
least_coarse_step <- 0.05

# The step of a response that is fitted as exact, but seems to be coarsely rounded.
coarse_step <- function(fit) {
  response <- reg_response(fit)
  inside <- response$lower[interior_rows(fit) & response$lower == upper_ends(response)]
  step <- if (fit$spec$step == 0 && length(inside) > 1) guess_step(inside)
  if (!is.null(step) && eval(step) > least_coarse_step * stats::sd(inside)) step
}

update_line <- function(changes) {
  paste0("\n  ", deparse1(as.call(c(quote(update), quote(fit), changes))))
}
