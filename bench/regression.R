# The whole gkw_reg() call beside betareg, glm and gkwreg, where those are installed.

rivals <- function(data) {
  fits <- list(
    glm = function(i) glm(one_part, quasibinomial, data),
    betareg = function(i) getExportedValue("betareg", "betareg")(two_parts, data),
    gkwreg = function(i) getExportedValue("gkwreg", "gkwreg")(two_parts, data, family = "kw")
  )
  fits[c(TRUE, has_package("betareg"), has_package("gkwreg") && nrow(data) > 1000)]
}

report("Regression: ours in ms, and each rival's time over ours", lapply(c(1e3, 1e5), function(n) {
  data <- draw_regression(n)
  tried <- c("kw", "beta", "gkw")
  fits <- lapply(tried, function(family) function(i) gkwjava::gkw_reg(two_parts, data, family))
  others <- rivals(data)
  times <- time_each(c(fits, others), warm_up = 2, round = 0.2, rounds = if (n > 1000) 3 else 9)
  ours <- times[seq_along(tried)]
  ratios <- outer(1 / ours, stats::setNames(times[-seq_along(tried)], names(others)))
  table <- data.frame(n, family = tried, ms = 1000 * ours, glm = NA, betareg = NA, gkwreg = NA)
  replace(table, names(others), ratios)
}))

report("Regression at 100,000 rows: microseconds a row, and the time over plain beta's", list({
  data <- draw_regression(1e5)
  coarse <- transform(data, y = round(y, 2))
  fits <- list(
    beta = function(i) gkwjava::gkw_reg(two_parts, data, "beta"),
    rounded = function(i) gkwjava::gkw_reg(two_parts, coarse, "beta", rounded = 0.01),
    gkw = function(i) gkwjava::gkw_reg(two_parts, data, "gkw")
  )
  times <- unname(time_each(fits, warm_up = 2, round = 0.2, rounds = 3))
  data.frame(fit = names(fits), us = 1e6 * times / nrow(data), ratio = times / times[[1]])
}))
