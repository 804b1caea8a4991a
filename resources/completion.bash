# shellcheck shell=bash
# Completion for tessera. It asks the program's own help, so it is never out of date.

_tessera() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} help words
    local -a command=()
    if ((COMP_CWORD > 1)) && [[ ${COMP_WORDS[1]} =~ ^[a-z]+$ ]]; then
        command=("${COMP_WORDS[1]}")
    fi
    help=$("$1" "${command[@]}" --help 2>/dev/null)
    if [[ $word == -* ]]; then
        words=$(grep -E '^  -' <<<"$help" | grep -oE -- '--[a-z-]+')
    elif [[ $previous =~ ^--[a-z-]+$ ]]; then
        words=$(tr -s ' \n' ' ' <<<"$help" | grep -oP -- "$previous WORD .*?One of \K[^.]*" | sed 's/,//g; s/ or / /')
    elif ((COMP_CWORD == 1)); then
        words=$(sed -n '/^Subcommands:/,$s/^  \([a-z]\+\) .*/\1/p' <<<"$help")
    fi
    mapfile -t COMPREPLY < <(compgen -W "${words:-}" -- "$word")
}

complete -o default -F _tessera tessera
