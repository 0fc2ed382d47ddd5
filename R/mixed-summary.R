# What a printout and a warning say of the random effects.

# For a summary: the VarCorr(), and the number of levels of each grouping.
random_summary <- function(fit) {
  if (is_mixed(fit)) list(varcor = VarCorr(fit), ngrps = vapply(fit$random, count_levels, 0L))
}

# For each grouping, whether no level has more than one observation.
has_single_rows <- function(fit) {
  weights <- row_weights(fit)
  vapply(fit$random, function(grouping) {
    level <- row_levels(grouping, fit$model)
    !anyDuplicated(level[weights > 0]) && max(weights) <= 1
  }, NA)
}

print_random <- function(summary, digits) {
  if (!is.null(summary$varcor)) {
    cat("\nRandom effects, on the scale of the link:\n")
    print(summary$varcor, digits = digits)
    counts <- paste0(names(summary$ngrps), ", ", vapply(summary$ngrps, format_count, ""))
    writeLines(strwrap(paste("Groups:", paste(counts, collapse = "; "))))
  }
}

# The search sets a factor's entries to exactly 0, so only rounding is left of a lost direction.
singular_tolerance <- 1e-12

boundary_notes <- function(fit) {
  unlist(Map(function(grouping, name) {
    deviations <- sqrt(rowSums(grouping$factor^2))
    varying <- deviations > 0
    rank <- qr(t(grouping$factor[varying, , drop = FALSE]), singular_tolerance)$rank
    c(
      sprintf("The variance of %s in %s is 0.", grouping$columns[!varying], name),
      if (rank < sum(varying)) {
        paste0(
          "The effects of ", name,
          if (sum(varying) == 2) " have a correlation of 1 or -1." else " are perfectly correlated."
        )
      }
    )
  }, fit$random, names(fit$random)), use.names = FALSE)
}

# As reg_troubles(), for groupings that say little or nothing of their variance.
grouping_troubles <- function(fit) {
  single <- names(which(vapply(fit$random, count_levels, 0L) == 1))
  ungrouped <- names(which(has_single_rows(fit)))
  c(
    gkw_laplace = describe_poor_laplace(fit),
    gkw_single_level = if (length(single) > 0) {
      paste0(
        "the grouping ", listed(single), " has one level, so its variance cannot be estimated. ",
        "Remove its term."
      )
    },
    gkw_single_rows = if (length(ungrouped) > 0) {
      paste0(
        "the grouping ", listed(ungrouped), " has one row in every level, so only the shape of ",
        "the distribution tells its variance from the rows' own spread. Remove its term."
      )
    }
  )
}

# Do the groupings leave some combination of their variances undetermined?
has_flat_variances <- function(fit) {
  is_mixed(fit) && fit$status == "ridge" && all(is.nan(unlist(lapply(fit$random, `[[`, "errors"))))
}
