#!/bin/sh
# Runs R CMD check --as-cran on a tarball, and fails on any error, warning or note.
# Usage: check.sh TARBALL
set -eu
mkdir -p out

# These two checks need the network.
export _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false

# Debian lacks the packages under Enhances. `make test-conda` tests with them.
export _R_CHECK_PACKAGE_DEPENDS_IGNORE_MISSING_ENHANCES_=true

# The PDF manual would need LaTeX.
R CMD check --as-cran --no-manual --output=out "$1"
grep -qx "Status: OK" out/gkwjava.Rcheck/00check.log
