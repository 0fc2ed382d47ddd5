# Fits a data set that ships with R. Usage: Rscript tools/demo.R PLOT.png
library(gkwjava)

x <- rock$shape
cat("Pore shape in 48 samples of reservoir rock\n\nKumaraswamy by optim():\n")
fit <- optim(gkwgetstartvalues(x, "kw"), llkw, grkw, data = x, method = "BFGS")
stopifnot(fit$convergence == 0)
print(cbind(estimate = fit$par, std_error = sqrt(diag(solve(hskw(fit$par, x))))))

cat("\nAll seven families by gkw_compare():\n")
ranking <- gkw_compare(x)
print(ranking, digits = 4)

file <- commandArgs(trailingOnly = TRUE)[[1]]
png(file, width = 1100, height = 640, res = 130)
par(mar = c(4.1, 4.1, 2.1, 1.1))
plot(ranking, xlab = "Pore shape")
invisible(dev.off())
cat("\nThe fitted densities are in", file, "\n")
