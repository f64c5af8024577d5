#!/bin/bash
# Usage: bench.sh BUILD [WORD]
# Speed, as ratios to the yardsticks within this run. WORD picks the sections whose name has it.
# Every figure is for a whole process: the least wall time of up to three runs.
# CORPUS names the folder of public workflows, which the sections runtimes and variance take.
set -euo pipefail
export LC_ALL=C

build=$1
work=$build/bench
tasknet=$build/tasknet
only=${2:-}
yardsticks=scripts/yardsticks
[ ! -d ../shared/corpus ] || CORPUS=${CORPUS:-../shared/corpus}
mkdir -p "$work"

calculate() {
    awk "BEGIN { print $1 }"
}

# measure INPUT COMMAND...: sets $seconds and $mebibytes, and leaves the output in $work/out.
measure() {
    local input=$1 began ended
    shift
    seconds=1e9
    for _ in $(seq "${RUNS:-3}"); do
        began=$EPOCHREALTIME
        /usr/bin/time -f %M -o "$work/memory" "$@" <"$input" >"$work/out" 2>"$work/errors" ||
            { cat "$work/errors" >&2 && exit 1; }
        ended=$EPOCHREALTIME
        seconds=$(calculate "($ended - $began < $seconds ? $ended - $began : $seconds)")
    done
    mebibytes=$(($(tail -n 1 "$work/memory") / 1024))
}

# row TITLE FIGURE UNIT TARGET, where TARGET is such as ">= 2", or "" for none
row() {
    local verdict=
    [ -z "$4" ] || verdict=$(calculate "($2 $4) ? \"met\" : \"MISSED\"")
    printf '%-54s %8.2f %-10s %-8s %-7s %5d MiB\n' "$1" "$2" "$3" "$4" "$verdict" "$mebibytes"
}

run() {
    measure /dev/null "$tasknet" "$@"
}

# yardstick TASKS INPUT COMMAND...: sets $baseline, in tasks a second.
yardstick() {
    measure "$yardsticks/$2" "${@:3}"
    baseline=$(calculate "$1 / $seconds")
}

# simulate TITLE UNIT TARGET ARGUMENT...: timed firings a second on one core, over $baseline.
simulate() {
    measure /dev/null "$tasknet" simulate "${@:4}" --jobs 1 --json
    local firings
    firings=$(sed -n 's/.*"firings": \([0-9]*\).*/\1/p' "$work/out")
    row "$1" "$(calculate "$firings / $seconds / $baseline")" "$2" "$3"
}

# ratio TITLE UNIT TARGET "ARGUMENTS" "ARGUMENTS": the time of the first run over that of the second.
# shellcheck disable=SC2086 # lists of words
ratio() {
    run $5
    local second=$seconds
    run $4
    row "$1" "$(calculate "$seconds / $second")" "$2" "$3"
}

# Sets $baseline to Y, the rate of `loop` on random-1000.
measure_y() {
    [ -n "${y:-}" ] || { yardstick 20e6 random-1000.txt "$work/loop" 20000 && y=$baseline; }
    baseline=$y
}

section_native() {
    local native=(--engine native --network none)
    yardstick 39e6 random-13.txt "$work/loop" 3000000
    simulate "native, random-13" "x loop" ">= 3" nets/random-13.xml "${native[@]}" --replications 1.5e7
    measure_y
    simulate "native, random-1000" "x Y" ">= 1.5" nets/random-1000.xml "${native[@]}" --replications 4e4
    simulate "native, random-1000, p2p (firings)" "x Y" ">= 1" nets/random-1000.xml --engine native \
        --replications 15000
    simulate "native, random-1000, in-order" "x Y" ">= 20" nets/random-1000.xml "${native[@]}" \
        --dispatch in-order --replications 5e5
    simulate "native, Kanban N=4, long run (firings)" "x Y" ">= 1.25" nets/kanban.PNPRO --set N=4 --events 3e7
    simulate "native event loop, master-slave (timed firings)" "x Y" "" nets/master-slave.xml \
        --engine native --replications 2000
}

section_runtimes() {
    local montage=${CORPUS:-}/workflows/Montage_1000.xml
    [ -f "$montage" ] || { echo "native, Montage_1000 on 16 cores: skipped, for want of CORPUS" && return; }
    measure_y
    simulate "native, Montage_1000 on 16 cores" "x Y" ">= 2" "$montage" --cores 16 --engine native \
        --replications 4e4
}

section_simgrid() {
    yardstick 6e5 random-1000.txt "$work/simgrid" "$yardsticks/hosts.xml" 600
    simulate "SimGrid, random-1000" "x simgrid" ">= 1" nets/random-1000.xml --network none --replications 800
    yardstick 7.8e5 random-13.txt "$work/simgrid" "$yardsticks/hosts.xml" 60000
    simulate "SimGrid, random-13" "x simgrid" ">= 1" nets/random-13.xml --network none --replications 6e4
}

section_workers() {
    local job="simulate nets/random-1000.xml --network none"
    ratio "two workers against one, native" "x" ">= 1.8" \
        "$job --engine native --replications 8e4 --jobs 1" "$job --engine native --replications 8e4 --jobs 2"
    ratio "two workers against one, SimGrid" "x" ">= 1.8" \
        "$job --replications 1600 --jobs 1" "$job --replications 1600 --jobs 2"
}

# Mak's master-slave, with so many slaves in each phase.
widened() {
    local demand='mean="0.52" demand="0.025 0.025 0.125 0.125 0.125 0.125"' phase slave
    sed '/<graph/q' nets/master-slave.xml
    echo "<task id='M0' on='P1' $demand/>"
    for phase in 1 2; do
        echo "<task id='M$phase' on='P1' $demand/>"
        for slave in $(seq "$1"); do
            echo "<task id='S$phase.$slave' on='P$((slave % 4 + 1))' $demand/>"
            echo "<edge from='M$((phase - 1))' to='S$phase.$slave'/><edge from='S$phase.$slave' to='M$phase'/>"
        done
    done
    echo '</graph></tasknet>'
}

section_solvers() {
    widened 500 >"$work/wide.xml"
    RUNS=1 ratio "operational on 1,003 tasks, over 1,000 replications" "x time" "< 1" \
        "solve $work/wide.xml --method operational --no-check" "simulate $work/wide.xml --engine native --replications 1000"
    measure_y
    RUNS=2 run solve nets/kanban.PNPRO --set N=5
    # PRISM took as long as the loop takes for 290 million tasks.
    row "Kanban N=5, steady state" "$(calculate "$seconds / (290e6 / $y)")" "x PRISM" "<= 0.333"
    row "  its memory" "$mebibytes" MiB "<= 400"
}

section_large() {
    measure_y
    RUNS=1 run solve nets/kanban.PNPRO --set N=6
    row "Kanban N=6, steady state, in $(calculate "int($seconds)") s" "$mebibytes" MiB "<= 2048"
    "$tasknet" generate layered "$work/million.xml" --size 1e6 --processors 1000 --speeds 1,2,4 --ccr 0.1
    RUNS=1 run simulate "$work/million.xml" --engine native --replications 100
    row "a million tasks, HEFT, 100 replications, in $(calculate "int($seconds)") s" "$mebibytes" MiB "<= 2048"
    rm "$work/million.xml"
}

# tenfold TITLE ARGUMENTS, in which @ stands for the number of tasks.
tenfold() {
    ratio "ten times the tasks: $1" "x time" "<= 15" "${2//@/100000}" "${2//@/10000}"
}

section_scaling() {
    local size format heuristic
    for size in 10000 100000; do
        for format in xml json dot; do
            "$tasknet" generate layered "$work/$size.$format" --size "$size" --processors 16 --speeds 1,2,4 \
                --ccr 0.1 2>/dev/null
        done
    done
    for format in xml json dot; do
        RUNS=2 tenfold "reading $format" "convert $work/@.$format /dev/null --to model"
    done
    for heuristic in heft cpop peft wl mft seetf; do
        RUNS=2 tenfold "$heuristic" "info $work/@.xml --heuristic $heuristic"
    done
    RUNS=2 tenfold "native" "simulate $work/@.xml --engine native --replications 64 --jobs 1"
    RUNS=1 tenfold "SimGrid" "simulate $work/@.xml --replications 4 --jobs 1"
    local job="simulate nets/random-13.xml --engine native --jobs 1 --replications"
    RUNS=1 ratio "ten times the replications, to 20 million" "x time" "<= 15" "$job 2e7" "$job 2e6"
    local most=$mebibytes
    RUNS=1 run simulate nets/random-13.xml --engine native --jobs 1 --replications 2e6
    row "  their memory" "$(calculate "$most / $mebibytes")" "x" "<= 1.1"
}

# planning SHAPE "HEURISTICS" OPTION...: planning alone, for 100,000 and a million tasks. In an
# option, @ stands for a tenth of the tasks.
# shellcheck disable=SC2086 # a list of words
planning() {
    local size heuristic growth options=("${@:3}")
    for size in 100000 1000000; do
        "$tasknet" generate layered "$work/planned-$size.xml" --size "$size" "${options[@]//@/$((size / 10))}"
    done
    RUNS=1 measure /dev/null "$build/plan-growth" "$work"/planned-{100000,1000000}.xml $2
    rm "$work"/planned-*.xml
    while read -r heuristic growth; do
        row "ten times the tasks, planning: $heuristic, $1" "$growth" "x time" "<= 15"
    done <"$work/out"
}

section_planning() {
    local all="round-robin seetf ltf mdtf mft hnf wl mct olb heft cpop sheft peft"
    planning square "$all" --processors 16 --speeds 1,2,4 --ccr 0.1
    planning wide "$all" --width @ --processors 4 --speeds 1,2,4 --ccr 1
    planning crowded heft --width 2500 --processors 1000 --ccr 1
}

half_width() {
    "$tasknet" simulate "$@" --engine native --replications 32000 --csv 2>/dev/null |
        awk -F, '$1 == "mean" { print $4 - $3 }'
}

# How many plain replications one stratified replication is worth.
gain() {
    row "variance reduction, $(basename "$1")" \
        "$(calculate "($(half_width "$1" "${@:3}") / $(half_width "$1" "${@:3}" --variance-reduction)) ^ 2")" x "$2"
}

section_variance() {
    local workflow
    mebibytes=0
    gain nets/random-13.xml ">= 5"
    for workflow in nets/sky-survey.json ${CORPUS:+"$CORPUS"/workflows/*.json "$CORPUS"/workflows/*.xml}; do
        gain "$workflow" "" --speeds 1,1,2,4 --bandwidth 125MB/s
    done
}

cc -O3 -march=native -ffast-math "$yardsticks/loop.c" -o "$work/loop" -lm
cc -O2 "$yardsticks/simgrid.c" -o "$work/simgrid" -lsimgrid -lm
sed -n 's/^model name[^:]*: //p' /proc/cpuinfo | head -n 1
printf '%-54s %8s %-10s %-8s %-7s %9s\n' job ratio "" target "" peak
for section in native runtimes simgrid workers solvers scaling planning variance large; do
    [[ $section != *"$only"* ]] || "section_$section"
done
