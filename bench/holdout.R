# Five-fold held-out log density of each method on real samples, less that of the better of kw and
# beta. Usage, from the package's root: Rscript bench/holdout.R [seed]
library(gkwjava)
source("bench/harness.R")
set.seed(as.integer(c(commandArgs(trailingOnly = TRUE), 1)[[1]]))

percent <- list(
  agriculture = swiss$Agriculture, fertility = swiss$Fertility, examination = swiss$Examination,
  education = swiss$Education, infant_mortality = swiss$Infant.Mortality,
  urban = USArrests$UrbanPop, rating = attitude$rating, complaints = attitude$complaints,
  under_15 = LifeCycleSavings$pop15, over_75 = LifeCycleSavings$pop75,
  savings = LifeCycleSavings$sr, graduates = state.x77[, "HS Grad"],
  illiteracy = state.x77[, "Illiteracy"], approval = stats::na.omit(c(presidents)),
  lower_status = MASS::Boston$lstat, industry = MASS::Boston$indus, silicon = MASS::fgl$Si,
  calcium = MASS::fgl$Ca
)
samples <- c(lapply(percent, function(x) unname(x) / 100), list(
  pore_shape = rock$shape, prison = MASS::UScrime$Prob
))
larger <- c("ekw", "mc", "bkw", "kkw", "gkw")

# The mean log density of each family at observations that it was not fitted to.
held_out <- function(x, fold, method) {
  sums <- vapply(unique(fold), function(k) {
    fits <- attr(gkw_compare(x[fold != k], method = method), "fits")[names(families)]
    vapply(fits, function(fit) {
      sum(gkwjava:::fitted_density(fit, x[fold == k], log = TRUE)) # predict() would underflow.
    }, 0)
  }, numeric(length(families)))
  rowSums(sums) / length(x)
}

gains <- lapply(samples, function(x) {
  fold <- sample(rep_len(1:5, length(x)))
  scores <- sapply(c("penalised", "ml"), held_out, x = x, fold = fold)
  scores[larger, ] - max(scores[c("kw", "beta"), ])
})
penalised <- sapply(gains, function(gain) gain[, "penalised"])
ml <- sapply(gains, function(gain) gain[, "ml"])

report("Penalised fits, by sample", list(
  data.frame(sample = names(samples), n = lengths(samples), round(t(penalised), 3))
))
goal <- ifelse(larger == "mc", -0.005, 0.01)
report(paste("Over the", length(samples), "samples"), list(data.frame(
  family = larger, mean = rowMeans(penalised), goal, met = rowMeans(penalised) > goal,
  worst = apply(penalised, 1, min), ml_losses_over_0.2 = rowSums(ml < -0.2),
  ml_worst = apply(ml, 1, min)
)))

# The means depend on which samples are taken, but no penalised fit may collapse.
stopifnot(penalised > -0.1)
