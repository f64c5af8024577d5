#!/bin/bash
# Usage: record.sh TREE [PART...]
# Records what check.sh holds later builds to, from sources in which `make` has run. A part is
# "files", or the name of a table in release/. Default: all.
set -euo pipefail
export LC_ALL=C
tree=$(realpath "$1")
tasknet=$tree/build/tasknet
shift
cd "$(dirname "$0")"
[ $# -gt 0 ] || set -- files declarations options keys answers samples-exponential samples-other-laws

# One of each kind of file, which between them have what the writers can say.
write_files() (
    nets=../../../nets
    cd files
    "$tasknet" generate layered --size 15 --width 5 --parents 2 --processors 3 --heterogeneity 1.2 \
        --ccr 0.7 | "$tasknet" schedule - --heuristic peft --output graph.xml
    "$tasknet" schedule graph.xml --heuristic olb --csv >gantt.csv
    "$tasknet" generate layered --size 5 | "$tasknet" convert graph.xml empirical.xml --calibrate -
    "$tasknet" convert $nets/video-encode.xml cores.xml
    "$tasknet" convert $nets/six-tasks.xml resources.xml
    "$tasknet" convert ../../../fuzz/seeds/laws.xml laws.xml
    "$tasknet" convert - stream.xml <<<'<tasknet version="1" name="stream">
        <machine><processor id="P" cores="2" busy-power="9" idle-power="2"/></machine>
        <arrivals rate="0.1" cv="1" mode="serial"/>
        <graph><task id="A" mean="1"/><task id="B" mean="2"/><edge from="A" to="B"/></graph></tasknet>'
    "$tasknet" convert laws.xml laws.pnml
    "$tasknet" convert laws.xml shared.pnml --distribution exponential --dispatch time-shared \
        --network shared-bus
    "$tasknet" convert stream.xml stream.pnml --mode parallel
    "$tasknet" convert $nets/repair.pnml repair.pnml
    "$tasknet" convert $nets/mm1k.pnml queue.pnml
    "$tasknet" convert $nets/mm1k.pnml queue.pnpro
    "$tasknet" convert $nets/diamond.dot diamond.dot
    "$tasknet" convert $nets/diamond.dot diamond.json
) >/dev/null

# A line for each prototype and typedef of each header, and an assertion for each constant.
declarations() {
    local header
    echo "# What each public header declares."
    for header in "$tree"/include/tasknet/*.h; do
        basename "$header"
        grep -v '^#' "$header" | cc -fpreprocessed -E -P -x c - | tr -s ' \n' ' ' |
            sed -E 's/typedef struct \{[^}]*\} (\w+);/typedef \1 \1;/g; s/TN_API //g; s/; */;\n/g' |
            sed -E '/typedef enum/ {
                s/.*\{(.*)\} (\w+);/\1, typedef \2 \2;/
                s/ *(\w+) = (\w+) *, */_Static_assert(\1 == \2, "\1");\n/g
            }' | sed -E 's/^ */    /'
    done
}

for part; do
    case $part in
    files) write_files; continue ;;
    declarations) table=$(declarations) ;;
    samples-*) table=$(./describe.sh "$tasknet" "release/$part.txt" --engine native) ;;
    *) table=$(./describe.sh "$tasknet" "release/$part.txt") ;;
    esac
    printf '%s\n' "$table" >"release/$part.txt"
done
