#' @templateVar name Beta
#' @templateVar family beta
#' @template distribution
#' @details
#' This is [dgkw()] at \eqn{\alpha = \beta = \lambda = 1}:
#' \deqn{f(x) = x^{\gamma - 1} (1 - x)^\delta / B(\gamma, \delta + 1)}
#' It is [stats::dbeta()] with `shape1 = gamma` and `shape2 = delta + 1`. The
#' underscore in the names leaves those of `stats` unmasked.
#' @param gamma Numeric vector, positive and finite.
#' @param delta Numeric vector, non-negative and finite.
#' @examples
#' curve(dbeta_(x, 2, 3), 0, 1)
#' p <- pbeta_(c(1e-9, 0.5), 2, 3)
#' qbeta_(p, 2, 3)
#' rbeta_(3, 2, 3)
#' @export
dbeta_ <- function(x, gamma = 1, delta = 0, log = FALSE) {
  plain$call(plain$density, "beta", list(x, gamma, delta), log)
}

#' @rdname dbeta_
#' @export
pbeta_ <- function(q, gamma = 1, delta = 0, lower.tail = TRUE, log.p = FALSE) {
  plain$call(plain$tail, "beta", list(q, gamma, delta), lower.tail, log.p)
}

#' @rdname dbeta_
#' @export
qbeta_ <- function(p, gamma = 1, delta = 0, lower.tail = TRUE, log.p = FALSE) {
  plain$call(plain$quantile, "beta", list(p, gamma, delta), lower.tail, log.p)
}

#' @rdname dbeta_
#' @export
rbeta_ <- function(n, gamma = 1, delta = 0) {
  draws_of("beta", n, list(gamma, delta))
}

#' @templateVar name Beta
#' @templateVar family beta
#' @templateVar suffix beta_
#' @templateVar parameters gamma, delta
#' @template likelihood
#' @examples
#' set.seed(1)
#' x <- rbeta_(500, 2, 3)
#' start <- gkwgetstartvalues(x, "beta")
#' fit <- optim(start, llbeta, grbeta, data = x, method = "BFGS")
#' fit$par
#' hsbeta(fit$par, x)
#' @export
llbeta <- function(par, data) plain$call(plain$likelihood, "beta", 0, par, data)

#' @rdname llbeta
#' @export
grbeta <- function(par, data) plain$call(plain$likelihood, "beta", 1, par, data)

#' @rdname llbeta
#' @export
hsbeta <- function(par, data) plain$call(plain$likelihood, "beta", 2, par, data)
