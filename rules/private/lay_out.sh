#!/usr/bin/env bash
# Copies files into a directory as a manifest says, and fails if two of them want
# one path. It keeps to Bash 3.2 and POSIX tools, which any executor has.
#
# Usage: lay_out.sh LABEL MANIFEST DIRECTORY
#
# Each line of the manifest has fields separated by tabs:
#   file SOURCE PATH OWNER    copy a file
#   tree SOURCE PATH OWNER    copy what is in a directory
#   override WINNER LOSER     the files of one owner replace those of another
set -euo pipefail
export LC_ALL=C LABEL=$1
manifest=$2 directory=$3

expand_trees() {
  local kind source path owner file
  while IFS=$'\t' read -r kind source path owner; do
    if [[ $kind != tree ]]; then
      printf '%s\t%s\t%s\t%s\n' "$kind" "$source" "$path" "$owner"
    elif [[ -d $source ]]; then # a sandbox leaves out an empty one
      (cd "./$source" && find -L . -type f) | sort | while IFS= read -r file; do
        printf 'file\t%s\t%s\t%s\n' "$source/${file#./}" "$path/${file#./}" "$owner"
      done
    fi
  done
}

choose_winners() {
  awk -F '\t' '
    function clash(path, a, b) {
      printf "%s: two files for %s:\n  %s\n  %s\n", ENVIRON["LABEL"], path, a, b | "cat >&2"
      failed = 1
    }
    function beats(path, i, j) {
      return source[path, i] == source[path, j] || (owner[path, i], owner[path, j]) in wins
    }
    $1 == "override" { wins[$2, $3] = 1; next }
    {
      path = $3; sub(/^\.\//, "", path)
      if (!(path in count)) order[++paths] = path
      n = ++count[path]; source[path, n] = $2 ""; owner[path, n] = $4
    }
    END {
      for (p = 1; p <= paths; p++) {
        path = order[p]; best = 1
        for (i = 2; i <= count[path]; i++) if (beats(path, i, best)) best = i
        for (i = 1; i <= count[path]; i++) if (!beats(path, best, i)) clash(path, source[path, best], source[path, i])
        for (parent = path; sub(/\/[^\/]*$/, "", parent);) if (parent in count) clash(parent, source[parent, 1], source[path, best])
        printf "%s\t%s\n", source[path, best], path
      }
      exit failed
    }'
}

winners=$(expand_trees <"$manifest" | choose_winners)
mkdir -p "$directory"
made=
while IFS=$'\t' read -r source path; do
  [[ -n $source ]] || continue
  target=$directory/$path
  if [[ ${target%/*} != "$made" ]]; then
    made=${target%/*}
    mkdir -p "$made"
  fi
  if [[ -e $target ]]; then
    printf '%s: two files for %s:\n  %s\n  %s\n' "$LABEL" "$path" "$target" "$source" >&2
    exit 1
  fi
  cp -L "./$source" "$target"
done <<<"$winners"
chmod -R u+w "$directory"
