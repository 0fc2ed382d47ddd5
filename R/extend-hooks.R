# What NAMESPACE cannot say about other packages. Each step waits until its package is loaded.

# Generics that only some releases of a package have, or that it does not export. Naming a
# missing one in NAMESPACE would be an error as either package loads.
optional_generics <- list(
  insight = c("find_statistic", "get_response"), parameters = "degrees_of_freedom",
  ggeffects = "get_predictions", MuMIn = "makeArgs"
)

extend_packages <- function() {
  for (package in names(optional_generics)) when_loaded(package, register_optional_methods)
  when_loaded("marginaleffects", function(package, ...) {
    known <- getOption("marginaleffects_model_classes")
    options(marginaleffects_model_classes = union(known, "gkw_reg"))
  })
}

# `action` takes the package's name and its path.
when_loaded <- function(package, action) {
  setHook(packageEvent(package, "onLoad"), action)
  if (isNamespaceLoaded(package)) action(package)
}

register_optional_methods <- function(package, ...) {
  home <- asNamespace(package)
  for (generic in intersect(optional_generics[[package]], names(home))) {
    registerS3method(generic, "gkw_reg", get(paste0(generic, ".gkw_reg")), home)
  }
}
