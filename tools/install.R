# Installs the package where R will find it, in the user's own library if the
# first one cannot be written to.
folder <- .libPaths()[[1]]
if (file.access(folder, 2) != 0) {
  folder <- strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep)[[1]][[1]]
  dir.create(folder, recursive = TRUE, showWarnings = FALSE)
}
where <- shQuote(paste0("--library=", path.expand(folder)))
quit(status = system2(file.path(R.home("bin"), "R"), c("CMD", "INSTALL", where, ".")))
