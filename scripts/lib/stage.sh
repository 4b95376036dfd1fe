# shellcheck shell=bash disable=SC2154
# Builds the extension outside the source tree and installs it without touching the system.
# Sourced by common.sh.
#
# A stage is a DESTDIR that also holds a copy of the postgres program and links to the server's
# other files. PostgreSQL finds its libraries and extensions relative to its own program, so that
# copy sees the staged extension, and no maxcov that is installed system-wide.

# Runs make on every core, or on $JOBS of them.
parallel_make() {
    make --silent -j "${JOBS:-$(nproc)}" "$@"
}

# copy_sources DIRECTORY: the source tree, less git's files and anything compiled.
copy_sources() {
    mkdir -p "$1"
    tar -C "$root" --exclude=.git --exclude='*.o' --exclude='*.so' --exclude='*.bc' \
        --exclude=.deps -cf - . | tar -C "$1" --no-same-owner --no-same-permissions -xf -
}

# prepare_stage DIRECTORY: links the server into it, and makes it $stage, the one that
# start_cluster runs. Install the extension into it afterwards.
prepare_stage() {
    stage=$1
    local option directory
    rm -rf "$stage"
    for option in --pkglibdir --sharedir; do
        directory=$("$PG_CONFIG" "$option")
        mkdir -p "$stage$directory"
        cp -Rs "$directory/." "$stage$directory"
    done
    find "$stage" -name 'maxcov*' -prune -exec rm -rf {} +
    directory=$("$PG_CONFIG" --bindir)
    mkdir -p "$stage$directory"
    cp "$directory/postgres" "$stage$directory"
}

# install_into_stage SOURCE_DIRECTORY
install_into_stage() {
    local arguments=(-C "$1" PG_CONFIG="$PG_CONFIG")
    quietly parallel_make "${arguments[@]}" &&
        quietly make "${arguments[@]}" install DESTDIR="$stage"
}

# Makes stage_extension keep what it compiles, in $MAXCOV_CACHE or the user's cache directory, and use
# it again while the sources, the server and the flags stay the same.
use_build_cache() {
    local key cache=${MAXCOV_CACHE:-${XDG_CACHE_HOME:-${HOME:-/nonexistent}/.cache}/maxcov}
    key=$(cd "$root" && {
        find Makefile maxcov* src postgis -type f ! -name '*.[od]' ! -name '*.so' -print0 |
            sort -z | xargs -0 cksum
        "$PG_CONFIG"
        echo "${MAKEFLAGS:-} ${COPT:-}"
    } | sha256sum)
    mkdir -p "$cache" 2>/dev/null && [[ -O $cache ]] || return 0
    cached=$cache/${key:0:32}
    [[ ! -d $cached || -d $scratch/build ]] || cp -Rp "$cached" "$scratch/build"
}

# Only the latest build is kept. It appears whole or not at all.
keep_build() {
    [[ -n ${cached:-} && ! -d $cached ]] || return 0
    find "${cached%/*}" -mindepth 1 -maxdepth 1 -regex '.*/[0-9a-f]+' -exec rm -rf {} +
    { cp -Rp "$build" "$cached.$$" && mv -T "$cached.$$" "$cached"; } || rm -rf "$cached.$$"
}

# Builds in $build and installs into $stage.
stage_extension() {
    build=$scratch/build
    if [[ ! -d $build ]]; then
        say "Building maxcov for PostgreSQL $postgres_version"
        copy_sources "$build"
    fi
    prepare_stage "$scratch/stage"
    install_into_stage "$build" || die "the build failed"
    keep_build
}
