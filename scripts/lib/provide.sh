#!/usr/bin/env bash
# Provides what the command needs when scripts/demo runs it from the sources.
#
#   provide.sh interpreter               prints the Python to use
#   provide.sh converter                 installs GDAL
#   provide.sh client                    prints the directory of psql
#   provide.sh server STAGE [MODULE...]  builds maxcov into STAGE; prints the programs' directories
set -euo pipefail
# shellcheck source=scripts/lib/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

case $1 in
interpreter)
    require_packages python3
    echo "$python"
    ;;
converter)
    require_packages gdal-bin
    ;;
client)
    require_postgres
    "$PG_CONFIG" --bindir
    ;;
server)
    require_postgres "${@:3}"
    use_build_cache
    stage_extension "$2"
    echo "$stage$("$PG_CONFIG" --bindir)"
    "$PG_CONFIG" --bindir
    ;;
esac
