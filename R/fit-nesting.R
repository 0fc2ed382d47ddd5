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
