# chkDots() for the methods that other packages call on every model, with arguments that are meant
# for other models. Only an argument that comes from the user is named.
check_user_dots <- function(...) {
  if (...length() == 0 || is_package_code(parent.frame(2))) {
    return(invisible())
  }
  names <- if (is.null(...names())) character(...length()) else ...names()
  # Nothing here is verbose, so either value of that is obeyed.
  warn_of_ignored(names[!names %in% "verbose"])
}

warn_of_ignored <- function(names) {
  if (length(names) > 0) {
    shown <- ifelse(is.na(names) | names == "", "an unnamed argument", paste0("`", names, "`"))
    warn("this model's method makes no use of ", listed(shown), class = "gkw_ignored_argument")
  }
}

# Is `env` the frame of a function of another package?
is_package_code <- function(env) {
  isNamespace(topenv(env)) && getNamespaceName(topenv(env)) != "gkwjava"
}
