parameter_names <- c("alpha", "beta", "gamma", "delta", "lambda")

# Where a family lacks a parameter, it has this value.
neutral <- c(alpha = 1, beta = 1, gamma = 1, delta = 0, lambda = 1)

# `code` is the family's position in Java's Family, and `shape` its Hessian's.
family_table <- local({
  entry <- function(code, title, free) {
    size <- length(free)
    list(
      code = code, size = size, shape = c(size, size),
      parameters = parameter_names[free], title = title
    )
  }
  list(
    gkw = entry(0, "Generalized Kumaraswamy", 1:5),
    bkw = entry(1, "Beta-Kumaraswamy", 1:4),
    kkw = entry(2, "Kumaraswamy-Kumaraswamy", c(1, 2, 4, 5)),
    ekw = entry(3, "Exponentiated Kumaraswamy", c(1, 2, 5)),
    mc = entry(4, "McDonald", 3:5),
    kw = entry(5, "Kumaraswamy", 1:2),
    beta = entry(6, "Beta", 3:4)
  )
})

match_families <- function(families) {
  known <- names(family_table)
  found <- if (is.character(families)) tolower(families)
  if (length(found) == 0 || !all(found %in% known)) {
    shown <- if (length(found)) families[!found %in% known] else families
    abort(
      "Invalid family ", deparse(shown, nlines = 1), ": choose from ",
      listed(known)
    )
  }
  unique(found)
}

match_family <- function(family) {
  found <- match_families(family)
  if (length(family) > 1) {
    abort(
      "Invalid family: give one of ", listed(names(family_table)),
      ", or use gkw_compare() for several"
    )
  }
  found
}

# Returns all five parameters from some that are named.
complete_parameters <- function(values, others = neutral) {
  all <- stats::setNames(rep_len(as.double(others), 5), parameter_names)
  replace(all, names(values), values)
}

# The fit works on log(unit): a parameter itself, but delta + 1 for delta.
unit_shift <- function(names) as.double(names == "delta")

# Which models are special cases of which.

# The five parameters, with NA for those that are free.
constraints <- function(fit) {
  replace(complete_parameters(fit$coefficients), free_parameters(fit), NA)
}

# Whether one set of constraints implies another. At delta = 0 gamma and lambda can change
# places, and at beta = 1 so can alpha and lambda.
constraints_nested <- function(inner, outer) {
  held <- !is.na(outer)
  implies <- function(values) identical(values[held], outer[held])
  swapped <- function(pair) replace(inner, pair, inner[rev(pair)])
  implies(inner) ||
    inner[["delta"]] %in% 0 && implies(swapped(c("gamma", "lambda"))) ||
    inner[["beta"]] %in% 1 && implies(swapped(c("alpha", "lambda")))
}

# Whether a family, by name, is another or a special case of it.
family_nested <- function(small, large) {
  of <- function(family) replace(neutral, family_table[[family]]$parameters, NA)
  constraints_nested(of(small), of(large))
}

# Such as "McDonald (mc)". The beta's name needs no key.
family_heading <- function(family) {
  paste0(family_table[[family]]$title, if (family != "beta") paste0(" (", family, ")"))
}
