#!/bin/sh
# Runs R CMD check --as-cran on a tarball, and fails on any error, warning or note.
# Usage: check.sh TARBALL
set -eu
mkdir -p build

# These two checks need the network. The PDF manual needs LaTeX.
export _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false
manual=--no-manual
if command -v pdflatex >/dev/null 2>&1; then manual=""; fi

R CMD check --as-cran $manual --output=build "$1"
grep -qx "Status: OK" build/gkwjava.Rcheck/00check.log
