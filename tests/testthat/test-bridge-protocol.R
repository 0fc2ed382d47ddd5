java_class <- function(name) {
  java_fact("heap")
  rJava::.jfindClass(paste0("gkwjava.bridge.", name))
}

enum_codes <- function(name) {
  coded(tolower(vapply(as.list(java_class(name)$getEnumConstants()), rJava::.jstrVal, "")))
}

int_constants <- function(name) {
  is_constant <- function(field) grepl("static final int ", rJava::.jstrVal(field))
  fields <- Filter(is_constant, as.list(java_class(name)$getDeclaredFields()))
  unlist(lapply(fields, function(field) {
    field$setAccessible(TRUE)
    value <- rJava::.jcall(field, "I", "getInt", rJava::.jnull())
    stats::setNames(as.double(value), tolower(field$getName()))
  }))
}

test_that("R and Java have the same names and codes", {
  expect_identical(operation, enum_codes("Operation"))
  expect_identical(data_source, enum_codes("SampleCalls$Source"))
  expect_mapequal(status_code, int_constants("Reply"))
  expect_mapequal(
    c(header - 1, header = length(header), inline = inline_values),
    int_constants("ReplyBuffer")
  )
})

test_that("the jar's version, which is the pom's, is the package's", {
  expect_identical(java_fact("jar_version"), packageDescription("gkwjava")$Version)
})

test_that("an unknown code is refused, on either side", {
  for (code in c(-1, length(operation), 0.5, NaN, Inf)) {
    expect_error(call_java(code), "the request has", class = "gkw_java_error")
    expect_error(qualify(1, code + 100, 0), "unknown status", class = "gkw_java_error")
  }
  expect_error(call_java(c(operation[["likelihood"]], 7)), "unknown family")
  expect_error(call_java(c(operation[["wait"]], 1)), "not pending")
})

# Records the first request of each kind that some code makes.
requests_of <- function(code) {
  seen <- list()
  with_send(code = code, function(send, head, body) {
    name <- names(operation)[[head[[2]] + 1]]
    if (is.null(seen[[name]])) seen[[name]] <<- list(head = head[-1], body = body)
    send(head, body)
  })
  seen
}

spoil <- function(x) {
  odd <- c(-1, 0, 0.5, 1, 7, 1e9, 2^31, -1e300, 1e300, NaN, NA, Inf, -Inf)
  at <- sample.int(max(1, length(x)), 1)
  if (runif(1) < 0.3) x[seq_len(at - 1)] else replace(x, at, sample(odd, 1))
}

test_that("a cut or altered request of any kind gets an answer or a clean error", {
  x <- agriculture[1:12]
  requests <- requests_of({
    llkw(c(2, 3), x / 3)
    pgkw(x, 1:2, 3)
    nobs(c(gkw_sample(x, seq_along(x)), gkw_sample(x)))
    fit <- gkw_fit(x, "kw")
    confint(fit)
    drawing(contour(fit))
    gkwgetstartvalues(x, "kw")
    gkw_moments(2, 3)
    gkw_reg(x ~ seq_along(x))
    call_java(operation[["info"]])
    call_java(c(operation[["cancel"]], 0))
  })
  requests$wait <- list(head = c(operation[["wait"]], 0), body = numeric())
  expect_setequal(names(requests), names(operation))
  # An altered count may ask for a long search, which is fair if it can be stopped.
  attempt <- function(head, body) {
    tryCatch(
      typeof(call_java(head, body, function(count) abort("slow", class = "stopped"))),
      stopped = function(e) "double",
      gkw_java_error = function(e) "refused",
      error = conditionMessage
    )
  }
  set.seed(1)
  for (name in names(requests)) {
    request <- requests[[name]]
    seen <- c(
      replicate(60, attempt(c(request$head[[1]], spoil(request$head[-1])), request$body)),
      replicate(15, attempt(request$head, spoil(request$body)))
    )
    expect_identical(setdiff(seen, c("double", "refused")), character(), label = name)
  }
  expect_equal(llkw(c(2, 1), 0.25), log(2))
})
