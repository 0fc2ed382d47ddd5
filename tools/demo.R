# Fits data sets that ship with R. Usage: Rscript tools/demo.R PLOT.png
# The regression's plot goes beside that one, as PLOT-regression.png.
library(gkwjava)

save_plot <- function(file, ...) {
  png(file, width = 1100, height = 640, res = 130)
  on.exit(dev.off())
  par(mar = c(4.1, 4.1, 2.1, 1.1))
  plot(...)
}

x <- rock$shape
info <- gkw_info()
because <- if (!is.null(info$channel_note)) paste0(", because ", info$channel_note)
cat("Calls reach Java through ", info$channel, because, ".\n\n", sep = "")
cat("== Pore shape in 48 samples of reservoir rock\n\nAll seven families, penalised:\n")
ranking <- gkw_compare(x, method = "penalised")
print(ranking, digits = 4)
cat("\nQuantiles of the first, with 95% intervals:\n")
print(quantile(attr(ranking, "fits")[[ranking$family[[1]]]], c(0.5, 0.99)), digits = 3)

cat("\nThe penalty is for predicting new data. To reproduce a published fit, use\n")
cat("method = \"ml\", or optim(), as here for the Kumaraswamy family:\n")
fit <- optim(gkwgetstartvalues(x, "kw"), llkw, grkw, data = x, method = "BFGS")
stopifnot(fit$convergence == 0)
print(cbind(estimate = fit$par, std_error = sqrt(diag(solve(hskw(fit$par, x))))))

cat("\n== The median share of men in farming, in 47 Swiss provinces\n\n")
model <- gkw_reg(Agriculture / 100 ~ Examination, swiss)
print(summary(model))

densities <- commandArgs(trailingOnly = TRUE)[[1]]
curves <- paste0(tools::file_path_sans_ext(densities), "-regression.png")
save_plot(densities, ranking, xlab = "Pore shape")
save_plot(curves, model, "curves", xlab = "Top marks in the army exam (%)", ylab = "Men in farming")
cat("\nThe fitted densities are in ", densities, ", and the regression in ", curves, "\n", sep = "")
