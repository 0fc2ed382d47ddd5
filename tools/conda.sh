#!/bin/sh
# Builds the conda-forge environment of conda-packages.txt, or tests the package in it.
# Usage, from the package's root: conda.sh build FOLDER | conda.sh test FOLDER
set -eu
task=$1 folder=$2
wanted=tools/conda-packages.txt

if ! command -v micromamba >/dev/null 2>&1; then
  echo "gkwjava: this target needs micromamba. 'make test' does not." >&2
  exit 1
fi

case "$task" in
  build)
    # The copy is made last, so an interrupted build is done again.
    cmp -s "$wanted" "$folder/$(basename "$wanted")" && exit 0
    verb=create
    [ ! -d "$folder/conda-meta" ] || verb=install
    micromamba "$verb" -q -y -p "$folder" --override-channels -c conda-forge -f "$wanted"
    cp "$wanted" "$folder"
    ;;
  test)
    # Packages built for another R must stay out of sight.
    library=$PWD/out/conda-library
    mkdir -p "$library"
    export R_LIBS="$library" R_LIBS_USER="$library" R_LIBS_SITE="$library" NOT_CRAN=true
    micromamba run -p "$folder" R CMD INSTALL --preclean --clean --library="$library" .
    micromamba run -p "$folder" Rscript tools/test-unskipped.R
    ;;
  *) echo "conda.sh: unknown task $task" >&2; exit 2 ;;
esac
