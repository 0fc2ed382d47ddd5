# Each case gives the first argument and the first parameter. Our result must
# have the same shape, gaps and warnings as that of stats' beta function.
conventions <- list(
  recycling = list(c(0.1, 0.2, 0.3), c(1, 2, 3, 4, 5)),
  empty_values = list(numeric(), 2),
  empty_parameter = list(c(a = 0.5), numeric()),
  empty_matrix = list(matrix(0, 0, 3), 2),
  names = list(c(a = 0.1, b = 0.2), 2),
  parameter_names = list(0.5, c(a = 1, b = 2)),
  dimensions = list(matrix(1:30 / 31, 5, dimnames = list(letters[1:5], NULL)), 2),
  time_series = list(ts(c(0.1, 0.2)), 2),
  missing_values = list(c(NA, NaN, 0.5), 2),
  missing_parameters = list(0.5, c(NA, NaN, 2)),
  na_outranks_nan = list(c(NaN, NA), c(NA, NaN)),
  bare_na = list(NA, -1),
  integers = list(0:1, 2L),
  invalid_parameters = list(0.5, c(-1, 2, -3)),
  outside = list(c(-Inf, -1, 0.5, 2, Inf), 2)
)

outline <- function(code) {
  warnings <- character()
  value <- withCallingHandlers(code, warning = function(w) {
    warnings <<- c(warnings, conditionMessage(w))
    invokeRestart("muffleWarning")
  })
  list(attributes(value), typeof(value), is.na(value), is.nan(value), warnings)
}

for (family in names(free)) {
  par <- as.list(typical[free[[family]]])
  at <- function(prefix, first, ...) apply_family(prefix, family, first, ...)

  test_that(paste(family, "follows the conventions of stats"), {
    for (prefix in c("d", "p", "q")) {
      model <- getExportedValue("stats", paste0(prefix, "beta"))
      for (name in names(conventions)) {
        case <- conventions[[name]]
        expect_identical(
          outline(at(prefix, case[[1]], replace(par, 1, case[2]))),
          outline(model(case[[1]], case[[2]], 3)),
          label = paste(prefix, name)
        )
      }
      expect_error(at(prefix, "0.5"), "must be numeric, not text")
      expect_error(at(prefix, 0.5, replace(par, 2, "1")), names(par)[2])
      expect_warning(at(prefix, 0.5, replace(par, 2, Inf)), class = "gkw_nan")
      expect_identical(
        at(prefix, 1:6 / 7, replace(par, 1, list(1:2))),
        mapply(function(x, k) at(prefix, x, replace(par, 1, k)), 1:6 / 7, 1:2)
      )
    }
    expect_error(at("d", 0.5, log = NA), "`log` must be TRUE or FALSE")
  })

  test_that(paste(family, "is uniform by default, and right at the ends"), {
    ends <- c(-1, 0, 1, 2)
    expect_equal(at("d", c(ends, 0.3), list()), c(0, 1, 1, 0, 1))
    expect_identical(at("d", ends), c(0, 0, 0, 0))
    expect_identical(at("p", ends), c(0, 0, 1, 1))
    expect_identical(at("p", ends, lower.tail = FALSE, log.p = TRUE), log(c(1, 1, 0, 0)))
    expect_identical(at("q", 0:1), c(0, 1))
    expect_identical(at("q", c(-Inf, 0), lower.tail = FALSE, log.p = TRUE), c(1, 0))
    expect_warning(at("q", 0.1, log.p = TRUE), "NaNs produced")
    expect_identical(at("d", 0, replace(par, 1, 0.1)), Inf)
    expect_lt(at("p", 1e-300, log.p = TRUE), -1000)
    expect_equal(at("q", at("p", 1e-300, log.p = TRUE), log.p = TRUE) * 1e300, 1)
  })

  test_that(paste(family, "has a density that integrates to its tails"), {
    area <- function(to) integrate(function(x) at("d", x), 0, to, rel.tol = 1e-11)
    expect_equal(area(1)$value, 1, tolerance = 1e-9)
    expect_equal(area(0.4)$value, at("p", 0.4), tolerance = 1e-9)
  })

  test_that(paste(family, "draws what the table of generators says"), {
    draws <- seeded(1, c(at("r", 50), runif(1)))
    full <- replace(c(1, 1, 1, 0, 1), free[[family]], unlist(par))
    variates <- seeded(1, c(
      if (3 %in% free[[family]]) {
        rbeta(50, full[3], full[4] + 1)
      } else {
        qbeta(runif(50), 1, full[4] + 1)
      },
      runif(1)
    ))
    x <- (1 - (1 - variates^(1 / full[5]))^(1 / full[2]))^(1 / full[1])
    expect_equal(draws, c(x[1:50], variates[51]), tolerance = 1e-12)
    expect_gt(ks.test(at("p", seeded(2, at("r", 2000))), punif)$p.value, 0.01)
  })

  test_that(paste(family, "reads n and bad parameters as rbeta does"), {
    expect_identical(at("r", 0), numeric())
    expect_length(at("r", c(9, 9, 9)), 3)
    expect_length(at("r", 2, replace(par, 1, list(1:5))), 2)
    for (value in list(c(1, -1), c(1, NA), numeric())) {
      expect_identical(
        outline(at("r", 2, replace(par, 1, list(value))))[c(1:3, 5)],
        outline(rbeta(2, value, 1))[c(1:3, 5)]
      )
    }
    expect_error(at("r", -1), "`n`")
    expect_error(at("r", "3"), "`n`")
    extreme <- seeded(1, at("r", 200, replace(par, 1:2, 1e-4)))
    expect_true(all(extreme > 0 & extreme < 1))
  })
}

test_that("a finite limit at an end is the density just inside", {
  expect_equal(dgkw(0, 0.5, 3, 4, 2, 0.5), dgkw(1e-40, 0.5, 3, 4, 2, 0.5))
  expect_equal(
    dgkw(1, 2, 0.5, 3, 1, 1.5), dgkw(1 - 1e-15, 2, 0.5, 3, 1, 1.5),
    tolerance = 1e-6
  )
  expect_identical(dkw(1, 2, 0.5), Inf)
})

test_that("Beta and Kumaraswamy agree with stats and extraDistr", {
  x <- c(0.001, 1:9 / 10, 0.999)
  a <- c(0.05, 0.7, 3, 40)
  expect_equal(dbeta_(x, a, 2), dbeta(x, a, 3), tolerance = 1e-13)
  expect_equal(pbeta_(x, a, 2), pbeta(x, a, 3), tolerance = 1e-13)
  expect_equal(qbeta_(x, a, 2), qbeta(x, a, 3), tolerance = 1e-13)
  skip_if_not_installed("extraDistr")
  expect_equal(dkw(x, a, 3), extraDistr::dkumar(x, a, 3))
  expect_equal(pkw(x, a, 3), extraDistr::pkumar(x, a, 3))
  expect_equal(qkw(x, a, 3), extraDistr::qkumar(x, a, 3))
})

test_that("huge gamma and delta cancel nothing", {
  x <- 0.25 + (-2:2) * 2e-8
  expected <- dbeta(x, 1e14, 3e14, log = TRUE)
  expect_equal(dbeta_(x, 1e14, 3e14 - 1, log = TRUE), expected, tolerance = 1e-9)
  expect_equal(llbeta(c(1e14, 3e14 - 1), x), -sum(expected), tolerance = 1e-9)
  expect_identical(dbeta_(0.5, c(2, 1e9), 1e9)[1], dbeta_(0.5, 2, 1e9))
})

test_that("shapes whose sum overflows have densities, tails and quantiles", {
  expect_equal(qbeta_(c(0.01, 0.5), 1e300, 3e300), c(0.25, 0.25))
  expect_identical(pbeta_(c(0.24, 0.26), 1e300, 3e300), c(0, 1))
  for (a in c(1e36, 1e100, 1e308, .Machine$double.xmax)) {
    expect_identical(qbeta_(c(0, 1e-300, 0.3, 0.5, 1), a, a), c(0, 0.5, 0.5, 0.5, 1))
    expect_identical(pbeta_(c(0, 0.4, 0.5, 0.6, 1), a, a), c(0, 0, 0.5, 1, 1))
    expect_equal(dbeta_(c(0, 0.4, 0.5, 1), a, a), c(0, 0, 2 * sqrt(a / pi), 0))
    expect_equal(seeded(1, rbeta_(3, a, a / 3)), rep(0.75, 3))
    # Both logarithms are a log(4 x (1 - x)), to far more digits than a double has.
    x <- c(0.25, 0.4, 0.499)
    far <- a * log1p(-(1 - 2 * x)^2)
    expect_equal(dbeta_(x, a, a, log = TRUE) / far, rep(1, 3), tolerance = 1e-12)
    expect_equal(pbeta_(x, a, a, log.p = TRUE) / far, rep(1, 3), tolerance = 1e-12)
    expect_equal(qbeta_(far, a, a, log.p = TRUE), x, tolerance = 1e-14)
  }
})

test_that("one huge shape gives the gamma distribution", {
  p <- c(1e-12, 0.01, 0.5, 0.99)
  for (a in c(0.1, 3, 500, 1e5)) {
    for (b in c(1e30, 1e100)) {
      g <- qgamma(p, a)
      expect_equal(qbeta_(p, a, b) * b / g, rep(1, 4), tolerance = 1e-12)
      expect_equal(pbeta_(g / b, a, b) / p, rep(1, 4), tolerance = 1e-10)
      expect_equal(dbeta_(g / b, a, b) / b / dgamma(g, a), rep(1, 4), tolerance = 1e-10)
    }
  }
})

test_that("with negative delta the density at 1 is its limit", {
  at <- function(x, beta) density_of("gkw", list(x, 2, beta, 3, -0.75, 1.5), FALSE, TRUE)
  expect_identical(at(1, c(3, 5)), c(Inf, 0))
  expect_equal(at(1, 4), at(1 - 1e-12, 4))
  expect_identical(at(1 - 1e-12, 1e308), 0)
})

test_that("a result keeps a class that arranges values, and no other", {
  x <- c(a = 0.2, b = 0.5)
  for (arranged in list(ts(cbind(x, x), start = 2000), as.table(x), I(x))) {
    expect_identical(attributes(pkw(arranged, 2, 3)), attributes(pbeta(arranged, 2, 3)))
  }
  tagged <- structure(x, class = "tagged", tag = "share")
  expect_identical(dkw(tagged, 2, 3), dkw(x, 2, 3))
  expect_identical(qkw(0.5, tagged, 3), qkw(0.5, x, 3))
  expect_error(dkw(factor(1), 2, 3), "`x` must be numeric")
  expect_error(rkw(2, Sys.Date(), 3), "`alpha` must be numeric")
})

test_that("every argument may be an integer64", {
  skip_if_not_installed("bit64")
  whole <- list(1, 2, 3, 4, 5, 6)
  for (prefix in c("d", "p", "q", "r")) {
    f <- family_function(prefix, "gkw")
    plain <- replace(whole, 1, if (prefix == "r") 4 else 0.5)
    for (k in if (prefix == "r") 1:6 else 2:6) {
      classed <- replace(plain, k, list(bit64::as.integer64(plain[[k]])))
      expect_identical(seeded(1, do.call(f, classed)), seeded(1, do.call(f, plain)))
    }
  }
  expect_identical(pkw(bit64::as.integer64(c(0, 1, NA)), 2, 3), c(0, 1, NA))
})

test_that("Java refuses an unknown kind, and lengths that do not fit", {
  send <- function(kind, ...) {
    head <- c(operation[["elementwise"]], family_table$kw$code, kind, 1, 0, 0, 1)
    call_java(c(head, ...), c(0.2, 0.5))
  }
  for (kind in c(-1, 0.5, NaN, length(elementwise_kind))) {
    expect_error(send(kind, 1, 1, 2, 3), class = "gkw_java_error")
  }
  for (size in c(-1, 0, 1.5, 3, 2e9, NaN)) {
    expect_error(send(0, size, 1, 2, 2, 2, 3), "neither 1 nor 2", class = "gkw_java_error")
  }
  expect_error(send(0, 1, 1, 2), class = "gkw_java_error")
  expect_error(send(0, 1, 1, 2, 3, 4), "follow the last", class = "gkw_java_error")
  expect_equal(send(elementwise_kind[["tail"]], 1, 1, 2, 3), 1 - (1 - c(0.2, 0.5)^2)^3)
})

test_that("the bits do not depend on the number of threads", {
  x <- seeded(1, runif(40000))
  with_threads <- function(threads) {
    withr::local_options(gkwjava.threads = threads)
    list(qgkw(x, 2, 3, 1.5, 2), gkw_sample(rep(x, 8)), gkw_fit(agriculture))
  }
  expect_identical(with_threads(1), with_threads(2))
  expect_error(with_threads(0), "gkwjava.threads")
})

test_that("delta may be negative for fits, but not for the public functions", {
  x <- c(0.01, 0.4, 0.99)
  arguments <- list(x, 0.5, -0.5)
  expect_equal(density_of("beta", arguments, FALSE, TRUE), dbeta(x, 0.5, 0.5))
  expect_equal(tail_of("beta", arguments, TRUE, FALSE, TRUE), pbeta(x, 0.5, 0.5))
  expect_equal(
    quantile_of("beta", arguments, TRUE, FALSE, TRUE), qbeta(x, 0.5, 0.5)
  )
  expect_false(anyNA(draws_of("beta", 3, arguments[-1], TRUE)))
  expect_warning(dbeta_(x, 0.5, -0.5), class = "gkw_nan")
  expect_warning(density_of("beta", list(x, 1, -1), FALSE, TRUE), class = "gkw_nan")
})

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
