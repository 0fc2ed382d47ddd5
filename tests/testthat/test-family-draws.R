log_uniform <- function(n, low, high) exp(runif(n, log(low), log(high)))

# Parameters from the whole range of a fit. Nearly all such points put their
# mass closer to an end than any double, so most are stretched back, as a fit is.
wild_parameters <- function(family, n) {
  has <- function(name) name %in% names(typical)[free[[family]]]
  phi <- function(a) ifelse(a < 1, -log(-expm1(-a)), -log1p(-exp(-a)))
  anywhere <- function(high) log_uniform(n, 1e-10, high^sample(c(0.02, 0.2, 1), n, TRUE))
  near <- function(value, high) {
    value <- pmin(pmax(value * log_uniform(n, 0.1, 10), 1e-10), high)
    ifelse(runif(n) < 0.8, value, anywhere(high))
  }
  gamma <- if (has("gamma")) anywhere(1e100) else 1
  shape2 <- if (has("delta")) anywhere(1e100) else 1
  t <- log1p(shape2 / gamma) + shape2 / gamma / (gamma + shape2)
  lambda <- if (has("lambda")) near(t, 1e100) else 1
  beta <- near(phi(t / lambda) * pmax(anywhere(1e300), 1), 1e300)
  alpha <- near(phi(phi(t / lambda) / beta), 1e10)
  data.frame(alpha, beta, gamma, delta = shape2 - 1, lambda)[free[[family]]]
}

# The probabilities that the rounding of each draw leaves possible.
probability_bounds <- function(family, x, parameters) {
  slack <- pmax(x * 2^-52 * (1 - 1000 * log(x)), 2^-1073)
  at <- function(q) tail_of(family, c(list(q), parameters), TRUE, FALSE, TRUE)
  data.frame(low = at(x - slack), high = at(x + slack))
}

# Kolmogorov's distance from the uniform, times the root of the sample's size.
distance_from_uniform <- function(bounds) {
  n <- nrow(bounds)
  sqrt(n) * max(1:n / n - sort(bounds$high), sort(bounds$low) - (1:n - 1) / n)
}

# A right generator passes this with a chance of 3e-6 for each sample.
rare_distance <- 2.6

for (family in names(free)) {
  test_that(paste(family, "draws follow the distribution over a fit's range"), {
    set.seed(1)
    points <- wild_parameters(family, 150)
    checks <- vapply(split(points, seq_len(150)), function(point) {
      x <- draws_of(family, 1000, as.list(point), TRUE)
      bounds <- probability_bounds(family, x, point)
      c(
        distance = distance_from_uniform(bounds), inside = all(x > 0 & x < 1),
        resolved = mean(bounds$high - bounds$low < 1e-3)
      )
    }, numeric(3))
    expect_lt(max(checks["distance", ]), rare_distance)
    expect_true(all(checks["inside", ] == 1))
    expect_gt(sum(checks["resolved", ] > 0.9), 25)
  })

  test_that(paste(family, "draws follow vectors of such parameters"), {
    set.seed(2)
    points <- wild_parameters(family, 30000)
    x <- draws_of(family, 60000, as.list(points), TRUE)
    bounds <- probability_bounds(family, x, points)
    # Whether a point is resolved is judged by one draw, and tested on another.
    resolved <- which((bounds$high - bounds$low)[1:30000] < 1e-6)
    expect_gt(length(resolved), 5000)
    expect_lt(distance_from_uniform(bounds[30000 + resolved, ]), rare_distance)
  })
}

test_that("variates that would underflow or round to 1 leave no ties", {
  set.seed(1)
  x <- rmc(1e5, 0.001, 2, 1000)
  expect_equal(mean(x), beta(0.002, 3) / beta(0.001, 3), tolerance = 0.01)
  samples <- list(
    x[1:2000], rmc(2000, 1e15, 2, 1e-15), rbkw(2000, 1, 40, 1e17, 0),
    rmc(2000, 2, 1e50, 100), draws_of("bkw", 2000, list(2, 50, 2, -0.98), TRUE)
  )
  for (sample in samples) expect_identical(anyDuplicated(sample), 0L)
})

test_that("draws are right on both sides of each limit of rbeta", {
  shapes <- list(
    c(0.03, 2), c(0.029, 2), c(0.03, 1e10), c(3, 1e10), c(3, 1.1e10), c(1e10, 1e10),
    c(1.8e8, 1), c(1.9e8, 1), c(3, 0.5), c(4, 0.5)
  )
  set.seed(1)
  for (shape in shapes) {
    lambda <- digamma(sum(shape)) - digamma(shape[1])
    x <- draws_of("mc", 20000, list(shape[1], shape[2] - 1, lambda), TRUE)
    u <- pbeta(x^lambda, shape[1], shape[2])
    expect_lt(distance_from_uniform(data.frame(low = u, high = u)), rare_distance)
  }
})

test_that("ordinary shapes take exactly rbeta's numbers from the generator", {
  gamma <- c(0.03, 0.5, 1, 40, 1e8)
  for (delta in list(0, 2, 1e9, c(0, 3, 1e6))) {
    ours <- seeded(1, list(rbeta_(300, gamma, delta), runif(1)))
    theirs <- seeded(1, list(rbeta(300, gamma, delta + 1), runif(1)))
    expect_equal(log(ours[[1]]), log(theirs[[1]]), tolerance = 1e-14)
    expect_identical(ours[[2]], theirs[[2]])
  }
})

test_that("extreme or bad shapes do not change the draws of their neighbours", {
  gamma <- c(2, 1e-4, NA, -1, 0, Inf, 1e30)
  expect_warning(ours <- seeded(1, rmc(70, gamma, 2, 1)), class = "gkw_nan")
  theirs <- seeded(1, suppressWarnings(rbeta(70, gamma, 3)))
  expect_equal(ours[seq(1, 70, 7)], theirs[seq(1, 70, 7)])
  expect_identical(is.na(ours), rep(c(FALSE, TRUE, FALSE), c(2, 4, 1))[rep(1:7, 10)])
})
