# shellcheck shell=bash disable=SC2154
# Throwaway clusters under $scratch/clusters. Sourced by common.sh.
#
# A cluster's data directory, which only its owner can enter, also holds its socket and its
# server.log. It listens on no TCP port unless asked to, and then wants a password.

# PostgreSQL refuses to run as root.
as_server_user() {
    if ((EUID == 0)); then
        (cd / && "$python" -I -c 'import os, pwd, sys
user = pwd.getpwnam("nobody")
os.setgroups([])
os.setgid(user.pw_gid)
os.setuid(user.pw_uid)
os.execvp(sys.argv[1], sys.argv[1:])' "$@")
    else
        "$@"
    fi
}

# Points libpq at a cluster, and away from whatever the caller's environment named.
use_cluster() {
    local variable
    for variable in "${!PG@}"; do
        [[ $variable == PG_CONFIG ]] || unset "$variable"
    done
    export PGHOST=$scratch/clusters/$1 PGUSER=postgres PGDATABASE=postgres
    PGPORT=$(sed -n 's/^port = //p' "$PGHOST/postgresql.conf" | tail -n 1 | tr -d "'")
    export PGPORT
}

# create_cluster NAME [SETTING=VALUE...]
create_cluster() {
    local data=$scratch/clusters/$1 setting
    shift
    mkdir -p "$data"
    ((EUID != 0)) || chown nobody "$data"
    quietly as_server_user initdb --pgdata "$data" --username postgres --no-sync --no-locale \
        --encoding UTF8 --auth-local trust --auth-host scram-sha-256 ||
        die "could not create a cluster in $data"
    for setting in port=5432 listen_addresses= "unix_socket_directories=$data" fsync=off "$@"; do
        printf "%s = '%s'\n" "${setting%%=*}" "${setting#*=}"
    done >>"$data/postgresql.conf"
}

# start_server NAME: starts a cluster on the server in $stage, and calls use_cluster.
# $server_program, if set, is run in place of postgres. On macOS the server needs a locale named.
start_server() {
    local data=$scratch/clusters/$1
    use_cluster "$1"
    quietly as_server_user env LC_ALL=C pg_ctl start --pgdata "$data" --log "$data/server.log" \
        --timeout 300 -p "${server_program:-$stage$("$PG_CONFIG" --bindir)/postgres}" ||
        die "the server did not start: $(tail "$data/server.log")"
}

# start_cluster NAME [SETTING=VALUE...]
start_cluster() {
    create_cluster "$@"
    start_server "$1"
}

# stop_cluster NAME: stops it if it runs, and removes it.
stop_cluster() {
    local data=$scratch/clusters/$1
    if [[ -f $data/postmaster.pid ]]; then
        quietly as_server_user pg_ctl stop --pgdata "$data" --mode immediate || true
    fi
    rm -rf "$data"
}

stop_all_clusters() {
    local data
    for data in "$scratch"/clusters/*; do
        stop_cluster "${data##*/}"
    done
}
