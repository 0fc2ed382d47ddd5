#!/bin/sh
# Installs whatever is missing for a task, on Debian or Ubuntu with the right to
# do so. Anywhere else it says what to install.
# Usage: setup.sh java | run | test | dist | check | windows | lint
set -eu

tests="testthat AER bbmle bit64 boot broom callr car carData data.table dplyr emmeans estimability
  extraDistr fitdistrplus generics
  haven later lmtest MASS Matrix nnet numDeriv sandwich survival tibble units withr
  effects ggeffects insight mice multcomp parameters performance"
vignettes="knitr rmarkdown AER MASS numDeriv"
compiler="gcc libc6-dev"
task=$1
case "$task" in
  java | run) libraries="" programs="" ;;
  test) libraries="$tests" programs="" ;;
  dist) libraries="$vignettes" programs="pandoc" ;;
  check) libraries="$tests $vignettes" programs="pandoc qpdf checkbashisms" ;;
  windows) libraries="" programs="x86_64-w64-mingw32-gcc" ;;
  lint) libraries="lintr roxygen2 pkgload testthat" programs="flake8 mypy shellcheck cppcheck" ;;
  *) echo "setup.sh: unknown task $1" >&2; exit 2 ;;
esac

has() { command -v "$1" >/dev/null 2>&1; }

has_jdk() {
  major=$("${JAVA_HOME:+$JAVA_HOME/bin/}javac" -version 2>&1 | sed -n 's/^javac \([0-9]*\).*/\1/p')
  [ "${major:-0}" -ge 17 ]
}

has_compiler() { echo '#include <pthread.h>' | cc -E - >/dev/null 2>&1; }

# Sets `wanted` to what is missing, and `packages` to its Debian names.
survey() {
  wanted="" packages=""
  has_jdk || want "a JDK 17 or newer" JDK
  has mvn || want Maven maven
  [ "$task" != java ] || return 0
  has Rscript || want "R 4.1 or newer" r-base-core
  has_compiler || want "a C compiler, for quicker calls" "$compiler"
  for program in $programs; do
    has "$program" || want "$program" "$(package_of "$program")"
  done
  absent="rJava Formula mgcv nlme $libraries"
  if has Rscript; then
    # shellcheck disable=SC2086 # Each name is one argument.
    absent=$(Rscript -e 'for (p in unique(commandArgs(TRUE))) if (!nzchar(system.file(package = p))) cat(p, "")' $absent)
  fi
  for library in $absent; do
    want "the R package $library" "r-cran-$(echo "$library" | tr '[:upper:]' '[:lower:]')"
  done
}

package_of() {
  case "$1" in
    checkbashisms) echo devscripts ;;
    x86_64-w64-mingw32-gcc) echo gcc-mingw-w64-x86-64 ;;
    *) echo "$1" ;;
  esac
}

want() {
  wanted="$wanted
  $1"
  packages="$packages $2"
}

give_up() {
  # Only the lint cannot do without a compiler.
  if [ "$packages" = " $compiler" ] && [ "$task" != lint ]; then
    echo "gkwjava: going on without a C compiler, so calls will go through rJava" >&2
    exit 0
  fi
  {
    echo "gkwjava needs these, and $1:$wanted"
    echo "On Debian or Ubuntu: sudo apt-get install$(echo "$packages" | sed 's/JDK/openjdk-17-jdk-headless/')"
    echo "Elsewhere, use your package manager, then 'R CMD javareconf', then install.packages() in R."
  } >&2
  exit 1
}

survey
[ -n "$packages" ] || exit 0
has apt-get || give_up "cannot install them on this system"

as_root=""
if [ "$(id -u)" -ne 0 ]; then
  as_root=sudo
  { has sudo && { sudo -n true 2>/dev/null || { [ -t 0 ] && sudo -v; }; }; } ||
    give_up "has no right to install them"
fi

echo "gkwjava: installing:$wanted"
apt="$as_root env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300"
$apt update || echo "gkwjava: going on with the package lists at hand" >&2
# rJava uses the distribution's default Java, so prefer that if it is new enough.
jdk=default-jdk-headless
if apt-cache depends "$jdk" | grep -Eq 'openjdk-(8|11)-'; then jdk=openjdk-17-jdk-headless; fi
# shellcheck disable=SC2046 # Each name is one argument.
$apt install -y --no-install-recommends $(echo "$packages" | sed "s/JDK/$jdk/") ||
  give_up "apt-get could not install them"
case "$packages" in
  *JDK*) $as_root R CMD javareconf >/dev/null 2>&1 || echo "gkwjava: 'R CMD javareconf' failed" >&2 ;;
esac
survey
[ -z "$packages" ] || give_up "still cannot find them (is JAVA_HOME set to an older Java?)"
