# The formats of stored objects: their check, their versions and their migration.

# Refuses a stored object that this release cannot read.
check_format <- function(object, class, fields) {
  version <- if (is.list(object)) object[["format_version"]]
  if (is_number(version) && version > format_versions[[class]]) {
    abort(
      "this ", class, " has a newer format (version ", version, "): upgrade gkwjava to read it",
      class = "gkw_newer_format"
    )
  }
  if (!is_number(version) || !version %in% seq_len(format_versions[[class]]) ||
    !all(fields %in% names(object))) {
    abort("this ", class, " is damaged: a part is missing or altered", class = "gkw_damaged")
  }
}

# The newest format of each stored class. See docs/architecture.md. Versions 3 and 4 added only
# fields that may be absent, so version 2 opens as it is.
format_versions <- c(
  gkw_sample = 1L, gkw_fit = 3L, summary.gkw_fit = 3L, gkw_reg = 4L, summary.gkw_reg = 4L,
  gkw_average = 2L
)

# What version 2 added to a fit and to its summary.
added_to_fits <- c("method", "penalty", "df", "cut_off")

# Takes a fit of `size` parameters, or its summary, from version 1 to 2. Its ends stay unchecked
# until cut_off_ends() needs them, so that reading its estimates does not start Java.
migrate_fit <- function(object, size) {
  object[added_to_fits] <- list("ml", 0, size - length(object$fixed), c(below = NA, above = NA))
  object$format_version <- 2L
  object
}
