#' Generalized Kumaraswamy distributions for proportions and rates
#'
#' Seven nested distributions on (0, 1), with fits to a sample, and regression
#' on any quantile or the mean.
#'
#' @section Where to start:
#' | To | Use |
#' |---|---|
#' | fit a sample | [gkw_fit()] |
#' | choose a family | [gkw_compare()] |
#' | use covariates | [gkw_reg()] |
#' | model 0s and 1s, rounding or censoring | [gkw_reg()] |
#' | get sound intervals from few rows | [gkw_reg()] with `reml = TRUE` |
#' | fit curves, seasons and maps | [gkw_reg-smooths] |
#' | model rows that come in groups | [gkw_reg-random] |
#' | predict new rows, with nothing to choose | [gkw_average()] |
#' | get the mean and other moments | [gkw_moments()] |
#' | fit more data than memory holds | [gkw_sample()] |
#' | run [stats::optim()] yourself | [gkwgetstartvalues()], [llgkw()] |
#' | report a problem | [gkw_info()] |
#'
#' For a sample with zeros or ones, use the formula `y ~ 1`.
#'
#' The worked examples are `vignette("fitting", "gkwjava")`,
#' `vignette("regression", "gkwjava")`, `vignette("curves", "gkwjava")`,
#' `vignette("grouped", "gkwjava")` and
#' `vignette("likelihood", "gkwjava")`. An installation from a checkout may lack them:
#' read them in its folder `vignettes`.
#' `news(package = "gkwjava")` lists the results that each release corrects.
#'
#' @section Working with a result:
#' | For | Of a fit | Of a regression |
#' |---|---|---|
#' | estimates | [summary.gkw_fit()] | [summary.gkw_reg()], [coef.gkw_reg()] |
#' | intervals | [confint.gkw_fit()], [profile.gkw_fit()] | [confint.gkw_reg()] |
#' | predictions | [predict.gkw_fit()], [quantile.gkw_fit()] | [predict.gkw_reg()] |
#' | residuals, simulations | [residuals.gkw_fit()] | [residuals.gkw_reg()] |
#' | plots | [plot.gkw_fit()], [contour.gkw_fit()] | [plot.gkw_reg()] |
#' | tests | [anova.gkw_fit()] | [anova.gkw_reg()] |
#' | fitting again | [update.gkw_fit()] | [update.gkw_reg()] |
#' | broom | [tidy.gkw_fit()] | [tidy.gkw_reg()] |
#' | sandwich, lmtest, car, emmeans | [estfun.gkw_fit()] | [gkw_reg-packages] |
#' | marginaleffects, modelsummary and others | | [gkw_reg-tools] |
#'
#' @section Families:
#' | Family | Name | Parameters | d, p, q, r | ll, gr, hs |
#' |---|---|---|---|---|
#' | `gkw` | Generalized Kumaraswamy | alpha, beta, gamma, delta, lambda | [dgkw()] | [llgkw()] |
#' | `bkw` | Beta-Kumaraswamy | alpha, beta, gamma, delta | [dbkw()] | [llbkw()] |
#' | `kkw` | Kumaraswamy-Kumaraswamy | alpha, beta, delta, lambda | [dkkw()] | [llkkw()] |
#' | `ekw` | Exponentiated Kumaraswamy | alpha, beta, lambda | [dekw()] | [llekw()] |
#' | `mc` | McDonald | gamma, delta, lambda | [dmc()] | [llmc()] |
#' | `kw` | Kumaraswamy | alpha, beta | [dkw()] | [llkw()] |
#' | `beta` | Beta | gamma, delta | [dbeta_()] | [llbeta()] |
#'
#' @section Java:
#' The Java virtual machine starts at the first call, with the flags in
#' `options(java.parameters)`, unless another package has started it already.
#' Long vectors cross to it in chunks, so the default heap serves data of any
#' size. In a child of [parallel::mclapply()], calls go to a helper process that
#' ends with the child. Small calls are quickest if a C compiler was at hand when
#' the package was installed. [gkw_info()] shows what is in use, and its help says
#' how to do without the C.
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
#' | `llgkw(par, c(0.5, 1))` | `-Inf`, a false optimum | `Inf`, with a warning |
#' | `pkw(1e-9, 2, 3)` | 0 | 3e-18 |
#' | `qkw(1e-20, 2, 3)` | 0 | 5.7735e-11 |
#' | `dgkw(1 - 1e-9, 2, 0.5)` | 0 | 22360.68 |
#' | `pgkw(Inf)`, `dgkw(NA_real_)` | 0, 0 | 1, `NA` |
#' | `dkw(0.5, -1, 2)` | an error | `NaN`, with a warning |
#' | `dkw(0, 1, 4)` | 0 | 4, the limit |
#' | `mean(rmc(1e5, 0.001, 2, 1000))` | 0.62, from wrong draws | 0.50 |
#'
#' @section Switching from betareg, glmmTMB and gkwreg:
#' `betareg(y ~ x | z, d)` becomes `gkw_reg(y ~ x | z, d, family = "beta")`, and
#' glmmTMB's beta model takes [the same random terms][gkw_reg-random].
#' The model of gkwreg is `target = "parameters"` in [gkw_reg()]. The file
#' `docs/switching.md` of the source repository goes through all three, call by call.
#'
#' @references
#' Carrasco, Ferrari and Cordeiro (2010). \doi{10.48550/arXiv.1004.0911}
#'
#' Jones (2009). *Statistical Methodology* 6, 70-81.
#'
#' Kumaraswamy (1980). *Journal of Hydrology* 46, 79-88.
#'
#' McDonald (1984). *Econometrica* 52, 647-663.
"_PACKAGE"
