free <- list(
  gkw = 1:5, bkw = 1:4, kkw = c(1, 2, 4, 5), ekw = c(1, 2, 5), mc = 3:5,
  kw = 1:2, beta = 3:4
)
typical <- c(alpha = 2, beta = 3, gamma = 1.5, delta = 2, lambda = 1.8)
agriculture <- swiss$Agriculture / 100

family_function <- function(prefix, family) {
  underscore <- if (family == "beta" && nchar(prefix) == 1) "_"
  getExportedValue("gkwjava", paste0(prefix, family, underscore))
}

# Calls a d, p, q or r function with a vector or list of parameters.
apply_family <- function(prefix, family, first, par = typical[free[[family]]],
                         ...) {
  do.call(family_function(prefix, family), c(list(first), as.list(par), ...))
}

seeded <- function(seed, code) {
  set.seed(seed)
  code
}

# The value rounds to a published figure, given as text to keep its digits.
expect_figures <- function(actual, figures) {
  half_unit <- 0.5 * 10^-nchar(sub("^[^.]*[.]?", "", figures))
  expect_length(actual, length(figures))
  expect_lte(max(abs(as.vector(actual) - as.numeric(figures)) / half_unit), 1)
}

# Returns the low-level graphics calls that some code makes, with their arguments.
drawing <- function(code) {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  grDevices::dev.control("enable")
  force(code)
  calls <- lapply(grDevices::recordPlot()[[1]], function(entry) entry[[2]])
  names(calls) <- vapply(calls, function(call) c(call[[1]]$name, "")[[1]], "")
  lapply(calls, function(call) as.list(call)[-1])
}

# The x and y of each line or set of points in a drawing.
drawn_lines <- function(calls) {
  lapply(unname(calls[names(calls) == "C_plotXY"]), function(call) call[[1]])
}

# The message of the error that some code gives.
complaint <- function(code) conditionMessage(expect_error(code, class = "gkw_error"))

# The calls that an error offers for pasting.
offered <- function(code) {
  lapply(grep("^  ", strsplit(complaint(code), "\n")[[1]], value = TRUE), str2lang)
}

# Runs the one call that an error offers, which must not warn.
follow_advice <- function(code, env = parent.frame()) {
  calls <- offered(code)
  expect_length(calls, 1)
  expect_silent(eval(calls[[1]], env))
}
