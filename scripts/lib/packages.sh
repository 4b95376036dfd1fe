# shellcheck shell=bash disable=SC2034
# Installs the Debian packages that a script needs. Sourced by common.sh.

is_debian() {
    command -v dpkg-query >/dev/null && command -v apt-get >/dev/null
}

# On Debian, only the system's interpreter sees the python3-* packages.
if is_debian; then
    python=${PYTHON:-/usr/bin/python3}
else
    python=${PYTHON:-python3}
fi

as_root() {
    if ((EUID == 0)); then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        die "this needs root or sudo: $*"
    fi
}

# require_packages PACKAGE...: one caller at a time, since groups of tests run side by side.
# shellcheck disable=SC2154
require_packages() {
    if ! is_debian; then
        say "Not a Debian system; assuming that the equivalents are installed: $*"
        return
    fi
    (flock 9 && install_missing "$@" 9>&-) 9>"$scratch/packages.lock" || exit 1
}

install_missing() {
    local package missing=()
    for package; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
            missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0

    say "Installing missing packages: ${missing[*]}"
    local apt=(as_root env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=120)
    quietly "${apt[@]}" update || say "Could not update the package lists; trying the old ones."
    quietly "${apt[@]}" install -y --no-install-recommends "${missing[@]}" </dev/null ||
        die "could not install: ${missing[*]}"
}

newest_postgres_version() {
    local server
    for server in /usr/lib/postgresql/*/bin/postgres; do
        [[ ! -x $server ]] || basename "${server%/bin/postgres}"
    done | sort -n | tail -n 1
}

# require_postgres [MODULE...]
# Provides a compiler, a server and its headers, and each postgresql-VERSION-MODULE package, such
# as postgis-3 or cron. The server is that of $PG_CONFIG, or else the newest one installed.
# Exports PG_CONFIG, sets $postgres_version, and puts the server's programs first on PATH.
require_postgres() {
    local module packages=(gcc make libc6-dev procps python3)
    if [[ -z ${PG_CONFIG:-} ]] && ! is_debian; then
        PG_CONFIG=pg_config
    fi
    if [[ -n ${PG_CONFIG:-} ]]; then
        PG_CONFIG=$(command -v "$PG_CONFIG") || die "set PG_CONFIG to the path of pg_config"
        postgres_version=$("$PG_CONFIG" --version | sed -E 's/^[^0-9]*([0-9]+).*/\1/')
    else
        [[ -n $(newest_postgres_version) ]] || require_packages postgresql
        postgres_version=$(newest_postgres_version)
        PG_CONFIG=/usr/lib/postgresql/$postgres_version/bin/pg_config
    fi

    # Debian's modules are of no use to a server that was built by hand.
    if [[ ! -x $PG_CONFIG || $("$PG_CONFIG" --bindir) == /usr/lib/postgresql/* ]]; then
        packages+=("postgresql-$postgres_version" "postgresql-server-dev-$postgres_version")
        for module; do
            packages+=("postgresql-$postgres_version-$module")
            [[ $module != postgis-* ]] || packages+=("postgresql-$postgres_version-$module-scripts")
        done
    fi
    require_packages "${packages[@]}"
    PATH=$("$PG_CONFIG" --bindir):$PATH
    export PG_CONFIG
}
