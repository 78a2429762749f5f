#!/usr/bin/env bash
# Installs the system packages that are missing on Debian or Ubuntu, and elsewhere names them.
# --build asks only for what builds the packages, and --dev adds what the tests and linters need.
set -euo pipefail

# R always has `base`. It keeps the list from being empty, which macOS's bash would refuse.
r_packages=(base)
[[ ${1:-} == --build ]] || r_packages=(rJava generics ggplot2 jsonlite withr)
if [[ ${1:-} == --dev ]]; then
  r_packages+=(AER bit64 callr data.table dplyr haven knitr lintr mice remotes rmarkdown roxygen2)
  r_packages+=(MASS mgcv riskRegression survey survival testthat tibble)
fi

missing=()
javac -version 2>&1 | grep -qE '^javac (1[7-9]|[2-9][0-9])' || missing+=("$(
  apt-cache show openjdk-17-jdk-headless >/dev/null 2>&1 &&
    echo openjdk-17-jdk-headless || echo default-jdk-headless
)")
command -v mvn >/dev/null || missing+=(maven)
if [[ ${1:-} == --dev ]]; then
  command -v git >/dev/null || missing+=(git)
  command -v pandoc >/dev/null || missing+=(pandoc)
  command -v chromium >/dev/null || missing+=(chromium)
  if [[ $(uname) == Linux ]]; then
    # For the tests of a decimal comma, and of Japanese names in pictures.
    [[ -e /usr/share/i18n/locales/de_DE ]] || missing+=(locales)
    [[ -n $(fc-list :lang=ja 2>/dev/null) ]] || missing+=(fonts-ipafont-gothic)
  fi
fi
python3 -c 'import ensurepip' 2>/dev/null || missing+=(python3-venv)
if command -v Rscript >/dev/null; then
  absent=$(Rscript -e 'cat(Filter(\(p) system.file(package = p) == "", commandArgs(TRUE)))' \
    "${r_packages[@]}")
else
  missing+=(r-base-core)
  absent=${r_packages[*]#base}
fi
for package in $absent; do
  missing+=("r-cran-$(tr '[:upper:]' '[:lower:]' <<<"$package")")
done
[[ ${#missing[@]} == 0 ]] && exit 0

if ! command -v apt-get >/dev/null; then
  echo "dosetrim needs a JDK (17 or later), Maven, Python 3.10 or later and R 4.1 or later." >&2
  echo "Please install what is missing here. By Debian's names, that is: ${missing[*]}" >&2
  exit 1
fi
as_root=(env DEBIAN_FRONTEND=noninteractive)
[[ $(id -u) == 0 ]] || as_root=(sudo "${as_root[@]}")
echo "Installing ${missing[*]}"
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" apt-get install -qq --yes --no-install-recommends "${missing[@]}" >/dev/null
