#!/usr/bin/env bash
# Build files that vsgen 0.1 wrote have vs_compile run this, with the compiler's
# options as arguments. It compiles a unit as though the layers that it uses were in
# the same directory, but gives the compiler only their declarations.
set -euo pipefail
export LC_ALL=C
cd "$SRC"

# copy FROM TO FILE keeps the file's path below FROM.
copy() {
  mkdir -p "$2/$(dirname "$3")"
  cp "$1/$3" "$2/$3"
}

declarations() { (cd "$1" && find . -type f \( -name '*.d.ts' -o -name '*.d.mts' -o -name '*.d.cts' \)); }

# tsc emits nothing for a hand-written declaration, and those who use the unit need it.
declarations . | while IFS= read -r file; do copy . "$OUT/dts" "$file"; done

own=$(find . -type f \( -name '*.ts' -o -name '*.tsx' -o -name '*.mts' -o -name '*.cts' \) | sort)
[[ -n $own ]] || exit 0

# A module of the unit's own hides one of the same name in a layer below.
below=
if [[ -d $DEPS/dts ]]; then
  below=$(declarations "$DEPS/dts" | sort | while IFS= read -r file; do
    module=${file%.d.*}
    if [[ ! -e $file && ! -e $module.${file##*.} && ! -e $module.tsx ]]; then
      copy "$DEPS/dts" . "$file"
      printf '%s\n' "$file"
    fi
  done)
fi

# Packages from npm are found by name, and other vsgen packages by their paths.
mkdir -p ../node_modules/@types
(cd "$PACKAGES" && find . -type d \( -name node_modules -o -name dts \) -prune) | sort | while IFS= read -r found; do
  destination=../node_modules
  [[ $found == */node_modules ]] || destination=../node_modules/${found%/dts}
  mkdir -p "$destination"
  cp -R "$PACKAGES/$found/." "$destination"
done

printf '%s\n%s\n' "$own" "$below" | sed -n 's/..*/"&"/p' >../files
"$TOOL" "$@" --declaration --rootDir . --outDir "$OUT/js" --declarationDir "$OUT/dts" \
  --typeRoots ../node_modules/@types --newLine lf --pretty false @../files >&2
