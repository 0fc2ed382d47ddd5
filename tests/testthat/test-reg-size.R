test_that("columns are counted as model.matrix() makes them", {
  set.seed(1)
  d <- transform(provinces, f = gl(4, 1, 47), o = ordered(w), flag = z > 0.5)
  d$short <- C(d$f, contr.poly, 2)
  pool <- c("x", "g", "f", "o", "flag", "short", "poly(v, 3)")
  for (i in 1:60) {
    operator <- sample(c(":", "*", "/"), 1)
    chosen <- replicate(3, paste(sample(pool, sample(2, 1)), collapse = operator))
    formula <- reformulate(chosen, "y", intercept = i %% 3 > 0)
    frame <- with_levels(model.frame(formula, d))
    terms <- delete.response(terms(formula))
    contrasts <- if (i %% 2 == 0 && "f" %in% names(frame)) list(f = contr.sum(4)[, 1:2])
    assign <- attr(model.matrix(terms, frame, contrasts), "assign")
    expect_equal(unname(term_widths(terms, frame, contrasts)), tabulate(assign))
    expect_gte(count_terms(formula[[3]], 0), length(labels(terms)))
  }
})

test_that("too many coefficients are refused before any matrix is built, by the term's name", {
  expect_refused <- function(code, text) {
    expect_error(code, text, class = "gkw_too_many_coefficients")
  }
  d <- data.frame(y = ppoints(20000), x = 1:20000, id = paste0("p", 1:20000), g = gl(100, 200))
  d$h <- gl(100, 1, 20000)
  expect_refused(gkw_reg(y ~ ., d), "fewer rows.*`id` makes 19,999")
  expect_refused(gkw_reg(y ~ x | g * h, d), "limit of 3,000.*`g:h` makes 9,801")
  expect_refused(gkw_reg(replace(y, 1, 0) ~ x, d, inflation = ~ ordered(id)), "ordered\\(id\\)")
  wide <- data.frame(y = ppoints(5), matrix(0, 5, 10000))
  expect_refused(gkw_reg(y ~ ., wide), "terms")
  expect_refused(gkw_reg(y ~ . - X1, wide[1:2001]), "1,999 terms.*fewer rows")
  expect_refused(gkw_reg(y ~ .^3, wide[1:100]), "terms")
  expect_error(gkw_reg(y ~ x + z, provinces[1:3, ]), "fewer rows", class = "gkw_invalid_data")
  expect_length(coef(gkw_reg(y ~ . - id - g - h, d[seq(1, 20000, 500), ], "beta")), 3)
  expect_length(coef(gkw_reg(y ~ ((x + z + v)^3 * (x + z + v)^3)^3, provinces)), 9)
})
