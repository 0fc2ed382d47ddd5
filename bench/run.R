# Usage, from the package's root: Rscript bench/run.R [part ...]
# The ratio in each table is the rival's time over ours, within this run.

parts <- commandArgs(trailingOnly = TRUE)
if (length(parts) == 0) {
  parts <- c(
    "likelihood", "distribution", "summary", "small", "warm-up", "fit",
    "regression", "average", "scale", "regression-scale", "prediction-scale", "mixed",
    "quadrature", "ordered", "smooth", "accuracy"
  )
}
source("bench/baseline.R")
source("bench/harness.R")
print(gkwjava::gkw_info())
cat("The rival is ", rival_name, ".\n", sep = "")
for (part in parts) {
  set.seed(1)
  source(file.path("bench", paste0(part, ".R")), local = new.env())
}
