#!/usr/bin/env bash
# Runs a command, and judges it as CTest would.
set -u
export VS_ROOT=$TEST_SRCDIR/$TEST_WORKSPACE
setup=(%{setup})
cmd=%{cmd}
pass_regex=%{pass_regex}
fail_regex=%{fail_regex}
skip_code=%{skip_code}
will_fail=%{will_fail}

fail() {
  echo "FAIL: $1" >&2
  exit 1
}

for step in ${setup[@]+"${setup[@]}"}; do
  bash -c "$step" || fail "this had to pass first: $step"
done

log=$TEST_TMPDIR/command.log
bash -c "$cmd" 2>&1 | tee "$log"
status=${PIPESTATUS[0]}
output=
[[ ! $pass_regex$fail_regex ]] || output=$(tr -d '\0' <"$log" && echo .)
output=${output%.}

if [[ $status == "$skip_code" ]]; then
  echo "SKIPPED: the command says so by its status, $status"
  exit 0
fi

# These are the shell's own numbers, for a missing program and for a signal.
((status < 126 || status > 159)) || fail "the command did not start, or crashed: its status is $status"

fault=
if [[ $fail_regex && $output =~ $fail_regex ]]; then
  fault="the output matches $fail_regex"
elif [[ $pass_regex ]]; then
  [[ $output =~ $pass_regex ]] || fault="the output does not match $pass_regex"
elif ((status != 0)); then
  fault="the status is $status"
fi

if [[ $will_fail ]]; then
  [[ $fault ]] || fail "the command has passed, and was to fail"
else
  [[ ! $fault ]] || fail "$fault"
fi
