#!/bin/sh
# Compiles the C with every warning as an error, then runs cppcheck. Run it from the package's root.
set -eu
mkdir -p out

# shellcheck disable=SC2046 # Each flag is one argument.
$(R CMD config CC) -std=c99 -O2 -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror \
  $(R CMD config --cppflags | sed 's/-I/-isystem /g') \
  -c src/channel.c -o out/channel.o

# R calls R_init_gkwjava() by name, so unused functions are left to the compiler.
cppcheck --quiet --std=c99 --enable=warning,style,performance,portability --error-exitcode=1 src/channel.c
