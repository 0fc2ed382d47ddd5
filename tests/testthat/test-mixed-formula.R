panel <- seeded(1, grouped_rows(12, 6, slope = 0.4))

test_that("lme4's shorthands are the terms that they stand for", {
  expect_same_fit(gkw_reg(y ~ x + (x || g), panel), gkw_reg(y ~ x + (1 | g) + (0 + x | g), panel))
  nested <- gkw_reg(y ~ x + (1 | g / h), panel)
  expect_named(VarCorr(nested), c("g", "h:g"))
  expect_same_fit(nested, gkw_reg(y ~ x + (1 | g) + (1 | paste(g, h)), panel), 1e-4)
  expect_same_fit(nested, gkw_reg(y ~ x + (1 | g) + (1 | g:h), panel), 1e-4)
  expect_named(fixef(gkw_reg(y ~ 0 + x + offset(w) + (1 | g), panel)), "x")
})

test_that("groups may be factors, text or numbers, and a missing one drops its row", {
  fit <- gkw_reg(y ~ x + (1 | g), panel)
  for (as_group in list(factor, as.character, function(g) 1e5 * g, function(g) factor(g, 0:20))) {
    expect_same_fit(gkw_reg(y ~ x + (1 | g), transform(panel, g = as_group(g))), fit, 1e-5)
  }
  expect_identical(row.names(ranef(gkw_reg(y ~ (1 | I(1e5 * g)), panel))[[1]])[[1]], "100000")
  panel$g[[7]] <- NA
  expect_same_fit(gkw_reg(y ~ x + (1 | g), panel), gkw_reg(y ~ x + (1 | g), panel[-7, ]))
})

test_that("update() adds and drops random terms, and keeps reml", {
  fit <- gkw_reg(y ~ x + (1 | g) | w, panel, reml = TRUE)
  expect_identical(deparse1(formula(update(fit, . ~ . + (1 | h)))), "y ~ x + (1 | g) + (1 | h) | w")
  expect_same_fit(update(fit, . ~ . - (1 | g)), gkw_reg(y ~ x | w, panel, reml = TRUE))
  expect_same_fit(update(fit, reml = FALSE), gkw_reg(y ~ x + (1 | g) | w, panel))
})

test_that("a random term that cannot be fitted is refused by its cause", {
  refused <- function(formula, cause, ...) {
    expect_error(gkw_reg(formula, panel, ...), cause, class = "gkw_error")
  }
  refused(y ~ x | (1 | g), "only the first part")
  refused(y ~ x, "only the first part", inflation = ~ x + (1 | g))
  refused(y ~ x + (1 | g), "cannot be \"parameters\"", target = "parameters")
  expect_error(gkw_average(y ~ x + (1 | g), panel), "takes no random effects.*use gkw_reg")
  refused(y ~ x, "`reml` needs", target = "parameters", reml = TRUE)
  refused(y ~ x, "`reml` must be", reml = "yes")
  refused(y ~ x * (1 | g), "crosses a random term")
  refused(y ~ (1 | g + h), "crossed groupings")
  refused(y ~ diag(x | g), "covariance structures")
  refused(y ~ (0 | g), "no effect")
  refused(y ~ (offset(x) | g), "only covariates")
  refused(y ~ (1 | g) + (x | g), "twice")
  refused(y ~ (x + I(2 * x) | g), "repeats the others")
  refused(y ~ (factor(x) | g), "limit of 20")
  refused(y ~ (1 | cbind(g, w)), "not a matrix")
  refused(y ~ (I(x / 0) | g), "finite")
})

test_that("the refusal of an id column suggests a term that works", {
  panel$id <- factor(rep(1:71, length.out = 72))
  expect_error(gkw_reg(y ~ x + id, panel), "(1 | id)", fixed = TRUE)
  expect_s3_class(gkw_reg(y ~ x + (1 | id), panel), "gkw_reg")
})

test_that("a random term without its parentheses warns, and both remedies are silent", {
  expect_warning(bare <- gkw_reg(y ~ x + 1 | g, panel), "write [(]1 [|] g", class = "gkw_bare_bar")
  expect_same_fit(bare, expect_silent(gkw_reg(y ~ x | g, panel)))
  expect_named(VarCorr(expect_silent(gkw_reg(y ~ x + (1 | g), panel))), "g")
})
