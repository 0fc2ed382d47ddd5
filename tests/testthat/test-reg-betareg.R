# reference/betareg.csv holds what betareg reported for these models, with a log link for phi.
skip_if_not_installed("MASS")

models <- list(
  swiss = list(I(Agriculture / 100) ~ Education + Catholic | Examination, swiss),
  urban = list(I(UrbanPop / 100) ~ Murder + Assault + Rape | Rape, USArrests),
  rock = list(shape ~ log(area) + log(peri) | log(perm), rock),
  savings = list(I(sr / 100) ~ pop15 + ddpi | 1, LifeCycleSavings),
  petals = list(I(Petal.Width / Petal.Length) ~ Species * Sepal.Length | Species, iris),
  boston = list(I(lstat / 100) ~ rm + age + log(crim) | dis + chas, MASS::Boston)
)

test_that("beta regression gives betareg's figures and names, under every link", {
  figures <- read.csv(test_path("reference", "betareg.csv"))
  cases <- split(figures, figures[c("model", "link")])
  expect_length(cases, 30)
  for (case in cases) {
    model <- models[[case$model[[1]]]]
    fit <- gkw_reg(model[[1]], model[[2]], "beta", link = case$link[[1]])
    expect_named(coef(fit), case$term)
    expect_lt(abs(fit$loglik - case$loglik[[1]]), 1e-6)
    expect_lt(max(abs(coef(fit) - case$estimate) / case$se), 0.001)
  }
})
