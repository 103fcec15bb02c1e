# shellcheck shell=bash
# Bash completion for fpusim. It asks the program's --help, and so knows every command, option and choice.

_fpusim_commands() {
  sed -n '/^Commands:$/,/^$/s/^  \([^ ]*\).*/\1/p' <<<"$1"
}

# Prints each key of a design as "KEY= WORD...", with the words that it takes, if it is a choice.
_fpusim_keys() {
  "$1" config default | awk '
    /^\[/ { section = substr($0, 2, length($0) - 2) }
    /^#/ { words = match($0, /\(([a-z_]+, )*[a-z_]+ or [a-z_]+\)$/) ? substr($0, RSTART + 1, RLENGTH - 2) : "" }
    $2 == "=" {
      gsub(/,| or/, "", words)
      print section "." $1 "=", ($3 == "true" || $3 == "false" ? "true false" : words)
    }'
}

# Offers the keys for --set and its like, and after "KEY=" its words. Bash has cut that text at the "=".
_fpusim_setting() {
  local program=$1 current=$2 key=$3 earlier=''
  if [[ -z $key ]]; then
    compopt -o nospace 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -W "$(_fpusim_keys "$program" | cut -d ' ' -f 1)" -- "$current")
    return
  fi
  [[ $current != *,* ]] || earlier=${current%,*},
  mapfile -t COMPREPLY < <(compgen -P "$earlier" \
    -W "$(_fpusim_keys "$program" | awk -v key="$key=" '$1 == key { $1 = ""; print }')" -- "${current##*,}")
}

_fpusim() {
  local program=${1/#\~\//$HOME/} current=$2 previous=$3
  local word path=() help value words=''
  COMPREPLY=()
  help=$("$program" --help 2>/dev/null) || return
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    [[ $word != -- ]] || return 0
    if [[ -n $word ]] && _fpusim_commands "$help" | grep -qxF -- "$word"; then
      path+=("$word")
      help=$("$program" "${path[@]}" --help)
    fi
  done

  local before=" ${COMP_WORDS[*]:0:COMP_CWORD+1}"
  if [[ $before =~ \ --(set|vary|baseline)\ (([a-z0-9_.]+)\ =\ ?)?[^\ =]*$ ]]; then
    _fpusim_setting "$program" "${current#=}" "${BASH_REMATCH[3]}"
    return
  fi

  # The name of the value that the option before this word takes.
  value=$(awk -v option="$previous" '/^  --[^ ]+ [^ ]/ && $1 == option { print $2 }' <<<"$help")
  if [[ -z $value && $current == -* ]]; then
    words="--help $(sed -n 's/^  \(--[^ ]*\).*/\1/p' <<<"$help")"
  elif [[ $previous == --config || (-z $value && ${path[*]} == config) ]]; then
    words=$("$program" config | cut -d ' ' -f 1)
    compopt -o filenames 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -d -- "$current"; compgen -f -X '!*.toml' -- "$current")
  elif [[ $value == [[:lower:][:digit:]]*'|'* ]]; then
    words=${value//|/ }
  elif [[ -z $value ]]; then
    words=$(_fpusim_commands "$help")
  fi
  mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$words" -- "$current")
}

# Where there is nothing to offer, Bash offers files.
complete -o default -F _fpusim fpusim
