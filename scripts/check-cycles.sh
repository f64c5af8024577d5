#!/bin/bash
# Usage: check-cycles.sh BUILD SOURCE...
# Fails if source files or folders depend on each other in a circle, by the symbols of their objects.
#
# A use counts in the innermost folder that holds both files, as one between two of its entries. So
# formats/read.c may call into formats/nets/, and that may call formats/xml.c; but nothing in
# formats/nets/ may lead back to read.c.
set -euo pipefail
export LC_ALL=C
cd "$1"
sources=("${@:2}")

# Each line: the entry that uses, the entry that is used, a file, and a symbol.
uses=$(nm --print-file-name --portability --extern-only "${sources[@]/%/.o}" | awk '
    function entry(path, other,    a, b, depth, name) {
        split(path, a, "/")
        split(other, b, "/")
        for (depth = 1; a[depth] == b[depth]; depth++)
            name = name a[depth] "/"
        return name a[depth]
    }
    { gsub(/^src\/|\.o:$/, "", $1) } # so heuristics/ stands beside the folders of src/
    $3 == "U" { user[NR] = $1; symbol[NR] = $2 }
    $3 ~ /^[BDRT]$/ { home[$2] = $1 }
    END {
        for (i in user)
            if (symbol[i] in home)
                print entry(user[i], home[symbol[i]]), entry(home[symbol[i]], user[i]), user[i], symbol[i]
    }' | sort)

loops=$(cut -d' ' -f1,2 <<<"$uses" | uniq | tsort 2>&1 >/dev/null) && exit
echo "These depend on each other in a circle:" >&2
awk 'FILENAME == ARGV[1] { if (/loop/) loop++; else member[loop, $2] = 1; next }
    !seen[$1, $2]++ {
        for (i = 1; i <= loop; i++)
            if ((i, $1) in member && (i, $2) in member) {
                print "    " $1 " -> " $2 " (" ($1 == $3 ? "" : $3 " uses ") $4 ")"
                next
            }
    }' <(echo "$loops") - <<<"$uses" >&2
exit 1
