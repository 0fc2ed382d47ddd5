# Installs the package where R will find it, in the user's own library if the
# first one cannot be written to. Run it from the package's root.
folder <- .libPaths()[[1]]
if (file.access(folder, 2) != 0) {
  folder <- strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep)[[1]][[1]]
  dir.create(folder, recursive = TRUE, showWarnings = FALSE)
}
where <- shQuote(paste0("--library=", path.expand(folder)))
r_cmd <- function(...) system2(file.path(R.home("bin"), "R"), c("CMD", ...))

# Only a tarball carries the vignettes. The package is worth having without them.
package <- normalizePath(".")
if (requireNamespace("rmarkdown", quietly = TRUE) && rmarkdown::pandoc_available()) {
  setwd(tempdir())
  if (r_cmd("build", shQuote(package)) == 0) package <- dir(pattern = "[.]tar[.]gz$")
}
status <- r_cmd("INSTALL", where, shQuote(package))
if (status == 0 && dir.exists(package)) {
  message(
    "gkwjava: installed without the vignettes, which need rmarkdown and pandoc. ",
    "Their text is in vignettes/."
  )
}
quit(status = status)
