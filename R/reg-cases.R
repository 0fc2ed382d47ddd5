# A regression's rows, as the `cases` of predict_cases().

# `shift` and `variance` are NULL, or have a value for each row: the mean and the variance of a
# further normal term in the first linear predictor.
reg_cases <- function(fit, frame, shift = NULL, variance = NULL) {
  list(
    size = nrow(frame), names = row.names(frame), mixed = any(variance > 0),
    width = length(fit$coefficients) + length(fit$parts),
    members = function(rows, errors) {
      member <- reg_member(fit, frame_block(frame, rows), errors)
      if (!is.null(shift)) member$eta[, 1] <- member$eta[, 1] + shift[rows]
      if (any(variance[rows] > 0)) member$variance <- variance[rows]
      list(member)
    },
    failed = fit$status == "failed", delta_floor = if (has_delta_floor(fit)) 0,
    df = test_df(fit),
    unsure = function(type) {
      if (type %in% parameter_names) type <- "parameters"
      unsure <- unsure_rows(fit, frame, reg_designs(fit, frame), type)
      if (!any(lacks_variance(fit))) unsure else rows_without_variance(fit, frame, type, unsure)
    }
  )
}

reg_member <- function(fit, frame, errors, designs = reg_designs(fit, frame)) {
  member <- list(model = fit$spec, eta = linear_predictors(fit, frame, designs))
  if (errors) c(member, fit[c("root", "undetermined")], list(designs = designs)) else member
}

# Takes rows that are in order.
frame_block <- function(frame, rows) {
  if (length(rows) == nrow(frame)) frame else frame[rows, , drop = FALSE]
}

# Gives the rows that na.exclude() dropped their places again, where they predict NA.
with_excluded_rows <- function(cases, na.action) {
  if (!inherits(na.action, "exclude")) {
    return(cases)
  }
  fitted <- stats::napredict(na.action, stats::setNames(seq_len(cases$size), cases$names))
  utils::modifyList(cases, list(
    size = length(fitted), names = names(fitted),
    members = function(rows, errors) {
      present <- unique(c(stats::na.omit(fitted[rows]), if (all(is.na(fitted[rows]))) 1))
      lapply(cases$members(present, errors), member_rows, match(fitted[rows], present))
    },
    unsure = if (!is.null(cases$unsure)) {
      function(type) {
        unsure <- cases$unsure(type)
        if (!is.null(unsure)) unsure[fitted] %in% TRUE
      }
    }
  ))
}

member_rows <- function(member, rows) {
  take <- function(x) if (!is.null(x)) x[rows, , drop = FALSE]
  member$eta <- take(member$eta)
  member$variance <- member$variance[rows]
  if (!is.null(member$designs)) member$designs <- lapply(member$designs, take)
  member
}

# Predicts new rows, and names any that an infinite covariate leaves with no prediction.
predict_new_cases <- function(request, cases, frame) {
  infinite <- integer()
  members <- cases$members
  cases$members <- function(rows, errors) {
    lapply(members(rows, errors), function(member) {
      own <- which(rowSums(is.infinite(member$eta)) > 0)
      infinite <<- union(infinite, rows[own])
      member$eta[own, ] <- NA
      member
    })
  }
  found <- predict_cases(request, cases)
  if (length(infinite) > 0) {
    warn(
      "a covariate or offset is infinite in ", name_rows(frame, infinite), " of `newdata`, ",
      "where the prediction is NA",
      class = "gkw_infinite_covariate"
    )
  }
  found
}
