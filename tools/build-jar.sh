#!/bin/sh
# Builds inst/java/gkwjava.jar with Maven. Run it from the package's root.
set -eu

if ! command -v mvn >/dev/null 2>&1; then
  cat >&2 <<'MESSAGE'
gkwjava: this checkout has no jar, and building one needs Maven and a JDK 17 or newer.
  Debian, Ubuntu: sudo apt-get install maven openjdk-17-jdk-headless
  macOS:          brew install maven openjdk
  Windows:        install a JDK and Maven, and put mvn on the PATH
The source tarball from `make dist` includes the jar, and needs neither.
MESSAGE
  exit 1
fi

echo "gkwjava: building the jar with Maven"
# Classes of deleted sources must not reach the jar.
rm -rf java/target/classes
if ! mvn -B -q -f java/pom.xml -Dmaven.test.skip=true package; then
  echo "gkwjava: Maven failed. It needs a JDK 17 or newer (see 'mvn -version') and Maven Central." >&2
  exit 1
fi
mkdir -p inst/java
cp java/target/gkwjava.jar inst/java/gkwjava.jar
