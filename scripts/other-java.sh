#!/usr/bin/env bash
# Prints the path of a second Java for the tests, since the Vector API changes between versions.
# It is DOSETRIM_TEST_JAVA, or else the newest JDK beside the default one, if that is newer.
set -euo pipefail

if [[ -n ${DOSETRIM_TEST_JAVA:-} ]]; then
  echo "$DOSETRIM_TEST_JAVA"
  exit 0
fi

feature_version() {
  sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$1/release" 2>/dev/null || true
}

home=$("${JAVA_HOME:+$JAVA_HOME/bin/}java" -XshowSettings:properties -version 2>&1 |
  sed -n 's/^ *java\.home = //p')
# On macOS a JDK's home lies two folders inside it.
jdk=${home%/Contents/Home}
newest=$(feature_version "$home")
found=
for sibling in "$(dirname "$jdk")"/*; do
  sibling+=${home#"$jdk"}
  version=$(feature_version "$sibling")
  if [[ -x $sibling/bin/java ]] && ((${version:-0} > ${newest:-0})); then
    newest=$version
    found=$sibling/bin/java
  fi
done

if [[ -n $found ]]; then
  echo "$found"
else
  echo "Only one Java is tested: none newer lies beside $home. Set DOSETRIM_TEST_JAVA to another." >&2
fi
