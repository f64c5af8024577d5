#!/bin/bash
# Usage: optimizer-gain.sh random REACH [FIRST LAST [OPTION...]]   (default: graphs 1 to 10)
#        optimizer-gain.sh workflows CORPUS [OPTION...]
#        optimizer-gain.sh projects CORPUS [OPTION...]
# The tables of docs/optimize.md: the MTTC of HEFT under its better dispatch, of the best heuristic,
# and of the optimized model, all on the same replications. Options go to `optimize`.
set -euo pipefail
export LC_ALL=C

tasknet=${TASKNET:-build/tasknet}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
run=(--engine native --replications 20000)

# random_graph REACH SEED: 50 tasks on 4 unrelated processors. Each task has 1 to 3 parents among
# the REACH tasks before it.
# The generator is Park and Miller's, so that every awk draws the same graph.
random_graph() {
    awk -v reach="$1" -v seed="$2" '
    function uniform() { state = state * 48271 % 2147483647; return state / 2147483647 }
    function whole(most) { return 1 + int(most * uniform()) }
    BEGIN {
        state = seed * 1000003 % 2147483647
        for (i = 0; i < 10; i++) uniform()
        print "<tasknet version=\"1\"><machine>"
        for (p = 1; p <= 4; p++) printf "<processor id=\"P%d\"/>\n", p
        print "<network kind=\"p2p\">"
        for (p = 1; p <= 4; p++)
            for (q = p + 1; q <= 4; q++)
                printf "<link between=\"P%d P%d\" packet-time=\"0.%d\"/>\n", p, q, whole(4)
        print "</network></machine><graph distribution=\"exponential\">"
        for (t = 1; t <= 50; t++) {
            printf "<task id=\"T%d\" mean=\"", t
            for (p = 1; p <= 4; p++) printf "%.2f%s", 0.3 + 4.7 * uniform(), p < 4 ? " " : "\"/>\n"
        }
        for (t = 2; t <= 50; t++) {
            choices = t > reach ? reach : t - 1
            parents = whole(3)
            for (found = 0; found < parents && found < choices;) {
                from = t - whole(choices)
                if (joined[from, t]++)
                    continue
                found++
                printf "<edge from=\"T%d\" to=\"T%d\" packets=\"%d\"/>\n", from, t, whole(9)
            }
        }
        print "</graph></tasknet>"
    }'
}

# row LABEL MODEL [OPTION...]: prints a line of a table.
row() {
    local label=$1 dispatch TIMEFORMAT='seconds,%U,%S'
    shift
    for dispatch in priority in-order; do
        "$tasknet" simulate "$@" "${run[@]}" --heuristic heft --dispatch $dispatch --csv 2>/dev/null
    done >"$work/figures"
    { time "$tasknet" optimize "$@" "${run[@]}" "${options[@]}" --csv --output "$work/best.xml"; } \
        >>"$work/figures" 2>&1
    grep -o 'dispatch="[a-z-]*' "$work/best.xml" | tr -s '="' , >>"$work/figures"
    awk -F, -v label="$label" '
        $1 == "mean" && (!heft || $2 < heft) { heft = $2 }
        { first[$1] = $2; second[$1] = $3 }
        END {
            after = first["after"]
            printf "| %s | %.5g | %.5g | %.5g | %s | %.1f%% | %.1f%% ± %.2f | %.1f |\n", label, heft,
                first["before"], after, first["dispatch"], 100 * (1 - after / heft),
                100 * first["gain"] / first["before"],
                100 * (first["gain"] - second["gain"]) / first["before"],
                first["seconds"] + second["seconds"]
        }' "$work/figures"
}

random_rows() {
    for seed in $(seq "$2" "$3"); do
        random_graph "$1" "$seed" >"$work/graph.xml"
        row "$seed" "$work/graph.xml"
    done
}

workflow_rows() {
    for file in "$1"/workflows/{wf*.json,*_*.xml}; do
        for cv in 0.2 1; do
            row "$(basename "${file%.*}"), cv $cv" "$file" --speeds 1,1,2,4 --bandwidth 125MB/s \
                --distribution gamma:$cv
        done
    done
}

project_rows() {
    for class in $(seq 48); do
        row "j30${class}_1" "$1/psplib/j30${class}_1.sm" --distribution exponential
    done
}

table() {
    echo "| Graph | HEFT | Start | Optimized | Dispatch | Below HEFT | Below the start | CPU s |"
    echo "|---|---|---|---|---|---|---|---|"
    awk -F'|' '{ print; fflush(); heft += log($5 / $3); start += log($5 / $4) }
        END { if (NR) printf "| geometric mean | | | | | %.1f%% | %.1f%% | |\n",
                             100 * (1 - exp(heft / NR)), 100 * (1 - exp(start / NR)) }'
}

case ${1:-} in
random)
    options=("${@:5}")
    random_rows "${2:?give how far back a parent may be}" "${3:-1}" "${4:-10}" | table
    ;;
workflows)
    options=("${@:3}")
    workflow_rows "${2:?give the folder of the corpus}" | table
    ;;
projects)
    options=("${@:3}")
    project_rows "${2:?give the folder of the corpus}" | table
    ;;
*)
    sed -n '2,4s/^# //p' "$0" >&2
    exit 2
    ;;
esac
