# Where the error of the estimates, taken as normal, puts some mass far from a row's data.
# A `member` is as in predict-engine.R.

# Is the error of log(beta) far from normal? This is the rule of Java's BetterCoordinates.
has_skewed_error <- function(log_beta, se) log_beta > 6 & se > log_beta / 5

# The rows of a member to which that rule applies.
skewed_rows <- function(member) {
  if (interior_parts(member$model)[[2]] != "beta") {
    return(FALSE)
  }
  se <- sqrt(rowSums(part_product(2, member, held_root(member$root, member$undetermined))^2))
  # With alpha as the first part, the valley between the two is curved however short it is.
  if (member$model$target == "parameters") se[se > 0] <- Inf
  has_skewed_error(member$eta[, 2], se) %in% TRUE
}

# Returns the `model` whose first two parts are a quantile and log(alpha), with the same rows'
# predictors `eta`, and to first order their `error`.
in_better_coordinates <- function(model, eta, error) {
  better <- replace(model, c("target", "shape"), list("quantile", "alpha"))
  convert <- function(eta) {
    alpha <- engine_predict(model, eta, "alpha")
    if (model$target == "parameters") {
      eta[, 1] <- stats::qlogis(engine_predict(model, eta, "inside_median"))
    }
    replace(eta, col(eta) == 2, log(alpha))
  }
  step <- unit_move / pmax(rowSums(abs(error)), unit_move)
  moved <- (convert(eta + step * error) - convert(eta - step * error)) / (2 * step)
  list(model = better, eta = convert(eta), error = moved)
}

# Returns a regression's `cases`, which under `uncertainty` then warn once of such rows in a new
# group. Java keeps their own coordinates.
with_skew_warning <- function(cases, request) {
  if (!request$uncertainty || !isTRUE(cases$new_groups)) {
    return(cases)
  }
  members <- cases$members
  warned <- FALSE
  cases$members <- function(rows, errors) {
    found <- members(rows, errors)
    if (errors && !warned && any(skewed_rows(found[[1]]) & found[[1]]$variance > 0)) {
      warned <<- TRUE
      warn(
        "log(beta) is large and unsure, so `uncertainty` gives a new group a remote tail, which ",
        "can decide a mean or a far quantile. Fit again with shape = \"alpha\".",
        class = "gkw_remote_tail"
      )
    }
    found
  }
  cases
}

# A remote tail decides a moment that `uncertainty` makes more than so many times as large. A
# mean counts from the nearer end.
remote_ratios <- c(mean = 1.5, variance = 25)

# Compares the `mixed` values of a type with those of the `members` at their estimates.
has_remote_tail <- function(type, mixed, members) {
  if (!type %in% names(remote_ratios)) {
    return(FALSE)
  }
  plain <- engine_values(lapply(members, `[[<-`, "root", NULL), type)$values
  ratio <- if (type == "mean") pmax(mixed / plain, (1 - mixed) / (1 - plain)) else mixed / plain
  any(ratio > remote_ratios[[type]], na.rm = TRUE)
}

warn_of_remote_moments <- function() {
  warn(
    "for some rows, the error of the estimates and not the data decides this moment, through a ",
    "remote tail. The median is not affected. Covariates in the spread are the usual cause: ",
    "y ~ x | 1 has none.",
    class = "gkw_remote_tail"
  )
}
