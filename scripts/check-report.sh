#!/bin/bash
# Usage: check-report.sh [TASKNET]
# Loads a page of each command in headless Chromium (CHROMIUM, or the one on PATH). Fails if a name
# ran as a script, or a part is missing. Run it from the root of the repository.
set -euo pipefail

tasknet=${1:-build/tasknet}
browser=${CHROMIUM:-$(command -v chromium || command -v chromium-browser || true)}
if [ -z "$browser" ]; then
    echo "check-report: skipped, because there is no chromium"
    exit 0
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync "--user-data-dir=$work/profile")
if [ "$(id -u)" = 0 ]; then
    flags+=(--no-sandbox) # Chromium does not start as root without it
fi

fail() {
    echo "check-report: $1" >&2
    exit 1
}

# The mark is computed, so that it is in the document only if the script has run.
plant='<script>document.documentElement.id=6*7</script>'
mark='id="42"'

# load FILE: leaves the document, as the browser has built it, in $work/dom.
load() {
    timeout 120 "$browser" "${flags[@]}" --dump-dom "file://$1" >"$work/dom" 2>"$work/log" ||
        fail "the browser failed on $1: $(tail -n 3 "$work/log")"
}

echo "<!DOCTYPE html><p>$plant</p>" >"$work/control.html"
load "$work/control.html"
grep -qF "$mark" "$work/dom" || fail "the browser runs no script, so this check would show nothing"

name=${plant//</\&lt;}
cat >"$work/model.xml" <<END
<tasknet version="1" name="&lt;/title>$name">
  <machine><processor id="$name"/><processor id="&quot;>$name"/></machine>
  <graph>
    <task id="$name" mean="1"/>
    <task id="&lt;/svg>$name" mean="2"/>
    <task id="]]>=1+1" mean="1"/>
    <edge from="$name" to="]]>=1+1"/>
  </graph>
</tasknet>
END

# check PARTS COMMAND [OPTION...]
check() {
    "$tasknet" "$2" "$work/model.xml" "${@:3}" --report "$work/page.html" >/dev/null
    load "$work/page.html"
    if grep -qF -e "$mark" -e '<script' <(sed 's/aria-label="[^"]*"//g' "$work/dom"); then
        fail "$2: a name became a script"
    fi
    for part in answer tables repeat $1; do
        grep -qF "id=\"$part\"" "$work/dom" || fail "$2: the page has no $part"
    done
    grep -qF '&lt;script&gt;' "$work/dom" || fail "$2: the names are not shown"
    grep -qF '<svg' "$work/dom" || fail "$2: the page has no picture"
    echo "check-report: $2 passed"
}

quick=(--engine native --replications 200)
check "graph net" info
check "plot graph net" simulate "${quick[@]}" --measure "<script>=P{1}"
check "plot graph net" schedule
check "plot graph net" compare "${quick[@]}"
check "plot graph net" solve
check "plot graph net" validate "${quick[@]}"
check "plot graph net" optimize "${quick[@]}"
printf 'task,start,finish,predecessors\n%s,0,1,\n' "$plant" >"$work/<script>.csv"
check plot predict --history "$work/<script>.csv"
check plot sweep "${quick[@]}" --vary heuristic=heft,olb
