#!/bin/bash
# Usage: check-records.sh TASKNET
# Runs ninja and Snakemake on small graphs, and checks that their fresh records load as what they
# are. No check depends on how long anything takes.
set -euo pipefail
tasknet=$(realpath "$1")
"$(dirname "$0")/packages.sh" check records
work=$(mktemp -d)
trap 'touch "$work"/{ninja,snakemake}/go; wait; rm -rf "$work"' EXIT
mkdir "$work"/{ninja,snakemake}

# expect WHAT 'TASKS EDGES STATE' [OPTION]...: of the record in this folder.
expect() {
    local found
    found=$("$tasknet" info . "${@:3}" --json 2>"$work/warnings" |
        jq -r '"\(.tasks) \(.edges) \(.recorded.state)"') || true
    if [ "$found" != "$2" ]; then
        echo "$1: expected $2, but found $found" >&2
        cat "$work/warnings" >&2
        exit 1
    fi
    echo "ok: $1"
}

await() {
    for _ in {1..600}; do
        "$@" && return
        sleep 0.1
    done
    echo "gave up waiting for: $*" >&2
    exit 1
}

# In both graphs, the last step but one waits for the file `go`, and fails if there is a `fail`.
gate='touch waiting; until [ -e go ]; do sleep 0.1; done; [ ! -e fail ]'

cd "$work/ninja"
cat >build.ninja <<END
rule work
  command = sleep 0.1 && touch \$out
rule gate
  command = $gate && touch \$out
build a: work source
build b: work
build c: work
build d: work
build library: work a b
build group: phony c d
build checked: gate || group
build program: work library checked
END
touch source go
ninja -j2 >/dev/null
expect "ninja, a whole build" "7 6 complete"
touch source
ninja -j2 >/dev/null
expect "ninja, an incremental build" "3 2 complete" --build 2
ninja -t clean >/dev/null
ninja -j2 library >/dev/null
expect "ninja, one target" "3 2 complete" --build 3
ninja -t clean >/dev/null
rm go waiting
ninja -j2 >/dev/null &
await test -e waiting -a -e library
expect "ninja, under way" "7 6 under-way"
touch fail go
wait
rm fail
ninja -j2 >/dev/null
expect "ninja, a failed build" "5 2 failed" --build 4

cd "$work/snakemake"
cat >Snakefile <<END
rule all:
    input: "merged"
rule part:
    output: "part-{n}"
    threads: 2
    shell: "touch {output}"
rule merge:
    input: expand("part-{n}", n=range(3))
    output: "merged"
    shell: "$gate; touch {output}"
END
touch go
snakemake --cores 4 >/dev/null 2>&1
snakemake --cores 4 >/dev/null 2>&1
expect "Snakemake, a whole run before one with nothing to do" "5 4 complete"
rm go waiting merged part-*
snakemake --cores 4 >/dev/null 2>&1 &
await test -e waiting
expect "Snakemake, under way" "5 4 under-way"
touch fail go
wait
expect "Snakemake, a failed run" "3 0 failed"
