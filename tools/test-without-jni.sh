#!/bin/sh
# Installs the package with no C compiler, and runs the tests that depend on the channel.
# Run it from the package's root.
set -eu
library=$PWD/out/rjava-library
mkdir -p "$library"

echo 'CC = false' >"$library.mk"
R_MAKEVARS_USER="$library.mk" R CMD INSTALL --clean --library="$library" . >"$library.log" 2>&1 ||
  { cat "$library.log"; exit 1; }
grep 'through rJava, because there is no C compiler' "$library.log"

cd tests
export R_LIBS="$library${R_LIBS:+:$R_LIBS}" NOT_CRAN=true GKWJAVA_EXPECTED_CHANNEL=rJava
Rscript -e 'library(testthat); test_check("gkwjava", filter = "^(bridge|family)-")'
