#' @templateVar name Kumaraswamy-Kumaraswamy
#' @templateVar family kkw
#' @template distribution
#' @details
#' This is [dgkw()] at \eqn{\gamma = 1}. With \eqn{v = 1 - x^\alpha} and
#' \eqn{w = 1 - v^\beta},
#' \deqn{f(x) = \alpha \beta \lambda (\delta + 1) x^{\alpha - 1} v^{\beta - 1}
#'   w^{\lambda - 1} (1 - w^\lambda)^\delta}
#' and \eqn{F(x) = 1 - (1 - w^\lambda)^{\delta + 1}}.
#' @param alpha,beta,lambda Numeric vectors, positive and finite.
#' @param delta Numeric vector, non-negative and finite.
#' @examples
#' curve(dkkw(x, 2, 3, 1, 1.5), 0, 1)
#' p <- pkkw(c(1e-9, 0.5), 2, 3, 1, 1.5)
#' qkkw(p, 2, 3, 1, 1.5)
#' rkkw(3, 2, 3, 1, 1.5)
#' @export
dkkw <- function(x, alpha = 1, beta = 1, delta = 0, lambda = 1, log = FALSE) {
  plain$call(plain$density, "kkw", list(x, alpha, beta, delta, lambda), log)
}

#' @rdname dkkw
#' @export
pkkw <- function(q, alpha = 1, beta = 1, delta = 0, lambda = 1,
                 lower.tail = TRUE, log.p = FALSE) {
  plain$call(plain$tail, "kkw", list(q, alpha, beta, delta, lambda), lower.tail, log.p)
}

#' @rdname dkkw
#' @export
qkkw <- function(p, alpha = 1, beta = 1, delta = 0, lambda = 1,
                 lower.tail = TRUE, log.p = FALSE) {
  plain$call(plain$quantile, "kkw", list(p, alpha, beta, delta, lambda), lower.tail, log.p)
}

#' @rdname dkkw
#' @export
rkkw <- function(n, alpha = 1, beta = 1, delta = 0, lambda = 1) {
  draws_of("kkw", n, list(alpha, beta, delta, lambda))
}

#' @templateVar name Kumaraswamy-Kumaraswamy
#' @templateVar family kkw
#' @templateVar suffix kkw
#' @templateVar parameters alpha, beta, delta, lambda
#' @template likelihood
#' @examples
#' set.seed(1)
#' x <- rkkw(500, 2, 3, 1, 1.5)
#' start <- gkwgetstartvalues(x, "kkw")
#' fit <- optim(start, llkkw, grkkw, data = x, method = "BFGS")
#' fit$par
#' hskkw(fit$par, x)
#' @export
llkkw <- function(par, data) plain$call(plain$likelihood, "kkw", 0, par, data)

#' @rdname llkkw
#' @export
grkkw <- function(par, data) plain$call(plain$likelihood, "kkw", 1, par, data)

#' @rdname llkkw
#' @export
hskkw <- function(par, data) plain$call(plain$likelihood, "kkw", 2, par, data)
