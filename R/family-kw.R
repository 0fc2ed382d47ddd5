#' @templateVar name Kumaraswamy
#' @templateVar family kw
#' @template distribution
#' @details
#' This is [dgkw()] at \eqn{\gamma = \lambda = 1} and \eqn{\delta = 0}:
#' \deqn{f(x) = \alpha \beta x^{\alpha - 1} (1 - x^\alpha)^{\beta - 1}}
#' and \eqn{F(x) = 1 - (1 - x^\alpha)^\beta}.
#' @param alpha,beta Numeric vectors, positive and finite.
#' @examples
#' curve(dkw(x, 2.5, 3.5), 0, 1)
#' p <- pkw(c(1e-9, 0.5), 2.5, 3.5)
#' qkw(p, 2.5, 3.5)
#' rkw(3, 2.5, 3.5)
#' @export
dkw <- function(x, alpha = 1, beta = 1, log = FALSE) {
  plain$call(plain$density, "kw", list(x, alpha, beta), log)
}

#' @rdname dkw
#' @export
pkw <- function(q, alpha = 1, beta = 1, lower.tail = TRUE, log.p = FALSE) {
  plain$call(plain$tail, "kw", list(q, alpha, beta), lower.tail, log.p)
}

#' @rdname dkw
#' @export
qkw <- function(p, alpha = 1, beta = 1, lower.tail = TRUE, log.p = FALSE) {
  plain$call(plain$quantile, "kw", list(p, alpha, beta), lower.tail, log.p)
}

#' @rdname dkw
#' @export
rkw <- function(n, alpha = 1, beta = 1) {
  draws_of("kw", n, list(alpha, beta))
}

#' @templateVar name Kumaraswamy
#' @templateVar family kw
#' @templateVar suffix kw
#' @templateVar parameters alpha, beta
#' @template likelihood
#' @examples
#' set.seed(1)
#' x <- rkw(500, 2.5, 3.5)
#' start <- gkwgetstartvalues(x, "kw")
#' fit <- optim(start, llkw, grkw, data = x, method = "BFGS")
#' fit$par
#' hskw(fit$par, x)
#' @export
llkw <- function(par, data) plain$call(plain$likelihood, "kw", 0, par, data)

#' @rdname llkw
#' @export
grkw <- function(par, data) plain$call(plain$likelihood, "kw", 1, par, data)

#' @rdname llkw
#' @export
hskw <- function(par, data) plain$call(plain$likelihood, "kw", 2, par, data)
