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

distribution_tables <- c(
  "distribution.csv" = 1120, "distribution-negative-delta.csv" = 480,
  "distribution-extreme.csv" = 500
)

for (table in names(distribution_tables)) {
  test_that(paste("every row of", table, "is within tolerance"), {
    worst <- vapply(reference_rows(table), function(row) {
      with_par <- function(value) c(list(value), row$par)
      proper <- any(row$par < 0)
      tail <- function(lower) tail_of(row$family, with_par(row$x), lower, TRUE, proper)
      tails <- c(row$log_lower, row$log_upper)
      x <- quantile_of(row$family, with_par(min(tails)), tails[1] <= tails[2], TRUE, proper)
      max(
        excess(density_of(row$family, with_par(row$x), TRUE, proper), row, "log_density"),
        excess(tail(TRUE), row, "log_lower"), excess(tail(FALSE), row, "log_upper"),
        excess(x, row, "x")
      )
    }, 0)
    expect_gte(length(worst), distribution_tables[[table]])
    expect_lte(max(worst), 1)
  })
}
