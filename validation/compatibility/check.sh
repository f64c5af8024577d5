#!/bin/bash
# Usage: check.sh BUILD
# Fails if BUILD lacks or has changed anything that record.sh recorded of the last release.
# shellcheck disable=SC2016,SC2317 # awk has its own variables; the parts are called by name
set -euo pipefail
export LC_ALL=C
build=$(realpath "$1")
cd "$(dirname "$0")/../.."
here=validation/compatibility

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# table NAME [OPTION...]
table() {
    "$here/describe.sh" "$build/tasknet" "$here/release/$1.txt" "${@:2}" |
        awk -f "$here/missing.awk" - "$here/release/$1.txt"
}

# Each function's address is taken before its released prototype is repeated. So the header must
# declare it, with the same type, and the library must export it.
library() {
    local source compile=("${CC:-cc}" -std=c11 -Werror -Iinclude)
    awk -v folder="$work" '
        /^#/ { next }
        /^[^ ]/ { source = folder "/" $1 ".c"; next }
        $1 != "typedef" && match($0, /tn_[a-z_0-9]+\(/) {
            name = substr($0, RSTART, RLENGTH - 1)
            print "void (*const used_" name ")(void) = (void (*)(void))" name ";" >source
        }
        { print >source }' "$here/release/declarations.txt"
    for source in "$work"/*.h.c; do
        "${compile[@]}" -include tasknet/tasknet.h -fsyntax-only "$source"
        "${compile[@]}" -include "tasknet/$(basename "$source" .c)" -c "$source" -o "$source.o"
    done
    "${compile[@]}" "$here/user.c" "$work"/*.o -L"$build/lib" -l:libtasknet.so.0 -o "$work/user"
    LD_LIBRARY_PATH=$build/lib "$work/user"
}

# The attributes and the text of each element, as a table.
elements() {
    awk 'BEGIN { print "what is read and written again" }
        match($0, /<[a-zA-Z][a-zA-Z-]*/) {
            name = substr($0, RSTART + 1, RLENGTH - 1)
            printf "    %s#%d element", name, ++count[name]
            for (rest = $0; match(rest, /[a-z-]+="[^"]*"|>[^<]+</); rest = substr(rest, RSTART + RLENGTH)) {
                word = substr(rest, RSTART, RLENGTH)
                gsub(/ /, "_", word)
                printf " %s", word
            }
            print ""
        }' "$1"
}

# A file opens whole if it draws no warning, and can be written again with all that it held.
files() {
    local file copy
    for file in "$here"/files/*.xml "$here"/files/*.pnml; do
        copy=$work/${file##*/}
        "$build/tasknet" convert "$file" "$copy" 2>&1 >/dev/null | diff /dev/null -
        elements "$file" >"$copy.held"
        elements "$copy" | awk -f "$here/missing.awk" - "$copy.held"
    done
}

# The parts run side by side, and report in order.
parts=(library files "table options" "table keys" "table answers"
    "table samples-"{exponential,other-laws}" --jobs 1 --engine "{native,simgrid})
jobs=()
for i in "${!parts[@]}"; do
    ${parts[i]} >"$work/$i.log" 2>&1 &
    jobs+=($!)
done
failed=0
for i in "${!parts[@]}"; do
    verdict=ok
    wait "${jobs[i]}" || verdict=FAILED failed=1
    printf '%-54s %s\n' "${parts[i]}" "$verdict"
    cat "$work/$i.log"
done
exit "$failed"
