# shellcheck shell=bash
# Bash completion for fpusim. It asks the program's --help, and so knows every command, option and choice.

_fpusim_commands() {
  sed -n '/^Commands:$/,/^$/s/^  \([^ ]*\).*/\1/p' <<<"$1"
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
