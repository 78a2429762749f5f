#!/usr/bin/env bash
# Runs a command with the oldest or the newest Java, Python and R: in-stack.sh oldest|newest COMMAND...
# They come from conda-forge, through micromamba, and stay in build/stacks.
set -euo pipefail
stack=$(cd "$(dirname "$0")/.." && pwd)/build/stacks/$1

packages=(pip r-rjava r-generics r-jsonlite r-withr r-testthat r-callr r-aer r-bit64 r-data.table
  r-dplyr r-glmnet r-haven r-knitr r-mice r-survey r-survival r-tibble)
case $1 in
  oldest) packages+=(openjdk=17 python=3.10 r-base=4.1 r-ggplot2=3.4) ;;
  newest)
    packages+=(openjdk python r-base r-ggplot2 r-superlearner)
    # R CMD check --as-cran wants these too.
    packages+=(r-rmarkdown r-riskregression pandoc qpdf)
    ;;
  *) echo "Name a stack: oldest or newest." >&2 && exit 2 ;;
esac
[[ -d $stack ]] ||
  micromamba create --quiet --yes --prefix "$stack" --channel conda-forge "${packages[@]}"

exec env -u R_LIBS -u JAVA_HOME CI=false timeout 1800 micromamba run --prefix "$stack" "${@:2}"
