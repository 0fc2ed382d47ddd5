# What to do about observations that cannot be fitted. Advice ends in calls to
# paste, each on an indented line, which mend all that is wrong at once.

# Says how many observations are invalid, of which kinds, and where first.
describe_invalid <- function(x, name, count_na = TRUE) {
  at <- which(count_na & is.na(x) | x <= 0 | x >= 1)
  bad <- x[at]
  paste0(
    "`", name, "` has ", length(at),
    if (length(at) == 1) " observation that is" else " observations that are",
    " not strictly inside (0, 1): ", count_invalid(bad),
    ". The first is ", format(bad[[1]], digits = 15), ", at position ",
    format(at[[1]], scientific = FALSE), "."
  )
}

# Counts invalid values, or intervals from `lower` to `upper`, by their kind.
count_invalid <- function(lower, upper = lower) {
  kinds <- cbind(
    "NA" = is.na(lower) | is.na(upper), "below 0" = pmin(lower, upper) < 0,
    "exactly 0" = lower == 0 & upper == 0, "exactly 1" = lower == 1 & upper == 1,
    "above 1" = pmin(lower, upper) >= 0 & pmax(lower, upper) > 1
  )
  counts <- colSums(kinds, na.rm = TRUE)
  listed(paste(counts, names(counts))[counts > 0])
}

# `x` is the data of the exported function now running, at best as it was given.
advise_invalid <- function(x, name = "x") advise(x, current_request(name))

# `y` is the response of a `call` to gkw_reg(), whose formula is `formula`.
advise_response <- function(y, call, formula) {
  if (NCOL(y) == 1 && (is_numbers(y) || is_text(y))) advise(y, regression_request(call, formula))
}

# Each step takes a case, and returns it with its values `x` mended, the same
# done to its `request`, and a sentence added to `said`. A step that knows no
# remedy sets `stuck`.
advise <- function(x, request) {
  case <- list(x = x, request = request, said = character(), stuck = FALSE)
  for (step in list(mend_class, mend_text, mend_scale, mend_strays, mend_missing)) {
    if (!case$stuck) case <- step(case)
  }
  advice <- if (length(case$said) > 0) paste0("\n", paste(case$said, collapse = " "))
  if (case$stuck) {
    return(advice)
  }
  calls <- if (any(case$x %in% 0:1) && request$name %in% c(fitting_functions, "gkw_reg")) {
    advise_ends(case)
  } else if (length(case$said) > 0) {
    call_line(case$request)
  }
  paste0(advice, calls, if (length(request$unnamed) > 0 && !is.null(calls)) {
    paste0("\nPut your own in place of ", listed(paste0("`", request$unnamed, "`")), ".")
  })
}

fitting_functions <- c("gkw_fit", "gkw_compare", "gkw_sample", "gkwgetstartvalues")

# The steps of advise(), but for text and exact ends.

# Applies `template`, an expression in `.`, to the values and the request alike.
mend <- function(case, template, ...) {
  case$x <- eval(template, list(. = case$x), asNamespace("stats"))
  case$request <- transform_data(case$request, template)
  case$said <- c(case$said, paste0(...))
  case
}

give_up <- function(case, ...) {
  case$said <- c(case$said, paste0(...))
  case$stuck <- TRUE
  case
}

# Advice does arithmetic, which needs a plain vector.
mend_class <- function(case) {
  while (is.data.frame(case$x)) case <- mend(case, quote(.[[1]]))
  x <- case$x
  if (is_text(x)) {
    return(case)
  }
  size <- if (inherits(x, "units")) suppressWarnings(units_in_one(x, "x")) else 1
  template <- if (inherits(x, "haven_labelled")) {
    quote(as.numeric(haven::zap_labels(.)))
  } else if (size != 1) {
    bquote(as.numeric(.(quote(.))) / .(size))
  } else if (!is.null(dim(x)) || !all(oldClass(x) %in% "AsIs")) {
    quote(as.numeric(.))
  }
  if (!is.null(template)) case$request <- transform_data(case$request, template)
  case$x <- suppressWarnings(as.double(as_doubles(x, "x")))
  case
}

# Up to this share of a sample, bad values are slips rather than its scale.
stray_share <- 0.2

# Ratios that overshoot 1 stay below this. Percentages seldom do.
least_top_percentage <- 2

# Sums of shares miss 0 and 1 by less than this.
arithmetic_error <- 1e-12

mend_scale <- function(case) {
  known <- case$x[!is.na(case$x)]
  few <- function(bad) sum(bad) <= max(1, stray_share * length(known)) && !all(bad)
  outside <- known < -arithmetic_error | known > 1 + arithmetic_error
  if (!any(outside) || few(outside)) {
    return(case)
  }
  plausible <- known >= 0 & known <= 100
  if (!few(!plausible) || max(known[plausible]) < least_top_percentage) {
    return(give_up(
      case, "Too many values are outside to be slips. Rescale data with known bounds ",
      "a and b as (x - a) / (b - a)."
    ))
  }
  if (mean(known[plausible & known != 0] > 1) <= 0.5) {
    return(give_up(
      case, "Most values could be proportions, but many could be percentages. Check that all ",
      "are on one scale; if all are percentages, use x / 100."
    ))
  }
  mend(case, quote(. / 100), "The values look like percentages: divide by 100.")
}

mend_strays <- function(case) {
  excess <- pmax(-case$x, case$x - 1)
  strays <- which(excess > 0)
  if (length(strays) == 0) {
    case
  } else if (max(excess[strays]) <= arithmetic_error) {
    mend(case, quote(pmin(pmax(., 0), 1)), "Values outside [0, 1] miss it only by rounding error.")
  } else {
    mend(
      case, quote(replace(., . < 0 | . > 1, NA)), "Check the ",
      if (length(strays) == 1) "value" else paste(length(strays), "values"),
      " out of range for a slip or a missing-value code. To go on, treat ",
      if (length(strays) == 1) "it" else "them", " as missing."
    )
  }
}

mend_missing <- function(case) {
  request <- case$request
  if (!anyNA(case$x) || request$name == "gkw_reg" || isTRUE(request$call$na.rm)) {
    return(case)
  }
  if (all(is.na(case$x))) {
    return(give_up(case, "There is no number among the values."))
  }
  if (request$name %in% c("gkw_fit", "gkw_compare")) {
    case$request$call$na.rm <- TRUE
    case$said <- c(case$said, "`na.rm = TRUE` leaves out the missing values.")
    return(case)
  }
  if (!is.null(request$call$weights)) {
    case$request$call$weights <- bquote(.(request$call$weights)[!is.na(.(request$data))])
  }
  mend(case, quote(na.omit(.)), "Leave out the missing values.")
}

# The step of advise() that turns text and factors into numbers.

is_text <- function(x) is.character(x) || is.factor(x)

mend_text <- function(case) {
  if (!is_text(case$x)) {
    return(case)
  }
  if (is.factor(case$x)) case <- mend(case, quote(as.character(.)))
  given <- as.vector(case$x)
  has <- function(pattern) grepl(pattern, given, fixed = TRUE, useBytes = TRUE)
  if (!all(validEnc(given))) {
    return(give_up(case, "The text is invalid in its encoding: read it again with the right one."))
  }
  percent <- has("%")
  if (any(percent)) case <- mend(case, quote(sub("%", "", .)))
  if (any(has(","))) case <- mend(case, quote(sub(",", ".", .)))
  if (any(has("\u00a0") | has("\u202f"))) case <- mend(case, quote(gsub("\\h", "", ., perl = TRUE)))
  read <- !is.na(suppressWarnings(as.numeric(case$x)))
  words <- unique(given[!read & !is.na(given) & !trimws(given) %in% c("", "NA")])
  obstacle <- text_obstacle(given[read], percent[read], words)
  if (!is.null(obstacle)) {
    return(give_up(case, obstacle))
  }
  said <- c("Convert the text to numbers.", if (length(words) > 0) {
    paste("What is no number, such as", dQuote(words[[1]], FALSE), "here, becomes NA.")
  })
  number <- quote(as.numeric(.))
  if (any(!read & !is.na(given) & given != "")) number <- call("suppressWarnings", number)
  if (any(percent[read])) number <- call("/", number, 100)
  mend(case, number, paste(said, collapse = " "))
}

# Says why no one conversion would be safe, if so. `numbers` is the text that
# can be read, `percent` whether each has that sign, and `words` the rest.
text_obstacle <- function(numbers, percent, words) {
  limits <- grep("^\\s*[<>]", words, value = TRUE)
  figures <- grep("[0-9]", words, value = TRUE)
  if (length(limits) > 0) {
    paste(
      "Text such as", dQuote(limits[[1]], FALSE), "is a censored value, and to drop it would",
      "bias the fit. gkw_reg() takes such data as a survival::Surv() response."
    )
  } else if (length(numbers) == 0 || length(figures) > 0) {
    paste("Text such as", dQuote(c(figures, words, "")[[1]], FALSE), "cannot be read as a number.")
  } else if (any(percent) && !all(percent | !grepl("[1-9]", numbers))) {
    "Only some of the values have a percent sign: put them all on one scale."
  }
}

# The call that the user made, so that advice can be a call to paste.
#
# A request is a list of: `call`, with its arguments named; `data`, the
# expression of the observations; `slot`, the argument that holds them; for a
# regression, its `formula`; and `unnamed`, the arguments whose expressions could
# not be had, and which appear under their own names instead.

# Beyond this many characters, an expression makes advice too long to read.
longest_expression <- 80

# Finds the exported function, running now, that was given its data as `slot`.
current_request <- function(slot) {
  home <- topenv()
  exported <- mget(getNamespaceExports(home), home, inherits = TRUE) # Some are imported.
  parents <- sys.parents()
  for (frame in rev(seq_along(parents))) {
    f <- sys.function(frame)
    name <- names(Filter(function(export) identical(export, f), exported))
    internal <- parents[[frame]] > 0 && identical(environment(sys.function(parents[[frame]])), home)
    if (length(name) == 1 && slot %in% names(formals(f)) && !internal) {
      call <- match.call(f, sys.call(frame), envir = sys.frame(parents[[frame]]))
      return(new_request(call, name, slot))
    }
  }
  new_request(call("gkw_fit", x = quote(x)), "gkw_fit", "x")
}

regression_request <- function(call, formula) {
  formula <- as.call(as.list(stats::formula(formula)))
  call$formula <- quote(formula)
  request <- new_request(call, "gkw_reg", "formula")
  # An average takes the same advice, under its own name.
  if ("gkw_average" %in% all.names(call[[1]])) request$call[[1]] <- call[[1]]
  response <- formula[[2]]
  request$data <- if (calls_one_of(response, "I")) response[[2]] else response
  request$formula <- formula
  request
}

new_request <- function(call, name, slot) {
  prefixed <- calls_one_of(call[[1]], "::")
  call[[1]] <- if (prefixed) call("::", quote(gkwjava), as.name(name)) else as.name(name)
  unnamed <- names(Filter(Negate(can_paste), as.list(call)[-1]))
  for (argument in unnamed) call[[argument]] <- as.name(argument)
  list(call = call, name = name, slot = slot, data = call[[slot]], unnamed = unnamed)
}

# do.call() leaves values in a call, and lapply(), pipes and dots leave names
# that mean nothing at the prompt.
can_paste <- function(expression) {
  text <- deparse(expression, width.cutoff = 500, nlines = 2)
  all(
    is.language(expression) | length(expression) <= 1, length(text) == 1,
    nchar(text) <= longest_expression, text != "X[[i]]",
    !grepl("^[.]([.][0-9]+|x)?$", all.vars(expression))
  )
}

# Puts the request's data through `template`, an expression in `.`.
transform_data <- function(request, template) {
  request$data <- do.call(substitute, list(template, list(. = request$data)))
  request
}

# The same question, as a regression on nothing.
as_regression <- function(request) {
  if (request$name == "gkw_reg") {
    return(request)
  }
  head <- request$call[[1]]
  if (is.call(head)) head[[3]] <- quote(gkw_reg) else head <- quote(gkw_reg)
  kept <- as.list(request$call)[intersect(c("family", "weights", "method"), names(request$call))]
  # The two functions have different default families.
  if (is.null(kept$family)) kept <- c(family = formals(get(request$name))$family, kept)
  request[c("call", "name", "slot", "formula")] <- list(
    as.call(c(head, formula = NA, kept)), "gkw_reg", "formula", quote(y ~ 1)
  )
  request
}

# The request's call, with `...` as further arguments, on a line of its own.
call_line <- function(request, ...) {
  data <- request$data
  if (!is.null(request$formula)) {
    bare <- is.name(data) || calls_one_of(data, c("$", "[[", "["))
    data <- replace(request$formula, 2, list(if (bare) data else call("I", data)))
  }
  call <- request$call
  call[[request$slot]] <- data
  more <- list(...)
  for (name in names(more)) call[[name]] <- more[[name]]
  if (names(call)[[2]] == request$slot) names(call)[[2]] <- ""
  old <- options(scipen = 10) # A step reads best as 0.0001.
  on.exit(options(old))
  text <- paste(trimws(deparse(call, width.cutoff = 500)), collapse = " ")
  paste0("\n  ", sub("inflation = ~1", "inflation = ~ 1", text, fixed = TRUE))
}
