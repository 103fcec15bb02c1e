# shellcheck shell=bash
# Processor time and peak memory of commands. Sourced by scripts/bench.

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# A command is run again only while all its runs fit in the budget, so a slow one runs once.
most_runs=5
budget_ms=2000

# By the name given to `sample`: the least processor time of a run, and the sum over all runs.
declare -A least_ms spent_ms

quietly() {
  "$@" >"$work/output" 2>&1 </dev/null
}

fail_with_output() {
  cat "$work/output" >&2
  exit 1
}

# measure FORMAT COMMAND...: what GNU time says of the command, which must succeed.
measure() {
  quietly command time -o "$work/time" -f "$1" "${@:2}" || fail_with_output
  cat "$work/time"
}

forget_samples() {
  least_ms=()
  spent_ms=()
}

# sample NAME COMMAND...: times one more run of the command, if the budget allows, and returns its status.
# The clock is the shell's, as GNU time counts in steps of 10 ms.
sample() {
  local name=$1 TIMEFORMAT='%3U %3S' user system ms
  ((${spent_ms[$name]:-0} + ${least_ms[$name]:-0} <= budget_ms)) || return 0
  { time quietly "${@:2}"; } 2>"$work/clock" || return
  read -r user system <"$work/clock"
  ms=$((10#${user//[.,]/} + 10#${system//[.,]/}))
  spent_ms[$name]=$((${spent_ms[$name]:-0} + ms))
  if ((ms <= ${least_ms[$name]:-ms})); then least_ms[$name]=$ms; fi
}

# in_turns COMMAND...: repeats a command that samples each rival once, so that a busy moment slows all of them alike.
in_turns() {
  local run
  forget_samples
  for ((run = 0; run < most_runs; run++)); do "$@" || return; done
}

# quotient DECIMALS DIVIDEND DIVISOR
quotient() {
  awk -v dividend="$2" -v divisor="$3" "BEGIN { printf \"%.$1f\", dividend / divisor }"
}

# instructions_in FILE: the count in what `fpusim run --json` wrote.
instructions_in() {
  grep -m1 -oP '"instructions": *\K[0-9]+' "$1"
}
