urban <- USArrests$UrbanPop / 100
u_shaped <- qbeta(ppoints(200), 0.5, 0.5)

penalised <- function(...) gkw_fit(..., method = "penalised")

log_units <- function(fit) log(coef(fit) + (names(coef(fit)) == "delta"))

# The density as the textbook has it, at log units named by parameter.
textbook_log_density <- function(units, x) {
  p <- as.list(exp(replace(0 * typical, names(units), units))) # So p$delta is delta + 1.
  v <- 1 - x^p$alpha
  w <- -expm1(p$beta * log1p(-x^p$alpha))
  log(p$alpha * p$beta * p$lambda * x^(p$alpha - 1) * v^(p$beta - 1) * w^(p$lambda - 1)) +
    dbeta(w^p$lambda, p$gamma, p$delta, log = TRUE)
}
