#!/usr/bin/env bash
# Makes the subjects of the unseen-* sets: packages that the gate was not tuned on, each as a git repository.
# Needs npm, and Debian 12 after `apt-get update`, with golang-go and python3-six.
set -euo pipefail

if [ $# -ne 1 ]; then
  echo 'usage: unseen-subjects.sh OUTDIR' >&2
  exit 2
fi
mkdir -p "$1"
outdir=$(realpath "$1")
downloads=$(mktemp -d)
trap 'rm -rf "$downloads"' EXIT

# NAME PACKAGE TEST_SCRIPT DEV_DEPENDENCY...
unpack_npm() (
  mkdir "$outdir/$1"
  cd "$outdir/$1"
  archive=$(npm pack --silent --pack-destination "$downloads" "$2")
  tar --extract --file "$downloads/$archive" --strip-components 1
  npm pkg delete devDependencies scripts
  npm pkg set "scripts.test=$3"
  npm install --silent --save-dev --save-exact --ignore-scripts --no-audit --no-fund \
    --omit-lockfile-registry-resolved "${@:4}"
)

# NAME PACKAGE=VERSION FOLDER_IN_PACKAGE
unpack_debian() (
  mkdir "$outdir/$1" "$downloads/$1"
  cd "$downloads/$1"
  apt-get download --quiet=2 "$2"
  dpkg-deb --extract ./*.deb files
  cp --recursive --dereference "files/$3/." "$outdir/$1"
)

unpack_npm fastq fastq@1.17.1 'tape test/test.js test/promise.js' tape@5.9.0
unpack_npm object-schema @humanwhocodes/object-schema@1.2.1 'mocha tests' mocha@10.8.2 chai@4.5.0
unpack_debian isodate python3-isodate=0.6.1-1 usr/lib/python3/dist-packages
unpack_debian go-semver golang-github-blang-semver-dev=4.0.0-1 usr/share/gocode/src/github.com/blang/semver/v4
(cd "$outdir/go-semver" && go mod init github.com/blang/semver/v4)

for name in fastq object-schema isodate go-semver; do
  cd "$outdir/$name"
  printf '%s\n' node_modules __pycache__ >.gitignore
  git init --quiet --initial-branch main
  git config user.name Benchmark
  git config user.email benchmark@example.invalid
  git add --all
  git commit --quiet --message "Import $name"
done
