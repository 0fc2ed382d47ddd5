# Writes tests/testthat/reference/mgcv.csv: mgcv's beta regressions for the real models of
# helper-smooth.R. Usage, from the package's root: Rscript tools/generate_mgcv.R
library(mgcv)
seeded <- withr::with_seed
source("tests/testthat/helper-smooth.R")

figures <- function(case, model) {
  knots <- if (length(case) > 2) case[[3]]
  fit <- gam(case[[1]], betar(), case[[2]], knots = knots, method = "REML")
  found <- stats::predict(fit, case[[2]][compared_rows(case[[2]]), ], se.fit = TRUE)
  data.frame(model, link = signif(found$fit, 6), error = signif(found$se.fit, 4))
}

models <- smooth_models()
utils::write.csv(
  do.call(rbind, Map(figures, models, names(models))), "tests/testthat/reference/mgcv.csv",
  row.names = FALSE, quote = FALSE
)
