# The package's source: a checkout, or the copy that R CMD check unpacks.
source_files <- function(folder, pattern) {
  roots <- test_path(c("../..", "../../00_pkg_src/gkwjava"))
  root <- Find(function(path) file.exists(file.path(path, "DESCRIPTION")), roots)
  skip_if(is.null(root), "the package's source is not at hand")
  dir(file.path(root, folder), pattern, full.names = TRUE)
}
