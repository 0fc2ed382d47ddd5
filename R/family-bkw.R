#' @templateVar name Beta-Kumaraswamy
#' @templateVar family bkw
#' @template distribution
#' @details
#' This is [dgkw()] at \eqn{\lambda = 1}. With \eqn{v = 1 - x^\alpha},
#' \deqn{f(x) = \alpha \beta x^{\alpha - 1} v^{\beta (\delta + 1) - 1}
#'   (1 - v^\beta)^{\gamma - 1} / B(\gamma, \delta + 1)}
#' and \eqn{F(x) = I(1 - v^\beta; \gamma, \delta + 1)}, where \eqn{I} is the
#' regularised incomplete beta function.
#' @param alpha,beta,gamma Numeric vectors, positive and finite.
#' @param delta Numeric vector, non-negative and finite.
#' @examples
#' curve(dbkw(x, 2, 1.5, 1.5, 0.5), 0, 1)
#' p <- pbkw(c(1e-9, 0.5), 2, 1.5, 1.5, 0.5)
#' qbkw(p, 2, 1.5, 1.5, 0.5)
#' rbkw(3, 2, 1.5, 1.5, 0.5)
#' @export
dbkw <- function(x, alpha = 1, beta = 1, gamma = 1, delta = 0, log = FALSE) {
  plain$call(plain$density, "bkw", list(x, alpha, beta, gamma, delta), log)
}

#' @rdname dbkw
#' @export
pbkw <- function(q, alpha = 1, beta = 1, gamma = 1, delta = 0,
                 lower.tail = TRUE, log.p = FALSE) {
  plain$call(plain$tail, "bkw", list(q, alpha, beta, gamma, delta), lower.tail, log.p)
}

#' @rdname dbkw
#' @export
qbkw <- function(p, alpha = 1, beta = 1, gamma = 1, delta = 0,
                 lower.tail = TRUE, log.p = FALSE) {
  plain$call(plain$quantile, "bkw", list(p, alpha, beta, gamma, delta), lower.tail, log.p)
}

#' @rdname dbkw
#' @export
rbkw <- function(n, alpha = 1, beta = 1, gamma = 1, delta = 0) {
  draws_of("bkw", n, list(alpha, beta, gamma, delta))
}

#' @templateVar name Beta-Kumaraswamy
#' @templateVar family bkw
#' @templateVar suffix bkw
#' @templateVar parameters alpha, beta, gamma, delta
#' @template likelihood
#' @examples
#' set.seed(1)
#' x <- rbkw(500, 2, 1.5, 1.5, 0.5)
#' start <- gkwgetstartvalues(x, "bkw")
#' fit <- optim(start, llbkw, grbkw, data = x, method = "BFGS")
#' fit$par
#' hsbkw(fit$par, x)
#' @export
llbkw <- function(par, data) plain$call(plain$likelihood, "bkw", 0, par, data)

#' @rdname llbkw
#' @export
grbkw <- function(par, data) plain$call(plain$likelihood, "bkw", 1, par, data)

#' @rdname llbkw
#' @export
hsbkw <- function(par, data) plain$call(plain$likelihood, "bkw", 2, par, data)
