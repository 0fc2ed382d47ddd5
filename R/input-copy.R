# R shares a vector until it is changed, but data.table sorts and changes columns in place. So
# what a fit keeps of its data must be a copy.

# Copying so many numbers takes no time. More are copied only where data.table is in use.
always_copied <- 2^18

needs_own_copy <- function(count) count <= always_copied || isNamespaceLoaded("data.table")

own_copy <- function(x) if (!is.null(x)) `attributes<-`(c(unclass(x)), attributes(x))
