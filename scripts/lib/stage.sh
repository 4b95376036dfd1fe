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

# Builds in $build and installs into $stage.
stage_extension() {
    build=$scratch/build
    if [[ ! -d $build ]]; then
        say "Building maxcov for PostgreSQL $postgres_version"
        copy_sources "$build"
    fi
    prepare_stage "$scratch/stage"
    install_into_stage "$build" || die "the build failed"
}
