places <- data.frame(
  y = agriculture, exam = swiss$Examination, births = swiss$Fertility,
  faith = ifelse(swiss$Catholic > 50, "Catholic", "Protestant")
)
fit <- gkw_reg(y ~ exam + faith + births, places)

# The points and lines of a plot, each with its x, y and symbols.
marks <- function(...) {
  calls <- drawing(plot(...))
  calls <- unname(calls[names(calls) == "C_plotXY"])
  found <- lapply(calls, function(call) c(call[[1]][c("x", "y")], pch = list(call[[3]])))
  split(found, vapply(calls, function(call) call[[2]], ""))
}

test_that("residuals are drawn against fitted values, and against normal quantiles", {
  rows <- order(residuals(fit))
  points <- marks(fit, "residuals")$p[[1]]
  expect_equal(points[1:2], list(x = unname(fitted(fit))[rows], y = unname(residuals(fit))[rows]))
  expect_equal(marks(fit, "qq")$p[[1]]$x, qnorm(ppoints(47)))
})

test_that("panels go into the user's layout if it has room for them all", {
  drawing({
    par(mfrow = c(2, 2))
    plot(1:3)
    plot(fit, c("residuals", "qq"))
    expect_identical(par("mfg"), c(2L, 1L, 2L, 2L))
  })
})

test_that("random effects are drawn in order, and each group has its own curve", {
  panel <- seeded(1, grouped_rows(12, 6, slope = 0.4))
  mixed <- gkw_reg(y ~ x + (x | g), panel)
  drawn <- lapply(marks(mixed, "effects")$p, `[[`, "x")
  expect_identical(drawn, unname(lapply(ranef(mixed)$g, sort)))
  curves <- marks(mixed, "groups")$l
  highest <- data.frame(x = curves[[12]]$x, g = which.max(ranef(mixed)$g[[1]]))
  expect_equal(curves[[12]]$y, unname(predict(mixed, highest)))
  expect_equal(curves[[13]]$y, unname(predict(mixed, highest, re.form = NA)))
  upper <- predict(mixed, transform(highest, g = 0), "quantile", 0.9, allow.new.levels = TRUE)
  expect_equal(marks(mixed, "curves")$l[[1]]$y, unname(upper))
  new <- transform(highest, g = 0)
  limits <- predict(mixed, new, "quantile", 0.5, interval = "confidence", allow.new.levels = TRUE)
  expect_equal(drawing(plot(mixed, "curves"))$C_polygon[[2]][1:200], unname(limits[, "lwr"]))
})

test_that("the residuals that are drawn are standard normal in groups of two", {
  mixed <- gkw_reg(y ~ x + w + (1 | g), seeded(1, grouped_rows(400, 2)), "beta")
  points <- marks(mixed, "residuals")$p[[1]]
  expect_lt(sd(residuals(mixed)), 0.85)
  # Four standard errors.
  expect_lt(abs(sd(points$y) - 1), 4 / sqrt(2 * 800))
  expect_lt(abs(cor(points$x, points$y)), 4 / sqrt(800))
})

test_that("the envelope is that of normal order statistics", {
  band <- drawing(plot(fit, "qq", level = 0.8, nsim = 4000))$C_polygon[[2]]
  shares <- pbeta(pnorm(band), c(1:47, 47:1), c(47:1, 1:47))
  # Four standard errors of a simulated quantile's probability.
  expect_lt(max(abs(shares - rep(c(0.1, 0.9), each = 47))), 4 * sqrt(0.09 / 4000))
})

test_that("curves are quantiles, with the other covariates held", {
  curves <- marks(fit, "curves", covariate = "births", probs = c(0.2, 0.7))$l
  new <- data.frame(births = curves[[1]]$x, exam = median(places$exam), faith = "Protestant")
  expect_equal(range(new$births), range(places$births))
  expect_equal(curves[[1]]$y, unname(predict(fit, new, "quantile", at = 0.7)))
  expect_equal(curves[[2]]$y, unname(predict(fit, new, "quantile", at = 0.2)))
})

test_that("the modelled quantile has a shaded band, and no two lines look alike", {
  upper <- update(fit, tau = 0.8)
  calls <- drawing(plot(upper, "curves", probs = c(0.1, 0.5, 0.8, 0.9), level = 0.9))
  x <- calls$C_polygon[[1]][1:200]
  new <- data.frame(exam = x, faith = "Protestant", births = median(places$births))
  limits <- unname(predict(upper, new, interval = "confidence", level = 0.9))
  expect_equal(calls$C_polygon[[2]], c(limits[, 2], rev(limits[, 3])), tolerance = 1e-6)
  lines <- Filter(function(call) call[[2]] == "l", calls[names(calls) == "C_plotXY"])
  types <- unname(vapply(lines, `[[`, "", 4))
  expect_length(unique(types), 4)
  expect_identical(types[[2]], "solid")
})

test_that("curves are along the first continuous covariate", {
  cars <- gkw_reg(I(mpg / 50) ~ factor(cyl) + am + offset(qsec / 100) + wt, mtcars)
  expect_equal(range(marks(cars, "curves")$l[[1]]$x), range(mtcars$wt))
})

test_that("each level of a factor gets its own quantiles", {
  cars <- gkw_reg(I(mpg / 50) ~ factor(cyl), mtcars)
  bars <- marks(cars, "curves", probs = 0.5)$l[[1]]
  expect_equal(unique(bars$y), unname(predict(cars, data.frame(cyl = c(4, 6, 8)))))
  expect_length(unique(marks(fit, "curves", covariate = "faith")$l[[1]]$y), 2)
})

test_that("the masses at the ends are drawn over their observed shares", {
  places$y[places$exam > 25 | places$births > 90] <- 0
  inflated <- gkw_reg(y ~ 1, places, inflation = ~faith)
  drawn <- marks(inflated, "ends")
  shares <- as.vector(tapply(places$y == 0, places$faith, mean))
  expect_equal(drawn$p[[1]]$y, shares)
  expect_equal(unique(drawn$l[[1]]$y), shares, tolerance = 1e-5)
  points <- marks(inflated, "curves")$p[[1]]
  expect_identical(points$pch != 20, points$y == 0)
})

test_that("fitted and observed shares are of the same rows, so a true model looks right", {
  d <- seeded(1, {
    d <- data.frame(x = runif(4000), z = rnorm(4000), y = rbeta(4000, 1, 4))
    transform(d, y = ifelse(runif(4000) < plogis(-2 + x + 2 * z), 0, y))
  })
  exact <- gkw_reg(y ~ x, d, "beta", inflation = ~ x + z)
  tenth <- ceiling(rank(d$x) / 400)
  drawn <- marks(exact, "ends")
  expect_equal(drawn$p[[1]]$y, as.vector(tapply(d$y == 0, tenth, mean)))
  expect_equal(drawn$l[[1]]$y, as.vector(tapply(predict(exact, type = "zero"), tenth, mean)))
  # The intercept's score equation, which holds though rounding takes a tenth more rows to 0.
  rounded <- gkw_reg(round(y, 1) ~ x, d, "beta", inflation = ~ x + z, rounded = 0.1)
  for (drawn in list(drawn, marks(rounded, "ends"))) {
    expect_equal(mean(drawn$p[[1]]$y), mean(drawn$l[[1]]$y), tolerance = 1e-5)
  }
  calls <- drawing(plot(exact, "ends"))
  expect_match(unlist(lapply(calls[names(calls) == "C_text"], `[[`, 2)), "^(fitted|observed) share")
})

test_that("a covariate that enters only by its logarithm gets a logarithmic axis", {
  is_logged <- function(model, ...) {
    withr::local_pdf(NULL)
    plot(gkw_reg(model, places), "curves", ...)
    par("xlog")
  }
  expect_true(is_logged(y ~ log(exam)))
  expect_true(is_logged(y ~ poly(log10(exam), 2) * faith))
  expect_false(is_logged(y ~ log(exam) + exam))
  expect_false(is_logged(y ~ log(exam + 1)))
  expect_false(is_logged(y ~ log(exam), log = ""))
  logged <- gkw_reg(y ~ log(exam), places)
  curve <- marks(logged, "curves", probs = 0.5)$l[[1]]
  expect_equal(diff(log(curve$x)), rep(log(37 / 3) / 199, 199))
  expect_equal(curve$y, unname(predict(logged, data.frame(exam = curve$x))))
})

test_that("the influence plot shows Cook's distances, and names the largest", {
  named <- gkw_reg(y ~ x, provinces)
  distances <- cooks.distance(named)
  expect_equal(marks(named, "influence")$h[[1]]$y, unname(distances))
  expect_identical(drawing(plot(named, "influence"))$C_text[[2]], names(sort(-distances))[1:3])
})

test_that("censored rows are marked at their limit, and the random stream is left alone", {
  skip_if_not_installed("survival")
  censored <- gkw_reg(survival::Surv(pmax(y, 0.2), y > 0.2, type = "left") ~ exam, places)
  points <- marks(censored, "curves")$p[[1]]
  expect_identical(points$y[points$pch != 20], rep(0.2, sum(places$y <= 0.2)))
  after_plot <- seeded(1, list(marks(censored), runif(1)))
  expect_identical(after_plot, list(seeded(2, marks(censored)), seeded(1, runif(1))))
  rm(".Random.seed", envir = globalenv())
  marks(censored)
  expect_false(exists(".Random.seed", globalenv()))
})

test_that("rows that are missing or have no weight are left out", {
  places$exam[[1]] <- NA
  gaps <- gkw_reg(y ~ poly(births, 2) + exam, places,
    weights = c(1, 0, rep(2, 45)), na.action = na.exclude
  )
  expect_setequal(marks(gaps, "curves")$p[[1]]$y, agriculture[-(1:2)])
})

test_that("a plot says what it lacks", {
  expect_error(plot(fit, "ends"), "`which`")
  expect_error(plot(fit, covariate = "age"), "exam, faith, births")
  expect_error(plot(gkw_reg(places$y ~ places$exam), "curves"), "give them in `data`")
})

test_that("curves run along the first covariate, over the points, on a scale that ends at 1", {
  curved <- gkw_reg(y ~ poly(exam, 2) + births, places)
  expect_equal(range(marks(curved, "curves")$l[[1]]$x), range(places$exam))
  calls <- drawing(plot(curved, "curves", ylim = c(0, 1.5)))
  types <- vapply(calls[names(calls) == "C_plotXY"], function(call) call[[2]], "")
  expect_lt(match("p", types), match("l", types))
  upright <- Filter(function(call) call[[1]] == 2, calls[names(calls) == "C_axis"])
  expect_equal(max(unlist(lapply(upright, `[[`, 2))), 1)
})
