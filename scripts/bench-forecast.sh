#!/bin/bash
# Usage: bench-forecast.sh BUILD [WORD]
# Forecasts against real runs of ninja and Snakemake, and the cost of a large one. No run is in the
# history of its own forecast. WORD picks the sections whose name has it; SEED gives other graphs.
set -euo pipefail
export LC_ALL=C

sources=$PWD
tasknet=$(realpath "$1/tasknet")
work=$(realpath "$1")/bench-forecast
only=${2:-}
rm -rf "$work"
mkdir -p "$work"
cd "$work"

# graph TASKS SEED [GAP]: lines of a task, its seconds and its parents. These are among 16 tasks
# that end so many before it.
graph() {
    awk -v tasks="$1" -v gap="${3:-0}" -v seed="$(($2 + ${SEED:-0}))" 'BEGIN {
        srand(seed)
        for (task = 0; task < tasks; task++) {
            printf "t%d %.2f", task, 1.5 + 3 * rand()
            for (parent = task - gap - 16; parent < task - gap; parent++)
                if (parent >= 0 && rand() < 0.06)
                    printf " t%d", parent
            print ""
        }
    }'
}

as_ninja() {
    awk 'BEGIN { print "rule sleep\n  command = sleep $time && touch $out" }
         { time = $2; $2 = "sleep"; $1 = $1 ":"; print "build " $0 "\n  time = " time }'
}

as_snakefile() {
    awk '{ inputs = ""
           for (i = 3; i <= NF; i++) inputs = inputs "\"" $i "\", "
           all = all "\"" $1 "\", "
           rules = rules "rule " $1 ":\n    input: [" inputs "]\n    output: \"" $1 "\"\n" \
               "    shell: \"sleep " $2 " && touch {output}\"\n" }
         END { print "rule all:\n    input: " all "\n" rules }'
}

# judge TITLE TARGET FORECAST.json RECORD [OPTION...], where TARGET is the largest error in percent.
judge() {
    local real
    real=$("$tasknet" info "${@:4}" --json 2>/dev/null | jq .recorded.makespan)
    jq -r '.completion.quantiles | [.["0.5", "0.05", "0.95"]] | @tsv' "$3" |
        awk -v title="$1" -v target="$2" -v real="$real" '{
            error = 100 * ($1 / real - 1)
            verdict = target == "" ? "" : error ^ 2 <= target ^ 2 ? "met" : "MISSED"
            printf "%-44s %7.1f %7.1f to %6.1f %7.1f %+6.1f%% %4s %s\n", title, $1, $2, $3, real, error,
                target, verdict }'
}

# across TITLE TARGET FROM TO: from the record in the folder TITLE-FROM to that in TITLE-TO.
across() {
    "$tasknet" predict "$1-$3" --cores "$4" --json >forecast.json
    judge "$1, from $3 to $4 cores" "$2" forecast.json "$1-$4"
}

every_way() {
    across "$1" "$2" 3 6
    across "$1" "$2" 3 16
    across "$1" "$2" 6 3
    across "$1" "$2" 6 16
}

section_ninja() {
    local cores
    for cores in 3 6 16; do
        mkdir "ninja-$cores"
        graph 60 1 | as_ninja >"ninja-$cores/build.ninja"
        ninja -C "ninja-$cores" -j "$cores" >/dev/null &
    done
    wait
    every_way ninja 3
}

section_halfway() {
    mkdir halfway
    graph 60 2 | as_ninja >halfway/build.ninja
    local began=$SECONDS
    ninja -C halfway -j 6 >/dev/null
    local half=$(((SECONDS - began) / 2))
    rm halfway/t*
    ninja -C halfway -j 6 >/dev/null &
    sleep "$half"
    "$tasknet" predict halfway --json >forecast.json 2>/dev/null
    wait
    judge "ninja, halfway through a second run" 3 forecast.json halfway --build 2
}

section_snakemake() {
    local cores
    for cores in 3 6 16; do
        mkdir "snakemake-$cores"
        graph 60 3 | as_snakefile >"snakemake-$cores/Snakefile"
        (cd "snakemake-$cores" && snakemake --cores "$cores" >/dev/null 2>&1)
    done
    every_way snakemake 8
}

# Compilers compete for caches and memory, as sleeps do not.
section_sources() {
    local cores
    for cores in 1 2; do
        mkdir "sources-$cores"
        {
            echo "rule cc"
            echo "  command = cc -O2 -std=c11 -D_GNU_SOURCE -I$sources -I$sources/src -I$sources/include" \
                "$(pkg-config --cflags libxml-2.0 jansson libcgraph simgrid) -c \$in -o \$out"
            printf "rule ar\n  command = ar rcs \$out \$in\n"
            find "$sources/src" "$sources/heuristics" -name '*.c' -not -path '*/cli/*' | sort |
                awk '{ print "build " NR ".o: cc " $0; all = all " " NR ".o" }
                     END { print "build libtasknet.a: ar" all }'
        } >"sources-$cores/build.ninja"
        CCACHE_DISABLE=1 ninja -C "sources-$cores" -j "$cores" >/dev/null
    done
    across sources "" 1 2
    across sources "" 2 1
}

# A build of so many statements on 16 cores, whose parents always end in time. So it runs in the
# order of its file, and no ninja is needed to write its log.
large_record() {
    mkdir "large-$1"
    graph "$1" 4 64 >graph.txt
    as_ninja <graph.txt >"large-$1/build.ninja"
    echo "# ninja log v5" >"large-$1/.ninja_log"
    awk '{ core = 0
           for (i = 1; i < 16; i++) core = free[i] < free[core] ? i : core
           start = free[core]
           free[core] = start + int(1000 * $2)
           printf "%d\t%d\t0\t%s\t%x\n", start, free[core], $1, NR }' graph.txt |
        sort -n -k 2 >>"large-$1/.ninja_log"
}

section_size() {
    local size
    for size in 10000 100000; do
        large_record "$size"
        /usr/bin/time -f "$size %e %M" -a -o costs "$tasknet" predict "large-$size" >/dev/null
    done
    awk 'NR > 1 { printf "%d statements: %.1f s, %.1f times a tenth as many (at most 15), in %d MiB\n",
                      $1, $2, $2 / before, $3 / 1024 }
         { before = $2 }' costs
}

printf '%-44s %7s %17s %7s %7s %4s\n' seconds median "90% interval" real error goal
for section in ninja halfway snakemake sources size; do
    [[ $section != *"$only"* ]] || "section_$section"
done
