# shellcheck shell=bash disable=SC2154
# The package group of scripts/test: each way of distributing maxcov must give a working install.
# The functions run through `step`, where `set -e` has no effect, and so chain with &&.

repository=$scratch/repository

# Commits the source tree to a new repository, so that uncommitted work is tested too.
commit_sources() {
    copy_sources "$repository"
    git -C "$repository" init --quiet
    git -C "$repository" add --all
    git -C "$repository" -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false \
        commit --quiet --no-verify --message "The source tree"
}

# check_install NAME: runs a first query of each extension on a new cluster of $stage.
check_install() {
    start_cluster "$1" &&
        psql --no-psqlrc --set ON_ERROR_STOP=1 --file "$root/debian/tests/first_query.sql"
}

# check_command PROGRAM SOURCES: the installed command must work once its sources are gone.
check_command() (
    rm -rf "$2" && cd "$stage" &&
        [[ $("$1" --version) == "maxcov $(declared_version)" ]] &&
        printf 'x,y,weight\n0,0,3\n1,0,4\n9,9,5\n' >points.csv &&
        PATH=/usr/bin:/bin "$1" points.csv -m 1 --box 2 | grep 'Covered: 7 of 12'
)

declared_version() {
    "$python" -c 'import json, sys; print(json.load(sys.stdin)["version"])' <"$root/META.json"
}

# Each extension that META.json offers must be in the archive, at the archive's version.
check_metadata() {
    "$python" - "$1" <<'PYTHON'
import json, os, sys
os.chdir(sys.argv[1])
meta = json.load(open("META.json"))
assert {"name", "version", "abstract", "maintainer", "license", "meta-spec"} <= set(meta)
assert set(meta["provides"]) == {"maxcov", "maxcov_postgis"}
for extension in meta["provides"].values():
    assert extension["version"] == meta["version"], extension
    assert os.path.isfile(extension["file"]) and os.path.isfile(extension["docfile"]), extension
PYTHON
}

install_from_archive() (
    name=maxcov-$(declared_version)
    make -C "$repository" PG_CONFIG="$PG_CONFIG" dist &&
        tar -C "$scratch" -xf "$repository/$name.tar.gz" &&
        unzip -q "$repository/$name.zip" -d "$scratch/zip" &&
        diff -r "$scratch/$name" "$scratch/zip/$name" &&
        check_metadata "$scratch/$name" &&
        prepare_stage "$scratch/stage-archive" &&
        install_into_stage "$scratch/$name" &&
        check_install archive
)

install_from_clone() (
    git clone --quiet "file://$repository" "$scratch/clone" &&
        prepare_stage "$scratch/stage-clone" &&
        install_into_stage "$scratch/clone" &&
        check_install clone &&
        ! git -C "$scratch/clone" status --porcelain | grep . &&
        check_command "$(find "$stage" -path '*/bin/maxcov' | sort | tail -n 1)" "$scratch/clone" &&
        find "$stage" -name maxcov.1 -type f | grep .
)

# Builds in another directory, as packagers do. Nothing may appear among the sources.
install_out_of_tree() (
    sources=$scratch/out-of-tree/sources objects=$scratch/out-of-tree/objects
    git clone --quiet "file://$repository" "$sources" &&
        mkdir "$objects" &&
        prepare_stage "$scratch/stage-out-of-tree" &&
        install_into_stage "$objects" -f "$sources/Makefile" &&
        check_install out-of-tree &&
        ! git -C "$sources" status --porcelain --ignored | grep .
)

# The package's own tests are left out, because as root they add a cluster to the system's list.
install_from_debian_package() (
    export PG_SUPPORTED_VERSIONS=$postgres_version DEB_BUILD_OPTIONS="nocheck noopt"
    package=postgresql-$postgres_version-maxcov_$(declared_version)
    copy_sources "$scratch/debian/maxcov" &&
        cd "$scratch/debian/maxcov" &&
        pg_buildext updatecontrol &&
        dpkg-buildpackage --build=binary --no-sign --no-check-builddeps --jobs="$jobs" &&
        prepare_stage "$scratch/stage-debian" &&
        dpkg-deb --extract "../$package"-*.deb "$stage" &&
        dpkg-deb --info "../$package"-*.deb postinst | grep -e '--install /usr/bin/maxcov' &&
        check_install debian &&
        check_command "$stage$("$PG_CONFIG" --bindir)/maxcov" "$scratch/debian"
)
