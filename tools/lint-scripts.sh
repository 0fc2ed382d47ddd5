#!/bin/sh
# Lints every Python and shell script: flake8, mypy and shellcheck. Run it from the package's root.
set -eu

# Scripts are found by name or by first line, so a new one needs no entry here.
# Usage: scripts EXTENSION INTERPRETERS
scripts() {
  find . \( -name .git -o -path ./out -o -name target -o -name '*.Rcheck' \) -prune -o -type f \
    -exec awk -v name="[.]$1\$" -v first="^#!.*[/ ]($2)( |\$)" \
    'FILENAME ~ name || $0 ~ first { print FILENAME } { nextfile }' {} +
}

python=$(scripts py 'python3?')
shell=$(scripts sh 'sh|bash')

# shellcheck disable=SC2086 # Each path is one argument.
{
  flake8 --max-line-length=100 $python
  # mpmath has no type annotations of its own.
  mypy --strict --ignore-missing-imports --cache-dir=out/mypy $python
  shellcheck $shell
}
