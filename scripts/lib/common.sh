# shellcheck shell=bash
# What every script starts with. Source it from bash, after `set -euo pipefail`:
#
#     source "$(dirname "${BASH_SOURCE[0]}")/lib/common.sh"
#     require_postgres postgis-3    # packages.sh: installs what is missing
#     stage_extension               # stage.sh: builds and installs under $scratch
#     start_cluster demo            # cluster.sh: psql and libpq now reach it
#
# $root is the source tree, which is only read. $scratch is a new directory that is removed, with
# every cluster in it, however the script ends. The EXIT trap belongs to this file.
#
# scripts/demo and scripts/bench are meant for macOS too. So they, this file and the three that it
# sources keep to bash 3.2, and to the programs and options in test/scripts/toolbox.py.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
export PYTHONDONTWRITEBYTECODE=1

# Progress goes to standard error, so that a script's results can be piped.
say() {
    printf '%s\n' "$*" >&2
}

die() {
    say "${0##*/}: $*"
    exit 1
}

# Runs a command, and shows its output only if it fails.
quietly() {
    local output status=0
    output=$("$@" 2>&1) || status=$?
    ((status == 0)) || say "$output"
    return "$status"
}

# shellcheck source=scripts/lib/packages.sh
source "$root/scripts/lib/packages.sh"
# shellcheck source=scripts/lib/stage.sh
source "$root/scripts/lib/stage.sh"
# shellcheck source=scripts/lib/cluster.sh
source "$root/scripts/lib/cluster.sh"

# Ends what a process started and left running. Bash's background jobs do not hear Ctrl-C.
end_descendants() {
    local child
    for child in $(pgrep -P "$1"); do
        kill -STOP "$child" || continue
        end_descendants "$child"
        kill -TERM "$child" || true
        kill -CONT "$child" || true
    done
}

remove_scratch() {
    trap '' INT TERM HUP PIPE
    end_descendants $$ 2>/dev/null
    stop_all_clusters
    rm -rf "$scratch"
}

# Under root the server runs as another user, who must be able to read what is staged.
umask 022
scratch=$(mktemp -d "${TMPDIR:-/tmp}/maxcov.XXXXXX")
trap remove_scratch EXIT
chmod 755 "$scratch"
