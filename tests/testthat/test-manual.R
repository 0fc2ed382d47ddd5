markdown_code <- function(file) {
  lines <- readLines(file, encoding = "UTF-8")
  fence <- startsWith(lines, "```")
  opening <- c("", lines[fence])[cumsum(fence) + 1]
  lines[!fence & grepl("^```[{]?r\\b", opening)]
}

example_code <- function(file) {
  script <- withr::local_tempfile()
  tools::Rd2ex(file, script, commentDonttest = TRUE)
  if (file.exists(script)) readLines(script)
}

# Runs a page up to its last optim(), and returns how each of them ended.
convergence_codes <- function(code) {
  steps <- parse(text = code)
  optimises <- vapply(steps, function(step) "optim" %in% all.names(step), NA)
  codes <- integer()
  page <- new.env(parent = globalenv())
  page$optim <- function(...) {
    result <- stats::optim(...)
    codes <<- c(codes, result$convergence)
    result
  }
  for (step in steps[seq_len(max(0, which(optimises)))]) {
    if (!"knitr" %in% all.names(step)) utils::capture.output(eval(step, page))
  }
  codes
}

test_that("every optim() in the README, the help and the vignettes converges", {
  skip_if_not_installed("numDeriv")
  withr::local_pdf(NULL)
  pages <- c(
    source_files(".", "^README.md$"), source_files("vignettes", "[.]Rmd$"),
    source_files("man", "[.]Rd$")
  )
  runs <- 0
  for (page in pages) {
    code <- if (endsWith(page, ".Rd")) example_code(page) else markdown_code(page)
    codes <- seeded(1, convergence_codes(as.character(code)))
    expect_identical(codes, integer(length(codes)), label = basename(page))
    runs <- runs + length(codes)
  }
  expect_gte(runs, length(free))
})
