#!/usr/bin/env bash
# Runs "vsgen check" on the real source tree. The runfiles hold a link to one
# file of that tree, and following the link leads to the root.
set -euo pipefail
binary=$PWD/{{binary}}
anchor={{anchor}}

file=$PWD/$anchor
while [[ -L $file ]]; do
  target=$(readlink "$file")
  [[ $target == /* ]] || target=${file%/*}/$target
  [[ $target == */"$anchor" ]] || break # the file is itself a link to elsewhere
  file=$target
done
if [[ $file == "$PWD/$anchor" ]]; then
  echo "vsgen_test cannot find the source tree: $anchor is a copy, not a link. It must run locally, with runfiles as links." >&2
  exit 2
fi

BUILD_WORKSPACE_DIRECTORY=${file%/"$anchor"} exec "$binary" check "$@"
