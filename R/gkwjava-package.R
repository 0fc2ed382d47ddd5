#' Generalized Kumaraswamy distributions for proportions and rates
#'
#' Seven nested distributions on (0, 1), with the function names of package
#' gkwdist. [gkw_compare()] and [gkw_fit()] fit them in one call.
#'
#' | Family | Parameters | d, p, q, r | ll, gr, hs |
#' |---|---|---|---|
#' | `gkw` | alpha, beta, gamma, delta, lambda | [dgkw()] | [llgkw()] |
#' | `bkw` | alpha, beta, gamma, delta | [dbkw()] | [llbkw()] |
#' | `kkw` | alpha, beta, delta, lambda | [dkkw()] | [llkkw()] |
#' | `ekw` | alpha, beta, lambda | [dekw()] | [llekw()] |
#' | `mc` | gamma, delta, lambda | [dmc()] | [llmc()] |
#' | `kw` | alpha, beta | [dkw()] | [llkw()] |
#' | `beta` | gamma, delta | [dbeta_()] | [llbeta()] |
#'
#' @section Java:
#' The Java virtual machine starts at the first call, with the flags in
#' `options(java.parameters)`, unless another package has started it already.
#' Long vectors cross to it in chunks, so the default heap serves data of any
#' size. In a child of [parallel::mclapply()], calls go to a helper process that
#' ends with the child. [gkw_info()] shows what is in use.
#'
#' @section Threads:
#' `options(gkwjava.threads)`, a whole number, sets the threads for long vectors
#' and for fits. The default is at most 2. Results do not depend on it.
#'
#' @section Switching from gkwdist:
#' Scripts run after changing the `library()` line, except that magrittr's pipe
#' is not re-exported. These results differ from those of gkwdist 1.1.5:
#'
#' | Call | gkwdist | gkwjava |
#' |---|---|---|
#' | `llgkw(par, c(0.5, 1))` | `-Inf` | `Inf`, with a warning |
#' | `pkw(1e-9, 2, 3)` | 0 | 3e-18 |
#' | `qkw(1e-20, 2, 3)` | 0 | 5.7735e-11 |
#' | `dgkw(1 - 1e-9, 2, 0.5)` | 0 | 22360.68 |
#' | `pgkw(Inf)`, `dgkw(NA_real_)` | 0, 0 | 1, `NA` |
#' | `dkw(0.5, -1, 2)` | an error | `NaN`, with a warning |
#' | `dkw(0, 1, 4)` | 0 | 4 |
#'
#' @references
#' Carrasco, Ferrari and Cordeiro (2010). \doi{10.48550/arXiv.1004.0911}
#'
#' Jones (2009). *Statistical Methodology* 6, 70-81.
#'
#' Kumaraswamy (1980). *Journal of Hydrology* 46, 79-88.
#'
#' McDonald (1984). *Econometrica* 52, 647-663.
#' @keywords internal
"_PACKAGE"
