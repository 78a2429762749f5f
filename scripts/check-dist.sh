#!/usr/bin/env bash
# Installs both packages outside the checkout, from dist/ and from the last commit, and runs the
# main job with each. Then runs R CMD check.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset R_LIBS PYTHONPATH

python3 -m venv venv
for source in "$checkout"/dist/*.whl "$checkout"/dist/dosetrim-*.tar.gz \
  "git+file://$checkout#subdirectory=python-wrapper"; do
  venv/bin/pip install --quiet "$source"
  venv/bin/python -c '
import dosetrim
assert dosetrim.sitrep()["vector"]
assert len(dosetrim.dose_response(dosetrim.simulate_data(500), "y", "a").table) == 25'
  venv/bin/pip uninstall --quiet --yes dosetrim
  echo "Python runs from $source"
done

mkdir from-dist from-git
timeout 600 R CMD INSTALL --library=from-dist "$checkout"/dist/dosetrim_*.tar.gz
timeout 900 Rscript -e 'remotes::install_git(commandArgs(TRUE), subdir = "r-wrapper",
  lib = "from-git", dependencies = FALSE, git = "external")' "file://$checkout"
for library in from-dist from-git; do
  timeout 300 Rscript -e 'library(dosetrim, lib.loc = commandArgs(TRUE))
    stopifnot(sitrep()$vector, nrow(dose_response(simulate_data(500), "y", "a")$table) == 25)' \
    "$library"
  echo "R runs $library"
done

_R_CHECK_FORCE_SUGGESTS_=false CI=false timeout 1200 \
  R CMD check --no-manual "$checkout"/dist/dosetrim_*.tar.gz
! grep -E '^Status:.*(ERROR|WARNING)' dosetrim.Rcheck/00check.log
