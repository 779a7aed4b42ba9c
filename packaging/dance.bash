# Completion for dance. It asks the command for its subcommands and flags.
# shellcheck shell=bash

_dance_complete() {
	local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} depth=1 help choices=''
	local words=("${COMP_WORDS[0]/#\~/$HOME}" "${COMP_WORDS[@]:1}")
	[[ ${COMP_WORDS[1]} != svcb ]] || depth=2
	if ((COMP_CWORD <= depth)); then
		choices=$("${words[@]:0:COMP_CWORD}" --help |
			awk -v field=$((COMP_CWORD + 1)) '/^  dance / && !seen[$field]++ { print $field }')
	else
		help=$("${words[@]:0:depth+1}" --help 2>/dev/null)
		if [[ $word == -* ]]; then
			choices=$(grep -oE '^  --[a-z-]+' <<<"$help"; echo --help)
		elif [[ $previous == --* ]]; then
			choices=$(awk -v flag="$previous" '$1 == flag && $2 ~ /\|/ { gsub(/\|/, " ", $2); print $2 }' <<<"$help")
		fi
	fi
	mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _dance_complete dance
