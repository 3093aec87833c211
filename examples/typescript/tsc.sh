#!/usr/bin/env bash
# Runs the compiler from this program's runfiles, whatever the repository is called there.
set -euo pipefail
for tsc in "$0".runfiles/*/examples/typescript/node_modules/typescript/bin/tsc; do
  [[ -e $tsc ]] && exec node "$tsc" "$@"
done
echo 'tsc is missing: run "npm install" in examples/typescript' >&2
exit 1
