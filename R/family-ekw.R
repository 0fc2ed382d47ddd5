#' @templateVar name Exponentiated Kumaraswamy
#' @templateVar family ekw
#' @template distribution
#' @details
#' This is [dgkw()] at \eqn{\gamma = 1} and \eqn{\delta = 0}. With
#' \eqn{v = 1 - x^\alpha},
#' \deqn{f(x) = \alpha \beta \lambda x^{\alpha - 1} v^{\beta - 1}
#'   (1 - v^\beta)^{\lambda - 1}}
#' and \eqn{F(x) = (1 - v^\beta)^\lambda}.
#' @param alpha,beta,lambda Numeric vectors, positive and finite.
#' @examples
#' curve(dekw(x, 2, 3, 1.5), 0, 1)
#' p <- pekw(c(1e-9, 0.5), 2, 3, 1.5)
#' qekw(p, 2, 3, 1.5)
#' rekw(3, 2, 3, 1.5)
#' @export
dekw <- function(x, alpha = 1, beta = 1, lambda = 1, log = FALSE) {
  plain$call(plain$density, "ekw", list(x, alpha, beta, lambda), log)
}

#' @rdname dekw
#' @export
pekw <- function(q, alpha = 1, beta = 1, lambda = 1, lower.tail = TRUE,
                 log.p = FALSE) {
  plain$call(plain$tail, "ekw", list(q, alpha, beta, lambda), lower.tail, log.p)
}

#' @rdname dekw
#' @export
qekw <- function(p, alpha = 1, beta = 1, lambda = 1, lower.tail = TRUE,
                 log.p = FALSE) {
  plain$call(plain$quantile, "ekw", list(p, alpha, beta, lambda), lower.tail, log.p)
}

#' @rdname dekw
#' @export
rekw <- function(n, alpha = 1, beta = 1, lambda = 1) {
  draws_of("ekw", n, list(alpha, beta, lambda))
}

#' @templateVar name Exponentiated Kumaraswamy
#' @templateVar family ekw
#' @templateVar suffix ekw
#' @templateVar parameters alpha, beta, lambda
#' @template likelihood
#' @examples
#' set.seed(1)
#' x <- rekw(500, 2, 3, 1.5)
#' start <- gkwgetstartvalues(x, "ekw")
#' fit <- optim(start, llekw, grekw, data = x, method = "BFGS")
#' fit$par
#' hsekw(fit$par, x)
#' @export
llekw <- function(par, data) plain$call(plain$likelihood, "ekw", 0, par, data)

#' @rdname llekw
#' @export
grekw <- function(par, data) plain$call(plain$likelihood, "ekw", 1, par, data)

#' @rdname llekw
#' @export
hsekw <- function(par, data) plain$call(plain$likelihood, "ekw", 2, par, data)
