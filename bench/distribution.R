# d*, p* and q*.

with_parameters <- function(name, values, parameters = as.list(truth), ...) {
  family <- sub("_$", "", substring(name, 2))
  arguments <- c(list(values), unname(parameters[families[[family]]]))
  versus(name, function(f, i) do.call(f, arguments), ...)
}

n <- 1e5
x <- draw_sample(n)
p <- runif(n)
densities <- paste0("d", sub("beta", "beta_", names(families)))
report("Scalar parameters, n = 100,000", c(
  lapply(c(densities, "pkw", "pgkw"), with_parameters, x),
  lapply(c("qkw", "qgkw"), with_parameters, p)
))

old <- options(gkwjava.threads = 1)
report("The same on one thread", c(
  lapply(c("dgkw", "dkw", "pkw", "pgkw"), with_parameters, x),
  lapply(c("qkw", "qgkw"), with_parameters, p)
))
options(old)

vectors <- lapply(truth, function(value) value * runif(n, 0.9, 1.1))
report(
  "Vector parameters, n = 100,000",
  lapply(c("dgkw", "pgkw", "qgkw"), with_parameters, x, vectors, rounds = 5)
)
