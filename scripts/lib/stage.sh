# shellcheck shell=bash disable=SC2154
# Builds the extension outside the source tree and installs it without touching the system.
# Sourced by common.sh.
#
# A stage is a DESTDIR that also holds a copy of the postgres program and links to the server's
# other files. PostgreSQL finds its libraries and extensions relative to its own program, so that
# copy sees the staged extension, and no maxcov that is installed system-wide.

jobs=${JOBS:-$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)}

parallel_make() {
    make --silent -j "$jobs" "$@"
}

# copy_sources DIRECTORY: the source tree, less git's files and anything compiled.
copy_sources() {
    mkdir -p "$1"
    tar -C "$root" --exclude=.git --exclude='*.o' --exclude='*.so' --exclude='*.dylib' \
        --exclude='*.bc' --exclude=.deps -cf - . |
        tar -C "$1" --no-same-owner --no-same-permissions -xf -
}

# link_tree FROM TO: makes the same directories, with a link to each file but maxcov's. No directory
# is a link, so what is installed into TO stays there.
link_tree() {
    local entry files=()
    mkdir -p "$2"
    for entry in "$1"/*; do
        [[ -e $entry && ${entry##*/} != maxcov* ]] || continue
        # The JIT's bitcode is hundreds of directories, and the JIT works without it.
        [[ ${entry##*/} != bitcode ]] || continue
        if [[ -d $entry ]]; then
            link_tree "$entry" "$2/${entry##*/}"
        else
            files+=("$entry")
        fi
    done
    ((${#files[@]} == 0)) || ln -sf "${files[@]}" "$2"
}

# prepare_stage DIRECTORY: links the server into it, and makes it $stage, the one that
# start_cluster runs. Install the extension into it afterwards.
prepare_stage() {
    stage=$1
    local option directory
    rm -rf "$stage"
    for option in --pkglibdir --sharedir; do
        directory=$("$PG_CONFIG" "$option")
        link_tree "$directory" "$stage$directory"
    done
    directory=$("$PG_CONFIG" --bindir)
    mkdir -p "$stage$directory"
    cp "$directory/postgres" "$stage$directory"
}

# install_into_stage BUILD_DIRECTORY [MAKE_ARGUMENT...]
install_into_stage() {
    local arguments=(-C "$@" PG_CONFIG="$PG_CONFIG")
    quietly parallel_make "${arguments[@]}" &&
        quietly make "${arguments[@]}" install DESTDIR="$stage"
}

# Makes stage_extension keep what it compiles, in $MAXCOV_CACHE or the user's cache directory, and use
# it again while the sources, the server and the flags stay the same.
use_build_cache() {
    local key cache=${MAXCOV_CACHE:-${XDG_CACHE_HOME:-${HOME:-/nonexistent}/.cache}/maxcov}
    key=$(cd "$root" && {
        find Makefile maxcov* api src postgis -type f ! -name '*.[od]' ! -name '*.so' \
            -exec cksum {} + | sort
        "$PG_CONFIG"
        echo "${MAKEFLAGS:-} ${COPT:-}"
    } | cksum)
    mkdir -p "$cache" 2>/dev/null && [[ -O $cache ]] || return 0
    cached=$cache/${key// /}
    [[ ! -d $cached || -d $scratch/build ]] || cp -Rp "$cached" "$scratch/build"
}

# Only the latest build is kept. It appears whole or not at all.
keep_build() {
    [[ -n ${cached:-} && ! -d $cached ]] || return 0
    local older cache=${cached%/*} key=${cached##*/} draft=$cached.$$
    for older in "$cache"/*; do
        [[ ${older##*/} == *[!0-9a-f]* ]] || rm -rf "$older"
    done
    # Moved into the cache under its own name, it cannot land inside one that another run has kept.
    { mkdir "$draft" && cp -Rp "$build" "$draft/$key" && mv "$draft/$key" "$cache"; } || true
    rm -rf "$draft"
}

# stage_extension [DIRECTORY]: builds in $build, and installs into that directory as $stage.
stage_extension() {
    build=$scratch/build
    if [[ ! -d $build ]]; then
        say "Building maxcov for PostgreSQL $postgres_version"
        copy_sources "$build"
    fi
    prepare_stage "${1:-$scratch/stage}"
    install_into_stage "$build" || die "the build failed"
    keep_build
}
