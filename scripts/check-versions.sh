#!/bin/sh
# Says when a library whose inner workings tasknet relies on has a version that has not been tried.
set -eu

# note NAME MODULE SUITES TRIED...
note() {
    name=$1 version=$(pkg-config --modversion "$2") suites=$3
    shift 3
    for tried; do
        case $version in "$tried" | "$tried".*) return ;; esac
    done
    echo "tasknet has not been tried with $name $version, only with $*." \
        "Run: make test ONLY='$suites'" >&2
}

if ! pkg-config --atleast-version=3.32 simgrid; then
    echo "tasknet needs SimGrid 3.32 or later, not $(pkg-config --modversion simgrid)." >&2
    exit 1
fi
note SimGrid simgrid "simgrid platform" 3.32 4.0 4.1
note Graphviz libcgraph dot 2.42 2.43 14.1 # Debian's 2.42 calls itself 2.43
