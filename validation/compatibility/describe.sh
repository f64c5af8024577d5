#!/bin/bash
# Usage: describe.sh PROGRAM TABLE [OPTION...]
# Runs the commands that head a table in release/, and prints the table as PROGRAM fills it in.
# The options are added to each command.
# shellcheck disable=SC2016 # awk and jq have their own variables
set -euo pipefail
shopt -s nullglob
export LC_ALL=C
program=$(realpath "$1")
table=$(realpath "$2")
options=("${@:3}")
here=$(realpath "$(dirname "$0")")

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
ln -s "$here/../../nets" "$here/files" .

# Sets $status, and leaves the output in ./printed. An error's message becomes a comment.
run() {
    status=0
    "$program" "$@" "${options[@]}" </dev/null >printed 2>errors || status=$?
    [ "$status" -le 1 ] || sed 's/^/    # /' errors
}

help_entries() {
    run "$@"
    awk '/^  --/ { options = options " " $1 "=" (substr($0, length($1) + 4, 1) == " " ? "flag" : "value") }
         /^  [a-z-]+  / { commands = commands " " $1 }
         END { print "    " (options ? "options" options : "commands" commands) }' printed
}

# json_keys LABEL FILE: a line for each record. The items of a list are merged, and so are the
# measures of one family. A null stands for a number that is undefined, so it has no type.
json_keys() {
    jq -r --arg name "$1" '
        def kind: if type == "array" then "[" + (.[0] | kind | sub("null"; "number")) + "]" else type end;
        def step: if type == "number" then "[]" else "/" + sub("(?<family>^[a-z]+[.]).*"; .family + "*") end;
        [path(.. | objects) as $path | getpath($path) | to_entries[] |
         {record: ($path | map(step) | add), word: ((.key | step[1:]) +
             (.value | if . == null or . == [] then "" else "=" + kind end))}] |
        group_by(.record)[] | "    \($name)\(.[0].record // "") \(map(.word) | unique | join(" "))"' "$2"
}

# csv_keys LABEL FILE: the columns by position, and the rows of a list of quantities.
csv_keys() {
    awk -F, -v name="$1" '
        NR == 1 { printf "    %s", name; for (i = 1; i <= NF; i++) printf " %d=%s", i, $i; named = $1 == "quantity" }
        NR > 1 && named { sub(/\.[A-Z].*/, ".*", $1); if (!seen[$1]++) rows = rows " " $1 }
        END { print rows ? "\n    " name "/rows" rows : "" }' "$2"
}

keys() {
    run "$@" --json
    echo "    exit status=$status"
    [ "$status" -le 1 ] || return 0
    json_keys json printed
    for file in out.*; do
        case $file in
        *.json) json_keys "$file" "$file" ;;
        *.csv) csv_keys "$file" "$file" ;;
        *) [ ! -s "$file" ] || echo "    $file written" ;;
        esac
        rm "$file"
    done
    run "$@" --csv
    csv_keys csv printed
    rm -f out.*
}

# The samples in order, a schedule, or else each row's first figure.
figures() {
    rm -f samples
    run "$@" --csv
    awk -F, 'function figure(text) { return text ~ /^-?[0-9]/ ? sprintf("%.12g", text) : text }
        BEGIN { printf "    figures" }
        FILENAME == "samples" { printf " %d=%s", FNR, figure($1); next }
        NR == 1 { is_schedule = $1 == "task"; next }
        is_schedule { printf " %s.on=%s %s.start=%s %s.finish=%s", $1, $2, $1, figure($3), $1, figure($4); next }
        $1 !~ /^(quantile|cdf)\./ { printf " %s=%s", $1, figure($2) }
        END { print "" }' "$([ -f samples ] && echo samples || echo printed)"
}

# Of a long run, the time at its end. That depends on all its draws, but not on the warm-up that is cut.
run_length() {
    run "$@" --json
    grep -A1 '"long_run"' printed | grep -o '"time": [0-9.e+-]*' | awk '{ printf "    run time=%.12g\n", $2 }'
}

while IFS= read -r line; do
    [[ $line != " "* ]] || continue
    echo "$line"
    read -ra words <<<"$line"
    case ${table##*/}:$line in
    *.txt: | *.txt:"#"*) ;; # no command
    options.txt:*) help_entries "${words[@]}" ;;
    keys.txt:*) keys "${words[@]}" ;;
    *:*--events*) run_length "${words[@]}" ;;
    *) figures "${words[@]}" ;;
    esac
done <"$table"
