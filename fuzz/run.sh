#!/bin/bash
# Usage: run.sh FOLDER SECONDS [WORD]...
# Runs FOLDER/fuzzer on each target whose name has one of the words. FOLDER/TARGET keeps its corpus,
# its log and any input that failed. To replay one there: HARNESS=NAME ../fuzzer INPUT
set -euo pipefail
folder=$(realpath "$1")
seconds=$2
shift 2
words=$(IFS='|' && echo "$*")
cd "$(dirname "$0")/.."

# Each line: a target, its harness, and its seeds.
targets() {
    cat <<'END'
expression expression fuzz/seeds/*.expr
options    options    fuzz/seeds/*.options
model      file       fuzz/seeds/*.xml nets/*.xml
wfformat   file       fuzz/seeds/*.json
dax        file       fuzz/seeds/*.dax
dot        file       fuzz/seeds/*.dot nets/*.dot
stg        file       nets/*.stg
psplib     file       nets/*.sm
patterson  file       fuzz/seeds/*.rcp
task-csv   file       fuzz/seeds/tasks.csv fuzz/seeds/needs.csv fuzz/seeds/outline.csv fuzz/seeds/points.csv
columns    table      fuzz/seeds/*.columns fuzz/seeds/times.csv fuzz/seeds/outline.csv nets/release.csv
gantt-csv  gantt      fuzz/seeds/gantt.csv
progress   progress   fuzz/seeds/progress.csv
loads-csv  loads      fuzz/seeds/loads.csv nets/powerpc-memory.csv
pnml       file       fuzz/seeds/*.pnml nets/*.pnml
pnpro      file       fuzz/seeds/*.PNPRO nets/*.PNPRO
net        file       fuzz/seeds/*.net
ninja      record     fuzz/seeds/ninja nets/records/ninja
dbt        record     fuzz/seeds/dbt
snakemake  record     fuzz/seeds/*.log nets/records/*.log
nextflow   file       fuzz/seeds/nextflow-trace.txt
timed-csv  file       fuzz/seeds/run.csv
platform   platform   fuzz/seeds/*.platform nets/platforms/*.xml
END
}

sow() {
    local corpus=$1 seed
    shift
    mkdir -p "$corpus"
    for seed; do
        case $seed in
        *.net) { cat "$seed" && printf '\f' && cat "${seed%.net}.def"; } ;;
        */ninja) { cat "$seed/.ninja_log" && printf '\f' && cat "$seed/build.ninja"; } ;;
        */dbt) { cat "$seed/run_results.json" && printf '\f' && cat "$seed/manifest.json"; } ;;
        *-running.log) { cat "$seed" && printf '\f' && cat "${seed%-running.log}.log"; } ;;
        *) cat "$seed" ;;
        esac >"$corpus/${seed//\//-}"
    done
}

# Keywords are compared in any letter case, which hides them from the fuzzer.
grep -rhoE '"[A-Za-z][-A-Za-z_]+"' src/base src/stats src/model src/formats src/options |
    sort -u >"$folder/keywords"

failed=0
while read -r target harness seeds; do
    [[ $target =~ $words ]] || continue
    # shellcheck disable=SC2086 # a list of patterns
    sow "$folder/$target/corpus" $seeds
    if (cd "$folder/$target" && HARNESS=$harness ../fuzzer corpus -dict=../keywords -max_len=4096 \
        -max_total_time="$seconds" -timeout=20 </dev/null >log 2>&1); then
        echo "$target: $(tail -n 1 "$folder/$target/log")"
    else
        echo "$target: FAILED; see $folder/$target/log"
        failed=1
    fi
done < <(targets)
exit $failed
