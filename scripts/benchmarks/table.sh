# shellcheck shell=bash
# A table of times: a row for each program in a folder, and a column for each way to run it. Sourced by scripts/bench.

# shellcheck source=scripts/benchmarks/measure.sh
source "$(dirname "${BASH_SOURCE[0]}")/measure.sh"

fpusim=${build:?}/fpusim
known_columns=(default no-translate cva6 rocket c906 c910 hot-spots html baseline spike)

# Limits on qemu-riscv64's time for a program. Below the first, a run is mostly starting up.
shortest_ms=20
longest_seconds=60

# run_column COLUMN PROGRAM BARE_METAL_PROGRAM
run_column() {
  case $1 in
    qemu) qemu-riscv64 "$2" ;;
    default) "$fpusim" run "$2" ;;
    no-translate | hot-spots) "$fpusim" run "$2" "--$1" ;;
    html) "$fpusim" run "$2" --html "$work/report.html" ;;
    baseline) "$FPUSIM_BASELINE" run "$2" ;;
    spike) "$FPUSIM_SPIKE" --isa=rv64gc "$3" ;;
    *) "$fpusim" run "$2" --config "$1" ;;
  esac
}

# reference_of COLUMN: the column of whose time it shows a multiple.
reference_of() {
  case $1 in
    hot-spots | html | spike) echo default ;;
    *) echo qemu ;;
  esac
}

# choose_columns BARE_METAL_FOLDER: sets `columns`. The default design is always one, as others are multiples of it.
choose_columns() {
  local column wanted peer
  read -ra wanted <<<"${FPUSIM_COLUMNS:-${known_columns[*]}}"
  columns=(default)
  for column in "${wanted[@]}"; do
    if [[ " ${known_columns[*]} " != *" $column "* ]]; then
      echo "FPUSIM_COLUMNS: there is no column '$column'; choose from: ${known_columns[*]}" >&2
      exit 2
    fi
    peer=FPUSIM_${column^^}
    if [[ $column == baseline || $column == spike ]] && [[ -z ${!peer:-} ]]; then continue; fi
    if [[ $column == spike && -z $1 ]]; then continue; fi
    [[ " ${columns[*]} " == *" $column "* ]] || columns+=("$column")
  done
}

# printable TEXT: quoted, if it would otherwise break a line or command the terminal.
printable() {
  if [[ $1 == *[[:cntrl:]]* ]]; then printf %q "$1"; else printf %s "$1"; fi
}

is_rv64_elf() {
  local magic=7f454c46 class_64=02 machine_riscv=f300
  [[ $(od -An -v -tx1 -N20 <"$1" | tr -d ' \n') == $magic$class_64*$machine_riscv ]]
}

# failure RUNNER STATUS: says how the last run failed, with the reason if fpusim or QEMU gave one.
failure() {
  local reason
  reason=$(grep -a -m1 -oP "^(fpusim|qemu[-\w]*|\Q$work/program\E): \K.*" "$work/output") || true
  echo "$1 exits with status $2${reason:+: $(printable "${reason#"$work/program: "}")}"
}

# admit FILE: copies it to $work/program and counts its instructions, or says why it cannot be timed.
# QEMU runs only a file that is marked executable, and the copy's name is harmless in any command.
admit() {
  local status=0
  if [[ ! -f $1 || ! -r $1 ]]; then
    echo "not a readable file"
  elif ! is_rv64_elf "$1"; then
    echo "not an RV64 ELF file"
  elif ! install -m 700 -- "$1" "$work/program"; then
    echo "it cannot be copied"
  else
    # The shell's own line about a signal would break the table.
    quietly timeout --foreground --kill-after=1 "$longest_seconds" qemu-riscv64 "$work/program" 2>/dev/null || status=$?
    case $status in
      0)
        quietly "$fpusim" run "$work/program" --json "$work/run.json" && return
        failure fpusim $?
        ;;
      124) echo "qemu-riscv64 takes more than $longest_seconds s" ;;
      *) failure qemu-riscv64 "$status" ;;
    esac
  fi
  return 1
}

# sample_columns BARE_METAL_PROGRAM: one run of $work/program in each column, or the reason that there is none.
sample_columns() {
  local column
  for column in qemu "${columns[@]}"; do
    sample "$column" run_column "$column" "$work/program" "$1" || {
      failure "the run for the column $column" $?
      return 1
    }
    if ((least_ms[qemu] < shortest_ms)); then
      echo "qemu-riscv64 takes less than $shortest_ms ms"
      return 1
    fi
  done
}

# print_row NAME [CELL...]: pads by characters, where printf would count bytes.
print_row() {
  local at cells=("${@:2}")
  printf '%s%*s' "$1" $((name_width - ${#1})) ''
  for at in "${!cells[@]}"; do printf '  %*s' $((${#headings[at]} > 6 ? ${#headings[at]} : 6)) "${cells[at]}"; done
}

# print_times NAME: the row of the program just timed. Adds its unrounded figures to $work/figures.
print_times() {
  local column instructions figures
  instructions=$(instructions_in "$work/run.json")
  figures=("$(quotient 6 "$instructions" $((1000 * least_ms[default])))")
  for column in "${columns[@]}"; do
    figures+=("$(quotient 6 "${least_ms[$column]}" "${least_ms[$(reference_of "$column")]}")")
  done
  echo "${figures[*]}" >>"$work/figures"
  print_means "$1" "$(quotient 0 "$instructions" 1000000)" "${least_ms[qemu]}" <<<"${figures[*]}"
}

# print_means NAME CELL CELL: a row that ends with the geometric mean of each column of standard input.
print_means() {
  local means
  read -ra means < <(awk '{ for (i = 1; i <= NF; i++) sum[i] += log($i) }
    END { for (i = 1; i in sum; i++) printf i == 1 ? "%.0f" : " %.2f", exp(sum[i] / NR); print "" }')
  print_row "$@" "${means[@]}"
  echo
}

print_legend() {
  local column legend="Processor time as a multiple of qemu-riscv64's" others=()
  for column in "${columns[@]}"; do
    [[ $(reference_of "$column") == qemu ]] || others+=("$column")
  done
  echo "$legend${others[*]:+; of the default column for: ${others[*]}}"
}

# table FOLDER [BARE_METAL_FOLDER]: fails if it times nothing, and counts in `untimed` the files that it leaves out.
# The second folder has the same programs built for Spike.
table() {
  local file name files columns headings timed=0 last_row="Geometric mean"
  local name_width=${#last_row}
  choose_columns "${2:-}"
  headings=("M instructions" "QEMU, ms" MIPS "${columns[@]}")
  mapfile -d '' files < <(find "$(realpath -- "$1")" -mindepth 1 -maxdepth 1 -print0 | sort -z)
  for file in "${files[@]}"; do
    name=$(printable "${file##*/}")
    if ((${#name} > name_width)); then name_width=${#name}; fi
  done

  print_legend
  print_row Program "${headings[@]}"
  echo
  : >"$work/figures"
  for file in "${files[@]}"; do
    name=$(printable "${file##*/}")
    if { admit "$file" && in_turns sample_columns "${2:-}/${file##*/}"; } >"$work/reason"; then
      print_times "$name"
      timed=$((timed + 1))
    else
      print_row "$name"
      echo "  Not timed: $(<"$work/reason")"
    fi
  done
  # shellcheck disable=SC2034  # for the caller
  untimed=$((${#files[@]} - timed))
  if ((timed == 0)); then
    echo "No program could be timed." >&2
    exit 1
  fi
  print_means "$last_row" "" "" <"$work/figures"
}
