#!/bin/sh
# Usage: packages.sh check|install GROUP...     (groups: build, mpi, test, records, compatibility, lint, deb, man, bench)
# "check" names the Debian packages that are missing; "install" installs them.
set -eu

# Each line: a package, and how to tell on any system that its contents are there.
needs() {
    case $1 in
    build) cat <<'END' ;;
gcc program cc
g++ program c++
pkg-config program pkg-config
libsimgrid-dev module simgrid
libxml2-dev module libxml-2.0
libjansson-dev module jansson
zlib1g-dev module zlib
libgraphviz-dev module libcgraph
libboost-dev header boost/version.hpp
END
    test) cat <<'END' ;;
libcunit1-dev module cunit
libpcg-cpp-dev header pcg_extras.hpp
END
    lint) cat <<'END' ;;
clang-format program clang-format
clang-tidy program clang-tidy
shellcheck program shellcheck
END
    mpi) cat <<'END' ;;
libopenmpi-dev module ompi-c
openmpi-bin program mpirun
END
    records) cat <<'END' ;;
ninja-build program ninja
snakemake program snakemake
jq program jq
END
    compatibility) echo jq program jq ;;
    deb) echo dpkg-dev program dpkg-shlibdeps ;;
    man) echo groff-base program groff ;;
    bench) echo time program /usr/bin/time ;;
    esac
}

present() {
    case $1 in
    program) command -v "$2" ;;
    module) pkg-config --exists "$2" ;;
    header) printf '#if !__has_include(<%s>)\n#error\n#endif\n' "$2" | c++ -E -x c++ - ;;
    esac >/dev/null 2>&1
}

action=$1
shift
missing=$(for group; do needs "$group"; done | while read -r package kind name; do
    present "$kind" "$name" || printf ' %s' "$package"
done)
[ -n "$missing" ] || exit 0

sudo=
[ "$(id -u)" -eq 0 ] || sudo="sudo "
if [ "$action" = check ] || ! present program apt-get; then
    echo "tasknet needs these packages (Debian's names):$missing" >&2
    echo "Install them with: ${sudo}apt-get install$missing" >&2
    exit 1
fi
echo "Installing the packages that are missing:$missing"
$sudo apt-get update -qq
# shellcheck disable=SC2086 # a list of words
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
