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
