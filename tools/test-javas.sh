#!/bin/sh
# Runs one installation of the package under each Java given, and demands JNI and the same fit.
# Usage, with the package on R's library path: test-javas.sh JAVA_HOME...
set -eu

tried=0
for home in "$@"; do
  major=$(sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$home/release" 2>/dev/null) || continue
  if [ -L "$home" ] || [ "${major:-0}" -lt 17 ]; then continue; fi
  # shellcheck disable=SC2016 # These are R's dollars.
  JAVA_HOME=$home R_JAVA_LD_LIBRARY_PATH=$home/lib/server Rscript -e 'library(gkwjava)' \
    -e 'fit <- optim(c(1, 1), llkw, grkw, data = swiss$Agriculture / 100, method = "BFGS")' \
    -e 'info <- gkw_info(); cat("Java", info$java, "through", info$channel, "\n")' \
    -e "stopifnot(startsWith(info\$java, '$major'), info\$channel == 'JNI')" \
    -e 'stopifnot(round(-fit$value, 3) == 5.292)'
  tried=$((tried + 1))
done
[ "$tried" -gt 0 ]
