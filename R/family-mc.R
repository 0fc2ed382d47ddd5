#' @templateVar name McDonald
#' @templateVar family mc
#' @template distribution
#' @details
#' Also called the Beta power distribution, this is [dgkw()] at
#' \eqn{\alpha = \beta = 1}:
#' \deqn{f(x) = \lambda x^{\gamma \lambda - 1} (1 - x^\lambda)^\delta /
#'   B(\gamma, \delta + 1)}
#' and \eqn{F(x) = I(x^\lambda; \gamma, \delta + 1)}, where \eqn{I} is the
#' regularised incomplete beta function.
#' @param gamma,lambda Numeric vectors, positive and finite.
#' @param delta Numeric vector, non-negative and finite.
#' @examples
#' curve(dmc(x, 2, 2.5, 1.5), 0, 1)
#' p <- pmc(c(1e-9, 0.5), 2, 2.5, 1.5)
#' qmc(p, 2, 2.5, 1.5)
#' rmc(3, 2, 2.5, 1.5)
#' @export
dmc <- function(x, gamma = 1, delta = 0, lambda = 1, log = FALSE) {
  plain$call(plain$density, "mc", list(x, gamma, delta, lambda), log)
}

#' @rdname dmc
#' @export
pmc <- function(q, gamma = 1, delta = 0, lambda = 1, lower.tail = TRUE,
                log.p = FALSE) {
  plain$call(plain$tail, "mc", list(q, gamma, delta, lambda), lower.tail, log.p)
}

#' @rdname dmc
#' @export
qmc <- function(p, gamma = 1, delta = 0, lambda = 1, lower.tail = TRUE,
                log.p = FALSE) {
  plain$call(plain$quantile, "mc", list(p, gamma, delta, lambda), lower.tail, log.p)
}

#' @rdname dmc
#' @export
rmc <- function(n, gamma = 1, delta = 0, lambda = 1) {
  draws_of("mc", n, list(gamma, delta, lambda))
}

#' @templateVar name McDonald
#' @templateVar family mc
#' @templateVar suffix mc
#' @templateVar parameters gamma, delta, lambda
#' @template likelihood
#' @examples
#' set.seed(1)
#' x <- rmc(500, 2, 2.5, 1.5)
#' start <- gkwgetstartvalues(x, "mc")
#' fit <- optim(start, llmc, grmc, data = x, method = "BFGS")
#' fit$par
#' hsmc(fit$par, x)
#' @export
llmc <- function(par, data) plain$call(plain$likelihood, "mc", 0, par, data)

#' @rdname llmc
#' @export
grmc <- function(par, data) plain$call(plain$likelihood, "mc", 1, par, data)

#' @rdname llmc
#' @export
hsmc <- function(par, data) plain$call(plain$likelihood, "mc", 2, par, data)
