#' @templateVar name Generalized Kumaraswamy
#' @templateVar family gkw
#' @template distribution
#' @details
#' With \eqn{v = 1 - x^\alpha}, \eqn{w = 1 - v^\beta} and \eqn{z = 1 - w^\lambda},
#' \deqn{f(x) = \alpha \beta \lambda x^{\alpha - 1} v^{\beta - 1}
#'   w^{\gamma \lambda - 1} z^\delta / B(\gamma, \delta + 1)}
#' and \eqn{F(x) = I(w^\lambda; \gamma, \delta + 1)}, where \eqn{I} is the
#' regularised incomplete beta function.
#' @param alpha,beta,gamma,lambda Numeric vectors, positive and finite.
#' @param delta Numeric vector, non-negative and finite.
#' @examples
#' curve(dgkw(x, 2, 3, 1.5, 2, 1.8), 0, 1)
#' p <- pgkw(c(1e-9, 0.5), 2, 3, 1.5, 2, 1.8)
#' qgkw(p, 2, 3, 1.5, 2, 1.8)
#' rgkw(3, 2, 3, 1.5, 2, 1.8)
#' @export
dgkw <- function(x, alpha = 1, beta = 1, gamma = 1, delta = 0, lambda = 1,
                 log = FALSE) {
  plain$call(plain$density, "gkw", list(x, alpha, beta, gamma, delta, lambda), log)
}

#' @rdname dgkw
#' @export
pgkw <- function(q, alpha = 1, beta = 1, gamma = 1, delta = 0, lambda = 1,
                 lower.tail = TRUE, log.p = FALSE) {
  plain$call(plain$tail, "gkw", list(q, alpha, beta, gamma, delta, lambda), lower.tail, log.p)
}

#' @rdname dgkw
#' @export
qgkw <- function(p, alpha = 1, beta = 1, gamma = 1, delta = 0, lambda = 1,
                 lower.tail = TRUE, log.p = FALSE) {
  plain$call(plain$quantile, "gkw", list(p, alpha, beta, gamma, delta, lambda), lower.tail, log.p)
}

#' @rdname dgkw
#' @export
rgkw <- function(n, alpha = 1, beta = 1, gamma = 1, delta = 0, lambda = 1) {
  draws_of("gkw", n, list(alpha, beta, gamma, delta, lambda))
}

#' @templateVar name Generalized Kumaraswamy
#' @templateVar family gkw
#' @templateVar suffix gkw
#' @templateVar parameters alpha, beta, gamma, delta, lambda
#' @template likelihood
#' @examples
#' set.seed(1)
#' x <- rgkw(500, 2, 3, 1.5, 2, 1.8)
#' start <- gkwgetstartvalues(x, "gkw")
#' fit <- optim(start, llgkw, grgkw, data = x, method = "BFGS")
#' fit$value
#'
#' # The parameters can stand in for one another: these are far from the truth, and fit as well.
#' fit$par
#' hsgkw(fit$par, x)
#' @export
llgkw <- function(par, data) plain$call(plain$likelihood, "gkw", 0, par, data)

#' @rdname llgkw
#' @export
grgkw <- function(par, data) plain$call(plain$likelihood, "gkw", 1, par, data)

#' @rdname llgkw
#' @export
hsgkw <- function(par, data) plain$call(plain$likelihood, "gkw", 2, par, data)
