#!/usr/bin/env bash
# Copies files into a directory as a manifest says, and fails if two of them want
# one path. It keeps to Bash 3.2 and POSIX tools, which any executor has.
#
# Usage: lay_out.sh LABEL MANIFEST DIRECTORY
#
# Each line of the manifest has fields separated by tabs:
#   file SOURCE PATH OWNER    copy a file, or the directory that it is a link to
#   tree SOURCE PATH OWNER    copy what is in a directory
#   override WINNER LOSER     the files of one owner replace those of another
set -euo pipefail
export LC_ALL=C LABEL=$1
manifest=$2 directory=$3

expand_trees() {
  local kind source path owner file
  while IFS=$'\t' read -r kind source path owner; do
    if [[ $kind == override || $kind == file && ! -d $source ]]; then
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

# A source map whose root is the execution root keeps that as its root.
copy_map() {
  local from to
  from=$(way_up "$1") to=$(way_up "${2#"$PWD"/}")
  sed "s|\"sourceRoot\":\"${from//./\\.}\"|\"sourceRoot\":\"$to\"|" "./$1" >"$2"
}

way_up() {
  local slashes=${1//[^\/]/}
  printf '%s' "${slashes//\//../}"
}

# The files that keep their names and go to one directory take one cp.
batch=() batch_dir=
flush() {
  ((${#batch[@]} == 0)) || cp -L "${batch[@]}" "$batch_dir/"
  batch=()
}

winners=$(expand_trees <"$manifest" | choose_winners)
mkdir -p "$directory"
printf '%s\n' "$winners" | cut -f 2 | sed -n 's|/[^/]*$||p' | sort -u | sed 's|^|./|' | tr '\n' '\0' | (cd "$directory" && xargs -0 mkdir -p .)
while IFS=$'\t' read -r source path; do
  [[ -n $source ]] || continue
  target=$directory/$path
  if [[ -e $target ]]; then
    printf '%s: two files for %s:\n  %s\n  %s\n' "$LABEL" "$path" "$target" "$source" >&2
    exit 1
  elif [[ $source == bazel-out/*[jt]s.map || $source == bazel-out/*.jsx.map ]]; then
    copy_map "$source" "$target"
  elif [[ ${source##*/} != "${path##*/}" ]]; then
    cp -L "./$source" "$target"
  else
    [[ ${target%/*} == "$batch_dir" && ${#batch[@]} -lt 200 ]] || flush
    batch_dir=${target%/*}
    batch+=("./$source")
  fi
done <<<"$winners"
flush
chmod -R u+w "$directory"
