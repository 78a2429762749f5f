#!/usr/bin/env bash
# Installs both packages outside the checkout, from dist/ and from the last commit, and writes a
# report with each. Then checks them as PyPI and CRAN do.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset R_LIBS PYTHONPATH

require_report() {
  grep -q '<img' report.html
  rm report.html
}

# As Git for Windows clones by default: no links, and CRLF wherever the repository allows it.
git clone --quiet --config core.symlinks=false --config core.autocrlf=true "$checkout" windows
if git -C windows ls-files --stage --eol | grep -E '^120000|i/lf +w/crlf'; then
  echo "Those files would differ on Windows." >&2
  exit 1
fi

python3 -m venv venv
venv/bin/pip install --quiet --upgrade pip twine
venv/bin/pip --version
venv/bin/twine check --strict "$checkout"/dist/dosetrim-*
for source in "$checkout"/dist/dosetrim-* "git+file://$checkout#subdirectory=python-wrapper" \
  ./windows/python-wrapper; do
  venv/bin/pip install --quiet "$source"
  venv/bin/python -W error::UserWarning - <<'PYTHON'
from importlib.metadata import files

import dosetrim

assert {"LICENSE", "NOTICE"} <= {file.name for file in files("dosetrim")}
assert dosetrim.sitrep()["vector"]
analysis = dosetrim.dose_analysis(dosetrim.simulate_data(1000), "y ~ a | x")
dosetrim.write_report(analysis, "report.html")
PYTHON
  require_report
  venv/bin/pip uninstall --quiet --yes dosetrim
  echo "Python runs from $source"
done

mkdir from-dist from-git from-windows-dist from-windows-folder
timeout 600 R CMD INSTALL --library=from-dist "$checkout"/dist/dosetrim_*.tar.gz
timeout 900 Rscript -e 'remotes::install_git(commandArgs(TRUE), subdir = "r-wrapper",
  lib = "from-git", dependencies = FALSE, git = "external")' "file://$checkout"
# This build sees no R package but R's own.
(cd windows && timeout 900 Rscript -e '.libPaths(character(), include.site = FALSE)
  source("scripts/dist.R")
  stopifnot(!isNamespaceLoaded("rJava"), file.exists("README.md"))')
timeout 600 Rscript -e 'install.packages(commandArgs(TRUE), "from-windows-dist", repos = NULL,
  type = "source")' windows/dist/dosetrim_*.tar.gz
(cd windows/r-wrapper && timeout 900 sh ./configure.win)
timeout 600 R CMD INSTALL --library=from-windows-folder windows/r-wrapper
for library in from-*; do
  timeout 300 Rscript - "$library" <<'R'
library(dosetrim, lib.loc = commandArgs(TRUE))
stopifnot(c("LICENSE", "NOTICE") %in% dir(system.file("java", package = "dosetrim")))
stopifnot(sitrep()$vector)
write_report(dose_analysis(simulate_data(1000), y ~ a | x), "report.html")
R
  require_report
  echo "R runs $library"
done

# CRAN checks with a current R and every suggested package. What would ask a server is off.
in_stack=("$checkout/scripts/in-stack.sh" newest)
_R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false \
  "${in_stack[@]}" R CMD check --as-cran --no-manual "$checkout"/dist/dosetrim_*.tar.gz
"${in_stack[@]}" Rscript "$checkout/scripts/cran-notes.R" dosetrim.Rcheck/00check.log
