# The tables come from mpmath; see reference/README.md.

reference_rows <- function(table) {
  folder <- Sys.getenv("GKWJAVA_REFERENCE", test_path("reference"))
  cells <- read.csv(file.path(folder, table), colClasses = "character")
  lapply(split(cells, seq_len(nrow(cells))), function(row) {
    numbers <- lapply(row[-(1:2)], function(x) scan(text = x, quiet = TRUE))
    c(family = row$family, numbers)
  })
}

# The worst error, in units of the tolerance.
excess <- function(actual, row, column) {
  stopifnot(length(actual) == length(row[[column]]))
  max(abs(actual - row[[column]]) / row[[paste0(column, "_tol")]])
}

test_that("every likelihood row is within tolerance", {
  worst <- vapply(reference_rows("likelihood.csv"), function(row) {
    at <- function(prefix) family_function(prefix, row$family)(row$par, row$data)
    max(
      excess(at("ll"), row, "nll"), excess(at("gr"), row, "gradient"),
      excess(at("hs"), row, "hessian")
    )
  }, 0)
  expect_length(worst, 280)
  expect_lte(max(worst), 1)
})

test_that("every distribution row is within tolerance", {
  worst <- vapply(reference_rows("distribution.csv"), function(row) {
    at <- function(prefix, value, ...) {
      apply_family(prefix, row$family, value, row$par, ...)
    }
    tails <- c(row$log_lower, row$log_upper)
    x <- at("q", min(tails), lower.tail = tails[1] <= tails[2], log.p = TRUE)
    max(
      excess(at("d", row$x, log = TRUE), row, "log_density"),
      excess(at("p", row$x, log.p = TRUE), row, "log_lower"),
      excess(at("p", row$x, lower.tail = FALSE, log.p = TRUE), row, "log_upper"),
      excess(x, row, "x")
    )
  }, 0)
  expect_length(worst, 1120)
  expect_lte(max(worst), 1)
})
