d <- transform(provinces, twice = 2 * x, cluster = rep_len(1:8, 47))
fit <- gkw_reg(y ~ x + g + v | z, d)
aliased <- gkw_reg(y ~ x + twice + g + v | z, d)

test_that("lmtest gives z, Wald and likelihood-ratio tests", {
  for (package in c("lmtest", "sandwich")) skip_if_not_installed(package)
  small <- gkw_reg(y ~ x + v | z, d)
  wald <- drop(coef(fit)[3:4] %*% solve(vcov(fit)[3:4, 3:4], coef(fit)[3:4]))
  expect_equal(lmtest::lrtest(fit, small)$Chisq[2], 2 * (fit$loglik - small$loglik))
  expect_equal(lmtest::waldtest(fit, small)$Chisq[2], wald)
  for (model in list(fit, aliased)) {
    kept <- !is.na(coef(model))
    expect_equal(lmtest::coeftest(model)[kept, ], coef(summary(fit)))
    expect_equal(lmtest::coefci(model)[names(coef(fit)), ], confint(fit))
    robust <- lmtest::coeftest(model, sandwich::sandwich)
    expect_equal(robust[names(coef(fit)), 2], sqrt(diag(sandwich::sandwich(fit))))
    expect_equal(lmtest::waldtest(model, update(model, . ~ . - g))$Chisq[2], wald)
  }
  larger <- gkw_reg(y ~ x + v | z, d, "gkw")
  p <- pchisq(2 * (larger$loglik - small$loglik), 3, lower.tail = FALSE)
  expect_equal(lmtest::lrtest(small, larger)[2, "Pr(>Chisq)"], p)
  for (change in list("g", 2, . ~ . - g)) {
    expect_equal(lmtest::lrtest(fit, change), lmtest::lrtest(fit, small))
  }
  expect_equal(lmtest::lrtest(fit)$Df[2], -4)
  local_term <- function() {
    rows <- d
    model <- gkw_reg(y ~ x + g + v | z, rows)
    lmtest::waldtest(model, "g")$Chisq[2]
  }
  expect_equal(local_term(), wald)
})

test_that("finite degrees of freedom turn every Wald test into t or F", {
  for (package in c("lmtest", "car", "emmeans", "withr")) skip_if_not_installed(package)
  original <- test_df
  assignInNamespace("test_df", function(fit) 11, "gkwjava")
  withr::defer(assignInNamespace("test_df", original, "gkwjava"))
  error <- sqrt(vcov(fit)["x", "x"])
  p <- 2 * pt(-abs(coef(fit)[["x"]]) / error, 11)
  limits <- coef(fit)[["x"]] + c(-1, 1) * qt(0.975, 11) * error
  delta <- car::deltaMethod(fit, "x", rhs = 0)
  trend <- summary(emmeans::emtrends(fit, ~1, "x"), infer = TRUE)
  found <- c(
    lmtest::coeftest(fit)["x", "Pr(>|t|)"], lmtest::waldtest(fit, "x")[2, "Pr(>F)"],
    car::Anova(fit)["x", "Pr(>F)"], car::linearHypothesis(fit, "x = 0")[2, "Pr(>F)"],
    delta[["Pr(>|t|)"]], trend$p.value
  )
  expect_equal(found, rep(p, 6))
  for (found in list(confint(fit, "x"), lmtest::coefci(fit, "x"), delta[3:4], trend[5:6])) {
    expect_equal(as.vector(unlist(found)), limits)
  }
})

test_that("lrtest() counts the parameters of penalised fits", {
  skip_if_not_installed("lmtest")
  fits <- lapply(c("kw", "ekw"), function(family) penalised(rock$shape, family))
  statistic <- 2 * (fits[[2]]$loglik - fits[[1]]$loglik)
  table <- do.call(lmtest::lrtest, fits)
  expect_equal(table[2, "Pr(>Chisq)"], pchisq(statistic, 1, lower.tail = FALSE))
  expect_error(lmtest::lrtest(fits[[1]]), "two or more", class = "gkw_error")
})

skip_if_not_installed("multcomp")

fits <- kinds_of_fit()

test_that("mcp() compares the levels of a factor of the first part", {
  pairs <- rbind(c(1, 0), c(0, 1), c(-1, 1))
  levels <- c("gb", "gc")
  for (fit in fits) {
    tests <- multcomp::glht(fit, multcomp::mcp(g = "Tukey"))
    expect_equal(unname(coef(tests)), drop(pairs %*% coef(fit)[levels]))
    expect_equal(unname(vcov(tests)), pairs %*% vcov(fit)[levels, levels] %*% t(pairs))
    expect_equal(tests$df, if (identical(fit, fits$reml)) 47 - 5 else 0)
    wider <- multcomp::glht(fit, multcomp::mcp(g = "Tukey"), vcov. = 4 * vcov(fit))
    expect_equal(vcov(wider), 4 * vcov(tests))
  }
})

test_that("other hypotheses reach every part", {
  fit <- fits$inflated
  expect_equal(coef(multcomp::glht(fit)), coef(fit))
  tests <- multcomp::glht(fit, "`(zero)_w` - `(one)_w` = 0")
  expect_equal(unname(coef(tests)), coef(fit)[["(zero)_w"]] - coef(fit)[["(one)_w"]])
})
