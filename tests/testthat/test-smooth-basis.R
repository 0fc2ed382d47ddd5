d <- bent

test_that("columns and penalties are gam()'s, for new rows as for the fitted ones", {
  formulas <- c(
    lapply(setdiff(smooth_bases, "re"), function(bs) eval(bquote(y ~ s(x, bs = .(bs))))),
    y ~ s(x, z), y ~ s(x) + te(x, z), y ~ s(x) + s(z) + ti(x, z), y ~ g + s(x, by = g, k = 5),
    y ~ s(x, by = w), y ~ s(g, bs = "re") + s(w, g, bs = "re"), y ~ s(log(x)), y ~ s(x, pc = 0)
  )
  for (formula in formulas) {
    theirs <- mgcv::gam(formula, data = d, fit = FALSE)
    fit <- gkw_reg(formula, d, "beta")
    expect_identical(names(coef(fit, 1)), theirs$term.names)
    expect_equal(c(model.matrix(fit)), c(theirs$X), label = deparse(formula))
    expect_equal(unlist(lapply(all_smooths(fit), `[[`, "S")), unlist(theirs$S), ignore_attr = TRUE)
    expect_equal(predict(fit, d[7, ], "link")[[1]], sum(theirs$X[7, ] * coef(fit, 1)))
  }
})

test_that("with sp fixed, the estimates maximise the penalised likelihood of base R", {
  basis <- function(term) mgcv::smoothCon(term, d, absorb.cons = TRUE)[[1]]
  bases <- list(basis(mgcv::s(x, k = 6)), basis(mgcv::s(z, k = 4)), basis(mgcv::s(z, k = 4)))
  sp <- c(0.05, 0.5, 2)
  for (family in c("beta", "kw", "gkw")) {
    fit <- gkw_reg(
      ends ~ s(x, k = 6, sp = 0.05) | s(z, k = 4, sp = 0.5), d, family,
      inflation = ~ s(z, k = 4, sp = 2)
    )
    designs <- lapply(bases, function(basis) cbind(1, basis$X))
    rows <- list(
      lower = d$ends, designs = append(designs, rep(list(NULL), length(extra_shapes(family))), 2)
    )
    smooths <- lapply(c("^s", "(phi|beta)._s", "zero._s"), grep, names(coef(fit)))
    # The extra shapes' penalty counts the smooths inside (0, 1) by their degrees of freedom.
    strength <- 1 + 200 * sum(fit$smooths$edf[1:2]) / sum(d$ends > 0)
    shapes <- grep("gamma|delta|lambda", names(coef(fit)))
    objective <- function(b) {
      roughness <- mapply(function(at, basis) b[at] %*% basis$S[[1]] %*% b[at], smooths, bases)
      base_objective(engine_model(family, zero = TRUE), rows, b, FALSE) -
        (sum(sp * roughness) + strength * sum(b[shapes]^2)) / 2
    }
    # In units of the covariance, the maximum should be at 0, with a curvature of 1.
    root <- t(chol(vcov(fit)))
    cost <- function(steps) -objective(drop(coef(fit) + root %*% steps))
    best <- optim(rep(0.2, ncol(root)), cost, method = "BFGS", control = list(reltol = 1e-13))
    expect_lt(max(abs(best$par)), 0.001)
    if (family == "gkw") expect_equal(optimHess(best$par, cost), diag(ncol(root)), tolerance = 1e-3)
  }
})

test_that("beta agrees with mgcv on real models", {
  skip_if_not_installed("MASS")
  reference <- utils::read.csv(test_path("reference", "mgcv.csv"))
  models <- smooth_models()
  expect_setequal(reference$model, names(models))
  for (name in names(models)) {
    case <- models[[name]]
    fit <- gkw_reg(case[[1]], case[[2]], "beta", knots = case[3][[1]])
    ours <- predict(fit, case[[2]][compared_rows(case[[2]]), ], "link", se.fit = TRUE)
    theirs <- reference[reference$model == name, ]
    expect_lt(sqrt(mean(((ours$fit - theirs$link) / theirs$error)^2)), 0.2, label = name)
    expect_lt(max(abs(ours$se.fit / theirs$error - 1)), 0.15, label = name)
  }
})

test_that("a weight of 2 is two rows, and a row of weight 0 places no knot", {
  d$count <- rep_len(0:2, nrow(d))
  d$x[[1]] <- 50
  weighted <- gkw_reg(y ~ s(x, bs = "cr") | s(z, k = 4), d, weights = count)
  repeated <- gkw_reg(y ~ s(x, bs = "cr") | s(z, k = 4), d[rep(seq_len(nrow(d)), d$count), ])
  expect_equal(logLik(weighted), logLik(repeated), tolerance = 1e-3)
  both <- lapply(list(weighted, repeated), predict, d[-1, ], "mean", se.fit = TRUE)
  expect_equal(both[[1]], both[[2]], tolerance = 1e-3)
  levels <- gkw_reg(y ~ s(x, by = g, k = 4), d, weights = count)
  expect_identical(summary(levels)$smooths$term, c("s(x):gb", "s(x):gc"))
})

test_that("a fit keeps no column of its smooths, and predicts after it is stored", {
  formula <- y ~ s(x, bs = "cr") + te(z, w, k = 3) + s(g, bs = "re")
  environment(formula) <- globalenv()
  fits <- lapply(c(1, 4), function(times) gkw_reg(formula, d[rep(seq_len(nrow(d)), times), ]))
  sizes <- vapply(fits, function(fit) length(serialize(fit$parts, NULL)), 0)
  expect_identical(sizes[[1]], sizes[[2]])
  found <- in_new_process(function(fit, new) {
    loadNamespace("gkwjava")
    predict(fit, new, se.fit = TRUE)
  }, fits[[1]], d[1:3, ])
  expect_equal(found, predict(fits[[1]], d[1:3, ], se.fit = TRUE))
})

test_that("new rows may be missing, infinite, dates or none", {
  d$day <- as.Date("2020-01-01") + round(1000 * d$x)
  fit <- gkw_reg(y ~ s(day, bs = "cr") + s(z, k = 4), d)
  expect_same_fit(fit, gkw_reg(y ~ s(as.numeric(day), bs = "cr") + s(z, k = 4), d))
  new <- transform(d[1:3, ], z = c(NA, Inf, z[[3]]))
  expect_warning(found <- predict(fit, new), class = "gkw_infinite_covariate")
  expect_equal(found, replace(fitted(fit)[1:3], 1:2, NA))
  expect_identical(unname(predict(fit, new[1, ])), NA_real_)
  expect_length(predict(fit, d[0, ]), 0)
})

test_that("a straight smooth is an ordinary result, with or without its slope beside it", {
  expect_silent(fit <- gkw_reg(y ~ s(x) + s(w, sp = 1e9), d, "beta"))
  line <- gkw_reg(y ~ s(x) + w, d, "beta")
  expect_equal(fit$smooths$edf[[2]], 1, tolerance = 1e-4)
  expect_equal(logLik(fit), logLik(line), tolerance = 1e-3)
  expect_silent(both <- gkw_reg(y ~ x + s(x) + w, d, "beta"))
  expect_equal(expect_silent(predict(both, d)), fitted(line), tolerance = 1e-3)
})

test_that("a random effect may be in the spread, and is 0 for a typical group", {
  fit <- gkw_reg(y ~ s(x) + s(id, bs = "re") | s(g, bs = "re"), d, "beta")
  new <- data.frame(x = 0.5, id = "B", g = "a")
  expect_error(predict(fit, transform(new, id = "Z")), class = "gkw_new_level")
  expect_match(complaint(predict(fit, new, allow.new.levels = TRUE)), "re.form = NA")
  typical <- predict(fit, new["x"], "link", re.form = NA)
  expect_equal(predict(fit, new, "link") - typical, coef(fit)["s(id).2"], ignore_attr = TRUE)
  shapes <- predict(fit, new["x"], "parameters", re.form = NA)
  expect_equal(shapes$gamma + shapes$delta + 1, exp(coef(fit, "phi")[[1]]))
})

test_that("a random effect is the same as lme4's term", {
  smooth <- gkw_reg(y ~ s(x) + s(id, bs = "re"), d, "beta", reml = TRUE)
  mixed <- gkw_reg(y ~ s(x) + (1 | id), d, "beta", reml = TRUE)
  ours <- lapply(list(smooth, mixed), predict, d[1:40, ], "link", se.fit = TRUE)
  expect_lt(max(abs(ours[[1]]$fit - ours[[2]]$fit) / ours[[1]]$se.fit), 0.1)
  expect_equal(ours[[1]]$se.fit, ours[[2]]$se.fit, tolerance = 0.05)
})

test_that("two knots that mgcv would move or ignore are reported", {
  ends <- list(month = c(0, 6))
  cycle <- y ~ s(month, bs = "cc", k = 4)
  expect_error(gkw_reg(cycle, bent, knots = ends), "from 1 to 12", class = "gkw_bad_argument")
  wrapped <- gkw_reg(cycle, transform(bent, month = month %% 6), knots = ends)
  expect_equal(diff(unname(predict(wrapped, data.frame(month = c(1, 7))))), 0)
  expect_warning(gkw_reg(y ~ s(month), bent, knots = ends), class = "gkw_ignored_argument")
})

test_that("by maximum likelihood, extra shapes leave a smooth fit no worse than its member", {
  skip_if_not_installed("carData")
  curves <- collegeGrad ~ s(log(hhIncome), bs = "cr") + s(white, bs = "cr")
  member <- gkw_reg(curves, carData::MplsDemo)
  whole <- suppressWarnings(gkw_reg(curves, carData::MplsDemo, "gkw", method = "ml"))
  expect_gt(whole$loglik, member$loglik)
})
