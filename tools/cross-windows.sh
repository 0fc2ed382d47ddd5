#!/bin/sh
# Compiles and links the C for 64-bit Windows, with every warning as an error. Nothing is run.
# This R's headers and exported names stand in for those of R for Windows.
# Run it from the package's root.
set -eu
target=x86_64-w64-mingw32 folder=out/windows
mkdir -p $folder

{
  echo EXPORTS
  nm -D --defined-only "$(R RHOME)/lib/libR.so" | awk '{ print $3 }'
} >$folder/R.def
$target-dlltool --dllname R.dll --input-def $folder/R.def --output-lib $folder/libR.a

# shellcheck disable=SC2046 # Each flag is one argument.
$target-gcc -std=c99 -O2 -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror \
  $(R CMD config --cppflags | sed 's/-I/-isystem /g') \
  -shared src/channel.c -L$folder -lR -o $folder/gkwjava.dll
echo "gkwjava: built $folder/gkwjava.dll"
