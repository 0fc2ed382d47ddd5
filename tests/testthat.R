# Otherwise callr hides the end of each forked child from parallel, which waits for them at exit.
Sys.setenv(PROCESSX_NOTIFY_OLD_SIGCHLD = "true")

library(testthat)
library(gkwjava)

test_check("gkwjava")
