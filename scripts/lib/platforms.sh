# shellcheck shell=bash disable=SC2034,SC2154
# The platforms part of scripts/soak: other versions of PostgreSQL, and other processors.
# The functions that run through `step`, where `set -e` has no effect, chain with &&.

oldest_postgres=14
newest_postgres=18
every_platform="$(seq -s ' ' "$newest_postgres" -1 "$oldest_postgres") upgrade aarch64 i386"
conda_servers=${SERVERS:-$scratch/conda}

# The flags of the server's build, less those that this machine's compiler does not know.
usable_flags() {
    local flag
    for flag in $("$PG_CONFIG" --cflags); do
        [[ $flag == -W* ]] && ! gcc -Werror "$flag" -E -x c /dev/null &>/dev/null && continue
        printf '%s ' "$flag"
    done
}

# The engine includes no header of PostgreSQL's, so only the rest is compiled for each version.
# conda-forge's servers were configured with an old C library, and their headers ask for xlocale.h.
build_for_server() {
    mkdir -p "$scratch/include"
    echo '#include <locale.h>' >"$scratch/include/xlocale.h"
    [[ -d $build ]] || copy_sources "$build"
    find "$build" -name '*.o' \( ! -path "$build/src/*" -o -path "$build/src/pg/*" \) -delete
    rm -f "$build/maxcov.so"
    install_into_stage "$build" STRICT=1 CC=gcc \
        CFLAGS="$(usable_flags) -idirafter $scratch/include"
}

# use_conda_server VERSION: makes conda-forge's PostgreSQL and PostGIS the server, with maxcov
# installed. It serves only these tests, and so needs no stage.
use_conda_server() {
    local prefix=$conda_servers/$1
    export PG_CONFIG=$prefix/bin/pg_config
    PATH=$prefix/bin:$own_path
    stage='' build=$scratch/build-conda
    [[ ! -f $scratch/installed-$1 ]] || return 0
    [[ -x $PG_CONFIG ]] ||
        quietly micromamba create --yes --prefix "$prefix" --override-channels \
            --channel conda-forge "postgresql=$1" postgis || return
    build_for_server && touch "$scratch/installed-$1"
}

start_conda_cluster() {
    use_conda_server "$1" &&
        (start_cluster "conda-$1" jit=off) &&
        use_cluster "conda-$1" &&
        psql --no-psqlrc --no-align --tuples-only --command "
            SELECT '= PostgreSQL ' || current_setting('server_version') || ', PostGIS ' ||
                   default_version
            FROM pg_available_extensions WHERE name = 'postgis'"
}

check_server() {
    step "platforms/$1/install" start_conda_cluster "$1"
    [[ -f $scratch/clusters/conda-$1/postmaster.pid ]] || return 0
    step "platforms/$1/regress" installcheck installcheck
    step "platforms/$1/postgis" installcheck installcheck-postgis
    stop_cluster "conda-$1"
}

print_views() {
    psql --no-psqlrc --no-align --set ON_ERROR_STOP=1 <<'SQL'
SELECT 'TABLE ' || viewname FROM pg_views WHERE viewname ~ '^view_\d+$' ORDER BY 1 \gexec
SQL
}

# Stored values, and views over every function, must give the same rows after pg_upgrade.
check_pg_upgrade() (
    old=$scratch/clusters/old new=$scratch/clusters/new
    use_conda_server "$oldest_postgres" &&
        start_cluster old jit=off &&
        "$python" "$root/test/release/views.py" &&
        print_views >"$scratch/before" &&
        as_server_user pg_ctl stop --pgdata "$old" &&
        # From version 18 a new cluster has checksums, and pg_upgrade wants the two alike.
        as_server_user pg_checksums --enable --no-sync --pgdata "$old" &&
        use_conda_server "$newest_postgres" &&
        create_cluster new jit=off &&
        as_server_user env --chdir "$new" pg_upgrade --no-sync --username postgres \
            --old-bindir "$conda_servers/$oldest_postgres/bin" --old-datadir "$old" \
            --new-datadir "$new" &&
        start_server new &&
        print_views >"$scratch/after" &&
        cmp "$scratch/before" "$scratch/after" &&
        views=$(grep -c '^([0-9]* rows\?)$' "$scratch/after") &&
        echo "= from $oldest_postgres to $newest_postgres, $views views give the same rows"
)

# build_engine NAME MAKE_ARGUMENT...: without sanitizers, into $scratch/engine-NAME.
build_engine() {
    parallel_make -C "$root" -f test/Makefile OUT="$scratch/engine-$1" SANITIZE= "${@:2}"
}

# check_answers NAME EMULATOR
# Copying is counted as work by the byte, so with 32-bit pointers the count is a little lower.
check_answers() {
    local own=$scratch/own-answers kept=''
    [[ $1 != i386 ]] || kept='s/ work [0-9]*$//'
    if [[ ! -s $own ]]; then
        build_engine own CC=gcc platforms && "$scratch/engine-own/platforms/answers" >"$own" ||
            return
    fi
    "$2" "$scratch/engine-$1/platforms/answers" | sed "$kept" | diff <(sed "$kept" "$own") - &&
        echo "= $(wc -l <"$own") answers, each the same as on $(uname -m) to the last bit"
}

# check_processor NAME COMPILER: builds as the extension is built, and runs under qemu-user.
check_processor() {
    local program out=$scratch/engine-$1
    step "platforms/$1/build" build_engine "$1" CC="$2" LDFLAGS=-static \
        OPTIMISE='-O3 -fno-math-errno -fno-trapping-math' engine platforms
    for program in "$out"/engine/*/*; do
        parallel_step "platforms/$1/${program#"$out"/engine/}" "qemu-$1" "$program"
    done
    wait
    step "platforms/$1/answers" check_answers "$1" "qemu-$1"
}

x87_is_refused() {
    local output
    ! output=$(build_engine x87 CC=i686-linux-gnu-gcc OPTIMISE=-fsyntax-only engine 2>&1) &&
        grep 'error: .*-msse2 -mfpmath=sse' <<<"$output"
}

group_platforms() {
    local platform chosen=${PLATFORMS:-$every_platform} own_path=$PATH
    for platform in $chosen; do
        [[ " $every_platform " == *" $platform "* ]] ||
            die "there is no platform \"$platform\"; PLATFORMS may have: $every_platform"
        [[ $platform == aarch64 || $platform == i386 ]] || command -v micromamba >/dev/null ||
            die "the other versions of PostgreSQL come from conda-forge. Install micromamba, the" \
                "package manager of the mamba project, and put it on PATH. Without it," \
                "PLATFORMS='aarch64 i386' still runs."
    done
    require_packages gcc make libc6-dev python3 python3-psycopg2
    for platform in $chosen; do
        case $platform in
            upgrade)
                step platforms/upgrade check_pg_upgrade
                ;;
            aarch64)
                require_packages qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross
                check_processor aarch64 aarch64-linux-gnu-gcc
                ;;
            i386)
                require_packages qemu-user gcc-i686-linux-gnu libc6-dev-i386-cross
                step platforms/i386/refusal x87_is_refused
                check_processor i386 'i686-linux-gnu-gcc -msse2 -mfpmath=sse'
                ;;
            *)
                check_server "$platform"
                ;;
        esac
    done
}
