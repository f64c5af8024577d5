#!/bin/bash
# Usage: backtest.sh TASKNET FOLDER
# Each recorded run in FOLDER's subfolders, predicted from the others beside it. It fails if a bound
# on the WfCommons runs is broken, and marks a goal that is missed.
set -euo pipefail

for times in own history; do
    for folder in "$2"/*/; do
        runs=("$folder"*)
        "$1" predict "${runs[0]}" --history "${runs[@]}" --times "$times" --json |
            jq -c --arg times "$times" --arg name "$(basename "$folder")" \
                '.backtest.runs[] + {$times, $name}'
    done
done | jq -rs '
    def quantile($p): sort | ($p * (length - 1)) as $place
        | .[$place | floor] + ($place - ($place | floor)) * (.[$place | ceil] - .[$place | floor]);
    def errors(forecast): map(100 * (forecast / .recorded - 1 | fabs));
    def figures: {runs: length,
        median: (errors(.predicted) | quantile(0.5)), p90: (errors(.predicted) | quantile(0.9)),
        coverage: (100 * (map(select(.low <= .recorded and .recorded <= .high)) | length) / length),
        width: (map(.high / .low) | quantile(0.5)), baseline: (errors(.baseline) | quantile(0.5))};
    def among($times; $names): map(select(.times == $times and (.name | IN($names[])))) | figures;
    def row($title): [$title, .runs, .median, .p90, .coverage, .width, .baseline] | @tsv;
    def judged($title; holds; $otherwise): "\($title): \(if holds then "met" else $otherwise end)";

    ["blast", "1000genome", "srasearch"] as $three
    | among("own"; $three + ["nextflow"]) as $own
    | among("history"; $three) as $history
    | among("own"; ["montage"]) as $montage
    | (group_by(.times != "own", .name)[] | .[0] as $run | figures | row("\($run.name), \($run.times) times")),
      ($own | row("all but montage, own times")),
      ($history | row("blast, 1000genome, sra, history")),
      judged("median error at most 9%"; $own.median <= 9; "BROKEN"),
      judged("montage at most 25%"; $montage.median <= 25; "BROKEN"),
      judged("history times at most 12%"; $history.median <= 12; "BROKEN"),
      judged("coverage 85 to 95%"; [$own, $history] | all(.coverage | . >= 85 and . <= 95); "BROKEN"),
      judged("90th percentile at most 33%"; $own.p90 <= 33; "MISSED"),
      judged("high / low at most 1.7"; $own.width <= 1.7; "MISSED")' |
    awk -F '\t' '
        BEGIN { printf "%-32s %5s %7s %7s %7s %9s %9s\n", "error of the makespan", "runs", "median",
                    "90th", "covered", "high/low", "baseline" }
        NF > 1 { printf "%-32s %5d %6.1f%% %6.1f%% %6.0f%% %9.2f %8.0f%%\n", $1, $2, $3, $4, $5, $6, $7 }
        NF == 1 { print; broken += /BROKEN/ }
        END { exit broken > 0 }'
