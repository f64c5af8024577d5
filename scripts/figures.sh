#!/bin/bash
# Usage: figures.sh [TASKNET]
# Redraws docs/figures/. Run it from the root of the repository.
set -euo pipefail

tasknet=${1:-build/tasknet}
mkdir -p docs/figures

# draw NAME COMMAND...
draw() {
    "$tasknet" "${@:2}" --plot "docs/figures/$1.svg" >/dev/null
    echo "docs/figures/$1.svg"
}

draw compare compare nets/sky-survey.json --speeds 1,1,2,4 --bandwidth 125MB/s \
    --engine native --replications 20000

draw kuehn-6 sweep nets/fork-join-stream.xml --method convolution --no-check \
    --vary mode=parallel,serial --vary spread=0,1 --vary lambda=0.05:0.6:0.05

types=nets/priority-tasks.xml
loads=(--vary "load=0.5,1,1.5,2,3,4")
both_methods=(--vary "method=markov,fixed-point" --groups "T1,T2,T3/T4,T5")
draw mainkar-trivedi-3a sweep $types --method markov --set load=4 --vary priority4=2:5
draw mainkar-trivedi-3b sweep $types --method markov "${loads[@]}"
draw mainkar-trivedi-6 sweep $types --no-check "${both_methods[@]}" "${loads[@]}"
draw mainkar-trivedi-6c sweep $types --no-check --set equal=1 "${both_methods[@]}" "${loads[@]}"
