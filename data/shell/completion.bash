# Bash completion for orple. Commands, options, presets and inputs are asked of the program.
# shellcheck shell=bash

_orple_ask() {
  LC_ALL=C "${words[0]/#\~\//$HOME/}" "$@" 2>/dev/null
}

# Offers those of the words on standard input that fit. They may come from a graph file, so they
# are not given to compgen, which would expand them.
_orple_offer() {
  local word
  while read -r word; do
    [[ $word != "$cur"* ]] || COMPREPLY+=("$(printf %q "$word")")
  done
}

# The first column of a list.
_orple_terms() {
  sed -n 's/^  \([^ ]\+\)\(  .*\)\?$/\1/p'
}

_orple_options() {
  _orple_ask "$1" --help | sed -n 's/^  \(-., \|    \)\(--[a-z-]\+=\?\).*/\2/p'
}

# The values of an option whose help reads "--name=a|b" or ": a (default), b or c"; or else files.
_orple_option_value() {
  local entry
  entry=$(_orple_ask "$1" --help | grep -E -- "^  (-., |    )$2\[?=")
  if [[ $entry =~ =([a-z0-9]+(\|[a-z0-9]+)+) ]]; then
    _orple_offer <<<"${BASH_REMATCH[1]//|/$'\n'}"
  elif [[ $entry =~ :\ ([a-z]+)\ \(default\),\ ([a-z]+)\ or\ ([a-z]+) ]]; then
    _orple_offer < <(printf '%s\n' "${BASH_REMATCH[@]:1}")
  elif [[ $entry =~ =[^\ ]*(FILE|FOLDER|DIR) ]]; then
    _filedir
  fi
}

# The JSON of the inputs of a preset or graph file.
_orple_inputs() {
  local command=presets
  [[ $1 != *.orple ]] || command=info
  _orple_ask "$command" --json -- "${1/#\~\//$HOME/}" | sed -n '/^  "inputs"/,/^  ]/p'
}

_orple_input_value() {
  local input
  [[ $2 =~ ^[[:alnum:]_-]+$ ]] &&
    input=$(_orple_inputs "$1" | sed -n "/^      \"name\": \"$2\"/,/^    }/p")
  case $input in
  *'"type": "bool"'*) _orple_offer <<<$'true\nfalse' ;;
  *'"type": "choice"'*) _orple_offer < <(sed -n 's/^        "\([^"]*\)",\?$/\1/p' <<<"$input") ;;
  *'"auto": true'*) _orple_offer <<<auto ;;
  *'"type": "int"'* | *'"type": "number"'* | *'"type": "colour"'*) ;;
  *) _filedir ;;
  esac
}

# Completes an argument of a command that takes a graph, its files and its inputs.
_orple_job() {
  local graph='' i options
  options=$'\n'$(_orple_options "$1")$'\n-o=\n'
  for ((i = 2; i <= cword; i++)); do
    if [[ $options == *$'\n'"${words[i - 1]}="$'\n'* ]]; then
      ((i < cword)) && continue
      cur=${cur##*=}
      _orple_option_value "$1" "${prev/#-o/--output}"
      return
    fi
    [[ $graph || $i == "$cword" || ${words[i]} == -* ]] || graph=${words[i]}
  done

  if [[ ! $graph ]]; then
    _orple_offer < <(_orple_ask presets | _orple_terms)
    _filedir orple
  elif [[ $cur == *=* ]]; then
    local name=${cur%%=*}
    cur=${cur##*=}
    _orple_input_value "$graph" "$name"
  else
    _orple_offer < <(_orple_inputs "$graph" | sed -n 's/^      "name": "\(.*\)",$/\1=/p')
    _filedir
  fi
}

_orple() {
  local cur prev words cword
  _init_completion -n = || return
  local command=${words[1]} option=${cur%%=*}

  if ((cword == 1)) || [[ $command == help ]]; then
    _orple_offer < <(_orple_ask --help | _orple_terms && printf '%s\n' --help --version)
  elif [[ $cur == --*=* ]]; then
    cur=${cur##*=}
    _orple_option_value "$command" "$option"
  elif [[ $cur == -* ]]; then
    _orple_offer < <(_orple_options "$command")
  else
    case $(_orple_ask "$command" --help) in
    *"$command GRAPH|PRESET "*) _orple_job "$command" ;;
    *"$command [TYPE]"* | *"$command [NAME]"*) _orple_offer < <(_orple_ask "$command" | _orple_terms) ;;
    *"$command [GRAPH|PRESET"*) _orple_offer < <(_orple_ask presets | _orple_terms) && _filedir ;;
    *) _filedir ;;
    esac
  fi
  [[ ${#COMPREPLY[@]} != 1 || ${COMPREPLY[0]} != *= ]] || compopt -o nospace 2>/dev/null
  return 0
} && complete -F _orple orple
