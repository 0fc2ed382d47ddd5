# Which rows are one group: the one rule for groupings, clusters and the levels of factors, in a
# fit and in new data.
#
# Two ids of one class are the same if their id_keys() are. Ids of two classes are the same if one
# reads as the other, as the text "03" reads as the number 3.

# R prints so many digits of a number, and arithmetic disturbs only those beyond.
id_digits <- 15

# From here on, doubles skip whole numbers.
largest_exact_id <- 2^53

# Plain values, which are equal within a group and, but for text, sort as the ids do.
id_keys <- function(x) {
  if (is_text(x)) {
    return(as_utf8(as.character(x)))
  }
  if (inherits(x, "integer64")) {
    return(id_keys(frame_ids(x)))
  }
  values <- as.vector(unclass(if (inherits(x, "difftime")) `units<-`(x, "secs") else x))
  if (!is.double(values)) {
    return(values)
  }
  if (inherits(x, "Date")) values <- floor(values)
  broken <- which(values != round(values))
  replace(values, broken, signif(values[broken], id_digits))
}

# A whole number for each id, in the order that factor() would give them.
id_codes <- function(x, name) {
  warn_of_rounded_ids(x, name)
  x <- frame_ids(x)
  if (is.factor(x)) x <- as.integer(x)
  keys <- id_keys(x)
  match(keys, sort(unique(keys)))
}

id_labels <- function(x) {
  if (inherits(x, "POSIXct")) {
    # format() cuts fractions of a second short, so they get half of their last digit.
    labels <- format(x + 5e-7, digits = 6)
    return(if (anyDuplicated(labels[!duplicated(x)])) paste(labels, format(x, "%Z")) else labels)
  }
  if (id_kind(x) != "numbers") {
    return(if (is_text(x)) as.character(x) else trimws(format(x)))
  }
  x <- id_keys(x)
  if (!is.double(x)) {
    return(as.character(x))
  }
  ifelse(!is.na(x) & x == round(x), sprintf("%.0f", x + 0), trimws(formatC(x, id_digits, 1, "fg")))
}

# Text that this session cannot read is UTF-8 if it can be, and otherwise Latin-1.
as_utf8 <- function(x) {
  marks <- Encoding(x)
  foreign <- which(marks == "bytes" | marks == "unknown" & !is.na(x) & is.na(iconv(x, "", "UTF-8")))
  if (length(foreign) > 0) Encoding(x[foreign]) <- ifelse(validUTF8(x[foreign]), "UTF-8", "latin1")
  enc2utf8(x)
}

# Returns text or a factor, changed only if R would tell its encodings apart, or refuse to sort it.
in_one_encoding <- function(x) {
  seen <- if (is.factor(x)) levels(x) else unique(as.vector(unclass(x)))
  keys <- as_utf8(seen)
  if (!anyDuplicated(keys) && !"bytes" %in% Encoding(seen)) {
    return(x)
  }
  if (is.factor(x)) `levels<-`(x, keys) else replace(keys[match(unclass(x), seen)], is.na(x), NA)
}

# Ids as a model frame holds them. Whole numbers too long for a double become a factor of their
# digits, and the missing codes of labelled data become NA.
frame_ids <- function(x) {
  if (inherits(x, "POSIXlt")) {
    return(as.POSIXct(x))
  }
  if (inherits(x, "haven_labelled") && !is.character(x)) {
    return(structure(
      labelled_values(x),
      labels = attr(x, "labels"), class = c("haven_labelled", "vctrs_vctr", "double")
    ))
  }
  if (!inherits(x, "integer64")) {
    return(if (inherits(x, "AsIs")) `oldClass<-`(x, setdiff(oldClass(x), "AsIs")) else x)
  }
  values <- as_doubles(x, "")
  if (all(abs(values) < largest_exact_id, na.rm = TRUE)) {
    return(values)
  }
  if (!requireNamespace("bit64", quietly = TRUE)) abort("ids of class integer64 need package bit64")
  digits <- as.character(x)
  seen <- which(!duplicated(digits))
  factor(digits, digits[seen[order(values[seen], digits[seen], method = "radix")]])
}

# Functions that give each value of their arguments a level of its own, by way of text.
id_makers <- c("factor", "as.factor", "ordered", "as.ordered", "as.character", "interaction")

warn_of_rounded_ids <- function(x, name, as_text = FALSE) {
  if (is.object(x) || !is.double(x)) {
    return()
  }
  long <- unique(x[is.finite(x) & abs(x) >= 10^id_digits])
  if (any(abs(long) >= largest_exact_id) || as_text && anyDuplicated(as.character(long))) {
    warn(
      "`", name, "` has numbers of more than ", id_digits, " digits, which R rounds, so different ",
      "ids may have become one. Read them as text, or as bit64's integer64.",
      class = "gkw_rounded_ids"
    )
  }
}

# `raw` has the variables inside some `calls`.
warn_of_rounded_levels <- function(calls, raw) {
  for (call in Filter(function(x) calls_one_of(x, c(id_makers, "paste", "paste0")), calls)) {
    named <- vapply(Filter(is.name, as.list(call)[-1]), as.character, "")
    for (name in named) warn_of_rounded_ids(raw[[name]], name, as_text = TRUE)
  }
}

id_kind <- function(x) {
  numbers <- !is.object(x) || inherits(x, c("haven_labelled", "integer64"))
  kind <- if (numbers) "numbers" else c(intersect(time_classes, class(x)), class(x))[[1]]
  if (is_text(x)) "text" else if (kind == "units") variable_kind(x) else kind
}

time_classes <- c("Date", "POSIXct", "difftime")

is_dated <- function(x) inherits(x, c("Date", "POSIXct"))

# Ids in new data.

# For each of `x`, its position among the distinct ids `known`, or NA if it is missing or new.
match_ids <- function(x, known, name) {
  if (is.factor(known)) known <- as.character(known)
  long <- inherits(x, "integer64")
  x <- frame_ids(x)
  if (is.factor(x)) {
    # Long numbers are their digits, whatever zeros the fit's text begins with.
    at <- if (long && is_text(known)) {
      only_match(levels(x), sub("^0+(.)", "\\1", known), levels(x), known, name)
    } else {
      match_ids(levels(x), known, name)
    }
    return(at[x])
  }
  if (is.character(x) && "bytes" %in% Encoding(x)) x <- id_keys(x)
  if (id_kind(x) != id_kind(known)) {
    bare <- as.vector(unclass(x))
    seen <- which(!duplicated(bare) & !is.na(x))
    return(match_across_kinds(x[seen], known, name)[match(bare, bare[seen])])
  }
  # Exact values come first, which is quick, and keeps the levels of fits that had another rule.
  at <- if (identical(attr(x, "units"), attr(known, "units"))) match(unclass(x), unclass(known))
  if (is.null(at)) at <- rep(NA_integer_, length(x))
  left <- which(is.na(at))
  if (length(left) > 0) at[left] <- match(id_keys(x[left]), id_keys(known))
  at
}

match_across_kinds <- function(x, known, name) {
  dated <- is_dated(x) && is_dated(known)
  like <- if (is_text(known)) x else if (is_text(x) || dated) known
  read <- read_ids(x, like, known)
  at <- only_match(read, read_ids(known, like, known), x, known, name)
  if (is_text(x)) {
    shown <- match(x, id_labels(known))
    at[!is.na(shown)] <- shown[!is.na(shown)]
  }
  # A word such as "new" is a new level, but an id that cannot be read may be a known one.
  unread <- if (is_text(x)) {
    is.na(read) & id_kind(known) != "numbers" & grepl("^ *[0-9]", x)
  } else {
    !is_text(known) && !dated
  }
  if (any(unread & is.na(at))) {
    abort(
      "`", name, "` was fitted as ", id_kind(known), ", such as ", id_labels(known)[[1]],
      ", but is ", id_kind(x), " in `newdata`, such as ", id_labels(x)[unread & is.na(at)][[1]]
    )
  }
  at
}

# As match() on the `keys` of `x` and the `known_keys`, but refuses a key that several ids have.
only_match <- function(keys, known_keys, x, known, name) {
  for (i in which(!is.na(keys) & keys %in% known_keys[duplicated(known_keys)])) {
    abort(
      "`", name, "` is ", id_labels(x[i]), " in `newdata`, which could be any of the fit's levels ",
      listed_few(dQuote(id_labels(known)[known_keys %in% keys[[i]]], FALSE)),
      ". Give it as the data had it.",
      class = c("gkw_ambiguous_level", "gkw_bad_argument")
    )
  }
  match(keys, known_keys, incomparables = NA)
}

# Numbers by which `x` compares with ids of the class of `like`, or NA where it cannot be read.
read_ids <- function(x, like, known) {
  if (is_dated(like)) {
    seconds <- clock_seconds(x)
    return(id_keys(if (inherits(known, "Date")) seconds %/% 86400 * 86400 else seconds))
  }
  if (!is_text(x)) {
    return(id_keys(as.double(unclass(x))))
  }
  x <- as_utf8(as.character(x))
  values <- suppressWarnings(as.double(x))
  words <- which(is.na(values))
  if (is.logical(like)) values[words] <- as.logical(x[words])
  if (inherits(like, "haven_labelled")) {
    values[words] <- as.double(attr(like, "labels"))[match(x[words], names(attr(like, "labels")))]
  } else if (is.object(like)) {
    values[words] <- as.double(unclass(like))[match(x[words], id_labels(like))]
  }
  id_keys(values)
}

# What a clock and calendar show, in the time zone of `x`, as seconds since 1970. Text must be
# written as R writes it, from the year down.
clock_seconds <- function(x) {
  if (is_text(x)) {
    form <- "^ *([0-9]{4})[-/]([0-9]+)[-/]([0-9]+)([ T]([0-9]+):([0-9]+)(:([0-9.]+))?)? *$"
    field <- function(to) ifelse(grepl(form, x), sub(form, to, x), NA)
    time <- lapply(c("0\\5", "0\\6", "0\\8"), function(to) suppressWarnings(as.double(field(to))))
    day <- as.Date(field("\\1-\\2-\\3"), "%Y-%m-%d")
  } else {
    day <- as.POSIXlt(x)
    time <- unclass(day)[c("hour", "min", "sec")]
  }
  as.double(as.Date(day)) * 86400 + time[[1]] * 3600 + time[[2]] * 60 + time[[3]]
}
