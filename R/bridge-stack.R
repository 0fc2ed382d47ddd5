# A JVM takes R's stack to end at its -Xss, which may be far short of R's own
# limit. Past that a call does nothing. Near it a class can fail to initialise,
# and then stays broken. So the JVM is entered only with room to spare.

# Bytes for R's frames between the check and the call, and for Java's own, which
# are deepest while it loads a class.
room_to_call <- 2^18

# Bytes to start a JVM or to load the jar; rJava takes more of R's own to load.
room_to_open <- 2^19
room_to_load <- 2^20

# R reports this share of the real limit, and keeps the rest in reserve.
usable_share <- 0.95

# With no stack limit R counts only nested calls. Each takes at most about this.
bytes_per_call <- 2^14

# A depth is element `gauge` of Cstack_info(). Calls are known to have room down
# to `proven`, and to lack it from `refused`.
forget_depths <- function() {
  info <- Cstack_info()
  bridge$gauge <- match(if (is.na(info[["current"]])) "eval_depth" else "current", names(info))
  bridge$proven <- -Inf
  bridge$refused <- Inf
}

stack_used <- function() {
  info <- Cstack_info()
  if (is.na(info[["current"]])) info[["eval_depth"]] * bytes_per_call else info[["current"]]
}

# Whoever started the JVM, and with whatever flags, a trial finds the answer.
jvm_has_room <- function() {
  depth <- Cstack_info()[[bridge$gauge]]
  if (depth > bridge$proven && depth < bridge$refused) {
    if (deeper_by(room_to_call, jvm_answers)) bridge$proven <- depth else bridge$refused <- depth
  }
  depth <= bridge$proven
}

# A JVM that starts beyond its own -Xss ends the process, and an rJava that is
# stopped while it loads cannot be loaded again.
can_open_jvm <- function() {
  if (jvm_started()) {
    return(r_has_room(room_to_open) && deeper_by(room_to_open, jvm_answers))
  }
  r_has_room(room_to_load) && stack_used() + room_to_open <= flag_bytes(stack_flag())
}

# Says whether a JVM started with stack_flag() has room wherever R itself has.
covers_r_stack <- function() {
  limit <- Cstack_info()[["size"]]
  !is.na(limit) && limit + room_to_call <= min(limit / usable_share, flag_bytes(stack_flag()))
}

r_has_room <- function(bytes) {
  tryCatch(deeper_by(bytes, function() TRUE), error = function(overflow) FALSE)
}

# Calls a function from further down the stack. Going through do.call() takes
# stack even where R would run a plain recursive call in place.
deeper_by <- function(bytes, f) {
  target <- stack_used() + bytes
  descend <- function() if (stack_used() < target) do.call(descend, list()) else f()
  descend()
}

# The -Xss to start Java with: the user's, or else one that covers R's stack.
stack_flag <- function() {
  words <- function(variable) strsplit(Sys.getenv(variable), "[[:space:]]+")[[1]]
  flags <- c(words("JAVA_TOOL_OPTIONS"), getOption("java.parameters"), words("_JAVA_OPTIONS"))
  own <- grep("^-Xss[0-9]+[kmgKMG]?$", flags, value = TRUE)
  if (length(own) > 0) {
    return(own[[length(own)]])
  }
  # R ignores a limit above 100 MB.
  limit <- Cstack_info()[["size"]] / usable_share
  paste0("-Xss", if (is.na(limit)) 128 else ceiling(limit / 2^20), "m")
}

flag_bytes <- function(flag) {
  unit <- match(tolower(sub(".*[0-9]", "", flag)), c("k", "m", "g"), nomatch = 0)
  as.double(gsub("[^0-9]", "", flag)) * 1024^unit
}

# R before 4.2 gives these errors no class.
is_stack_error <- function(error) {
  inherits(error, "stackOverflowError") ||
    grepl("C stack usage|nested too deeply", conditionMessage(error))
}
