# Densities that drop to zero just beyond the data.

as_ends <- function(reply) c(below = reply$below == 1, above = reply$above == 1)

# Returns the flags `below` and `above`. A fit of format version 1 is checked here.
cut_off_ends <- function(fit) {
  ends <- check_fit(fit)$cut_off
  if (anyNA(ends)) as_ends(ask_about_fit("fit", fit, task = "ends")) else ends
}

# `fit` may be a summary.
describe_cut_off <- function(fit, ends) {
  places <- c("just below the smallest observation", "just above the largest observation")
  paste0(
    "The fitted density is cut off: it drops to zero ", paste(places[ends], collapse = " and "),
    ", so it gives almost no chance to new data beyond that. Unless the data has a bound there, ",
    if (is_penalised(fit)) {
      "choose a family of two parameters."
    } else {
      "refit with method = \"penalised\", or choose a smaller family."
    }
  )
}

warn_cut_off <- function(fit) {
  ends <- cut_off_ends(fit)
  if (any(ends)) warn(describe_cut_off(fit, ends), class = "gkw_cut_off", data = list(ends = ends))
}
