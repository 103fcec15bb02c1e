# shellcheck shell=bash
# Sourced by the other scripts. Everything here writes to standard error, as standard output is the program's.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${FPUSIM_BUILD:-$root/build}

# install_packages PURPOSE|NAME...: installs those of scripts/packages that are missing.
install_packages() {
  local purpose package missing=()
  if ! command -v dpkg-query >/dev/null; then
    [[ -d $build ]] || echo "This is not Debian: install the equivalents of scripts/packages yourself." >&2
    return
  fi
  local installed
  installed=$(dpkg-query --show --showformat '${db:Status-Status} ${Package}\n')
  while read -r purpose package; do
    if [[ -n $package && (" $* " == *" $purpose "* || " $* " == *" $package "*) ]] &&
      ! grep -qxF "installed $package" <<<"$installed"; then
      missing+=("$package")
    fi
  done <"$root/scripts/packages"
  ((${#missing[@]})) || return 0

  local as_root=()
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "There is no sudo. As root, run: apt-get install --no-install-recommends ${missing[*]}" >&2
      exit 2
    fi
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  {
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
  } >&2 </dev/null
}

configure() {
  [[ -f $build/build.ninja || -f $build/Makefile ]] && return
  echo "Configuring the build" >&2
  cmake -S "$root" -B "$build" -G Ninja --log-level WARNING >&2 </dev/null
}

# build_targets TARGET...: silent when they are up to date. A lock lets both ends of a pipe be scripts/run.
build_targets() {
  mkdir -p "$build"
  (
    flock 9
    configure
    NINJA_STATUS='[%f/%t] ' cmake --build "$build" --parallel "$(nproc)" --target "$@" </dev/null | show_progress >&2
  ) 9>"$build/.lock"
}

# At a terminal the build's steps overwrite one another; elsewhere they are left out. Errors always show.
show_progress() {
  local line erase=''
  while IFS= read -r line; do
    if [[ $line == 'ninja: no work to do.' || $line == *'Re-checking globbed directories'* ]]; then
      continue
    elif [[ $line != '['[0-9]*/[0-9]*'] '* ]]; then
      printf '%s%s\n' "$erase" "$line"
    elif [[ -t 1 ]]; then
      erase=$'\r\e[K'
      printf '%s%.79s' "$erase" "$line"
    elif [[ $line == '[1/'* ]]; then
      echo "Building"
    fi
  done
  printf '%s' "$erase"
}

# run_parts "NAME..." [CHOSEN...]: calls the chosen functions, or all of them.
run_parts() {
  local known part
  read -ra known <<<"$1"
  shift
  (($#)) || set -- "${known[@]}"
  for part in "$@"; do
    if [[ " ${known[*]} " != *" $part "* ]]; then
      echo "There is no part '$part'; choose from: ${known[*]}" >&2
      exit 2
    fi
  done
  for part in "$@"; do "$part"; done
}
