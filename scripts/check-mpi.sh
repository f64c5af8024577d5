#!/bin/bash
# Usage: check-mpi.sh TASKNET
# Runs of 1, 2 and 3 ranks on this machine must print the same bytes as one plain process, and
# ranks that cannot share a study must say why.
set -euo pipefail

tasknet=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1

launch() {
    timeout 120 mpirun --oversubscribe --mca btl self,vader "$@"
}

same_everywhere() {
    "$tasknet" "$@" --json >"$work/alone"
    for ranks in 1 2 3; do
        launch -n "$ranks" "$tasknet" "$@" --json </dev/null >"$work/together"
        cmp "$work/alone" "$work/together"
    done
    echo "the same on 1, 2 and 3 ranks: tasknet $*"
}

same_everywhere simulate nets/random-13.xml --details
same_everywhere simulate nets/random-13.xml --engine native --precision 0.1% --variance-reduction
same_everywhere compare nets/sky-survey.json --speeds 1,2 --heuristics heft,ltf --replications 2500
same_everywhere compare nets/sky-survey.json --speeds 1,2 --heuristics heft,ltf --engine native
same_everywhere sweep nets/sky-survey.json --vary processors=2,4 --engine native --replications 5e4
same_everywhere sweep nets/kanban.PNPRO --vary N=1,2

echo '<tasknet version="1"><graph><task id="a" mean="1"/></graph></tasknet>' >"$work/0.xml"
sed 's/mean="1"/mean="100"/' "$work/0.xml" >"$work/1.xml"

# refused STATUS MESSAGE ARGUMENT_OF_MPIRUN...: one error, and no answer.
refused() {
    local status=0
    launch "${@:3}" >"$work/output" 2>"$work/errors" </dev/null || status=$?
    cat "$work/output" >>"$work/errors"
    if [ "$status" != "$1" ] || [ -s "$work/output" ] ||
        [ "$(grep -c '^tasknet:' "$work/errors")" != 1 ] || ! grep -qF -- "$2" "$work/errors"; then
        echo "expected status $1 and '$2', but got $status and:" && cat "$work/errors" && exit 1
    fi
    echo "refused: $2"
}

rank=(-n 1 "$tasknet" simulate)
refused 2 "no/such.csv: cannot write" -n 3 "$tasknet" simulate "$work/0.xml" --cdf "$work/no/such.csv"
refused 2 "ranks 0 and 1 differ in their model" "${rank[@]}" "$work/0.xml" : "${rank[@]}" "$work/1.xml"
refused 2 "ranks 0 and 1 differ in their --seed" \
    "${rank[@]}" "$work/0.xml" : "${rank[@]}" "$work/0.xml" --seed 2
refused 2 "rank 1: $work/2.xml: No such file" "${rank[@]}" "$work/0.xml" : "${rank[@]}" "$work/2.xml"
refused 2 "standard input is empty" -n 2 "$tasknet" simulate -

# Larger than one piece of the broadcast.
"$tasknet" generate layered --size 2000 >"$work/large.xml"
arguments=(simulate - --engine native --replications 2000 --json)
"$tasknet" "${arguments[@]}" <"$work/large.xml" >"$work/alone"
launch -n 3 "$tasknet" "${arguments[@]}" <"$work/large.xml" | cmp - "$work/alone"
echo "standard input reaches every rank"
# shellcheck disable=SC2016 # each rank's shell expands these
refused 2 "differ in their model" -n 2 sh -c '"$0" info - <"$1/$OMPI_COMM_WORLD_RANK.xml"' "$tasknet" "$work"

launch "${rank[@]}" "$work/0.xml" --alone --cdf "$work/0.csv" : \
    "${rank[@]}" "$work/1.xml" --alone --cdf "$work/1.csv" >/dev/null </dev/null
for model in 0 1; do
    "$tasknet" simulate "$work/$model.xml" --cdf "$work/alone" >/dev/null
    cmp "$work/alone" "$work/$model.csv"
done
echo "with --alone, each rank has its own answer"

# Wrappers of MPI_Init and fork, which end a process that calls the second after the first.
cat >"$work/guard.c" <<'END'
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <unistd.h>
int PMPI_Init(int *, char ***);
static int started;
int MPI_Init(int *argc, char ***argv)
{
    int status = PMPI_Init(argc, argv);
    started = dprintf(2, "MPI has started\n");
    return status;
}
pid_t fork(void)
{
    if (started)
        _exit(99);
    return ((pid_t(*)(void))dlsym(RTLD_NEXT, "fork"))();
}
END
cc -shared -fPIC "$work/guard.c" -o "$work/guard.so"
launch -n 2 -x "LD_PRELOAD=$work/guard.so" "$tasknet" simulate nets/random-13.xml --engine simgrid \
    >/dev/null 2>"$work/errors" </dev/null
[ "$(grep -c 'MPI has started' "$work/errors")" = 2 ]
echo "no process forks after MPI_Init"
