# What the engine is told of a model's smooths, and what a fit says of them.
#
# A fit with smooths has `smooths`, a data frame with a row for each: its `part`, its `term`, the
# effective degrees of freedom `edf`, a test by `statistic` on `ref_df` with its `p_value`, whether
# its basis is nearly `full`, and in the list `sp` the weight of each penalty.

part_smooths <- function(fit) lapply(fit$parts, `[[`, "smooths")

all_smooths <- function(fit) unlist(part_smooths(fit), recursive = FALSE, use.names = FALSE)

# `smooths` has the bases of each part. Java counts parts and columns from 0.
smooth_fields <- function(smooths) {
  parts <- rep(seq_along(smooths), lengths(smooths))
  if (length(parts) == 0) {
    return(NULL)
  }
  fields <- Map(function(basis, part, i) {
    own <- list(
      part = part - 1, first = basis$columns[[1]] - 1, width = length(basis$columns),
      penalties = unlist(basis$S), sp = replace(basis$sp, basis$sp < 0, NaN)
    )
    stats::setNames(own, paste("smooth", names(own), i))
  }, unlist(unname(smooths), recursive = FALSE), parts, seq_along(parts))
  c(smooths = length(parts), do.call(c, fields))
}

# The fit's table of smooths, from the engine's reply.
smooth_table <- function(smooths, found) {
  bases <- unlist(unname(smooths), recursive = FALSE)
  if (length(bases) == 0) {
    return(NULL)
  }
  owners <- factor(rep(seq_along(bases), lengths(lapply(bases, `[[`, "S"))), seq_along(bases))
  known <- function(x) replace(x, is.nan(x), NA)
  list2DF(list(
    part = rep(names(smooths), lengths(smooths)), term = vapply(bases, `[[`, "", "label"),
    edf = found$smooth_edf, ref_df = found$smooth_ref_df, statistic = known(found$smooth_statistic),
    p_value = known(found$smooth_p), full = found$smooth_small_k == 1,
    sp = unname(split(found$smooth_sp, owners))
  ))
}

# Which of a part's columns belong to smooths.
in_smooths <- function(part) part$assign > length(labels(part$terms))

without_smooths <- function(part) {
  part[c("columns", "assign")] <- lapply(part[c("columns", "assign")], `[`, !in_smooths(part))
  attr(part$terms, "smooths") <- part$smooths <- NULL
  part
}

is_smooth_coefficient <- function(fit) unlist(lapply(fit$parts, in_smooths), use.names = FALSE)

# The coefficients of some parts that are not aliased, where a smooth counts by a column of `by`.
effective_count <- function(fit, parts = names(fit$parts), by = "edf") {
  plain <- coefficient_parts(fit$parts) %in% parts & !is_smooth_coefficient(fit)
  sum(plain & !is.na(fit$coefficients)) + sum(fit$smooths[[by]][fit$smooths$part %in% parts])
}

# Rows that act on a part's design as its penalty does: their cross product is that penalty.
penalty_rows <- function(fit, part) {
  width <- length(fit$parts[[part]]$columns)
  do.call(rbind, Map(function(basis, sp) {
    rows <- matrix(0, length(basis$columns), width)
    spectrum <- eigen(Reduce(`+`, Map(`*`, basis$S, sp), diag(0, nrow(rows))), symmetric = TRUE)
    values <- spectrum$values
    values[values < length(values) * .Machine$double.eps * values[[1]]] <- 0
    rows[, basis$columns] <- sqrt(values) * t(spectrum$vectors)
    rows
  }, fit$parts[[part]]$smooths, fit$smooths$sp[fit$smooths$part == part]))
}

refuse_smooths <- function(fit, what, advice) {
  if (has_smooths(fit)) {
    abort(
      what, " is not available for a fit with smooths. ", advice,
      class = c("gkw_smooth_unsupported", "gkw_bad_argument")
    )
  }
}

# Adds to a fit's `summary` its smooths, and whether each has a `small_k`: it uses nearly all of
# its basis, or it has left a pattern that is too fine for that basis.
with_checked_smooths <- function(summary, fit) {
  rows <- engine_rows(fit)
  eta <- linear_predictors(fit, designs = rows$designs)
  scores <- engine_scores(fit$spec, rows, eta, fit$penalty)$gradient
  weights <- row_weights(fit)
  small <- unlist(Map(function(basis, part, edf, full) {
    own <- scores[, match(part, names(fit$parts))]
    !is_random_basis(basis) && (full || leaves_pattern(basis, edf, fit$model, own, weights))
  }, all_smooths(fit), fit$smooths$part, fit$smooths$edf, fit$smooths$full))
  summary$smooths$small_k <- small
  if (any(small)) {
    terms <- with_prefix(fit$smooths$term, fit$smooths$part, fit$parts)[small]
    summary$notes <- c(summary$notes, paste0(
      "`k` looks too small for ", listed_few(terms), ": fit again with twice the `k`, and see ",
      "whether the curve changes."
    ))
  }
  summary
}

# The rows' scores are summed in bins of a smooth's variables: so many bins for each of its columns,
# but with so many rows in each that their sums are nearly normal.
bins_a_column <- 4
rows_a_bin <- 8

# A pattern in those sums counts if it is significant at this level, and also explains this share
# of the scores' variance. With enough rows, every basis is significantly too small.
pattern_level <- 0.001
pattern_share <- 0.02

leaves_pattern <- function(basis, edf, frame, scores, weights) {
  data <- smooth_data(basis$written, frame)
  by <- data[[basis$by]]
  if (!is.null(by)) scores <- scores * if (is.factor(by)) by == basis$by.level else by
  rows <- which(weights > 0 & scores != 0)
  if (length(rows) < 2 * rows_a_bin) {
    return(FALSE)
  }
  weights <- weights[rows]
  numbers <- Filter(is.numeric, data[basis$term])
  bins <- min(bins_a_column * length(basis$columns), length(rows) / rows_a_bin)
  bins <- max(1, floor(bins^(1 / length(numbers))))
  bin <- Reduce(function(bin, x) {
    bin * bins + ceiling(rank(x[rows], ties.method = "max") * bins / length(rows))
  }, numbers, 0)
  sums <- rowsum(weights * cbind(scores[rows], scores[rows]^2, 1), bin)
  # Scores are skewed, so a bin's own squares can fall far short of its variance.
  variances <- pmax(sums[, 2], sums[, 3] * sum(sums[, 2]) / sum(weights))
  statistic <- sum(sums[, 1]^2 / variances)
  df <- max(1, nrow(sums) - edf)
  stats::pchisq(statistic, df, lower.tail = FALSE) < pattern_level &&
    statistic - df > pattern_share * sum(weights)
}

# The smooths of one part, laid out for printCoefmat().
smooth_tests <- function(smooths, part) {
  own <- smooths[smooths$part == part, ]
  if (NROW(own) == 0) {
    return(NULL)
  }
  table <- as.matrix(own[c("edf", "ref_df", "statistic", "p_value")])
  `dimnames<-`(table, list(own$term, c("edf", "Ref.df", "Chi.sq", "p-value")))
}

# Adds a row for each smooth to tidy()'s `table`, in place of its coefficients. As for a gam,
# `parametric` keeps only the coefficients if TRUE, and only the smooths if FALSE.
with_tidy_smooths <- function(table, fit, parametric) {
  table <- table[!is_smooth_coefficient(fit), ]
  if (isTRUE(parametric)) {
    return(`row.names<-`(table, NULL))
  }
  found <- fit$smooths
  rows <- list(
    component = found$part, term = with_prefix(found$term, found$part, fit$parts),
    statistic = found$statistic, p.value = found$p_value, edf = found$edf, ref.df = found$ref_df
  )
  table[c("edf", "ref.df")] <- list(rep(NA_real_, nrow(table)))
  rows[setdiff(names(table), names(rows))] <- NA_real_
  table <- rbind(if (is.null(parametric)) table, as.data.frame(rows[names(table)]))
  `row.names<-`(table[order(match(table$component, names(fit$parts))), ], NULL)
}
