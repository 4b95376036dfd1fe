"""A throwaway cluster. Its directory, which only its owner can enter, also holds its socket."""

from __future__ import annotations

import os
import pwd
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from ..messages import MissingProgram
from ..programs import Installation
from .database import Database

SETTINGS = {"listen_addresses": "", "port": "5432", "fsync": "off", "jit": "off",
            "autovacuum": "off", "wal_level": "minimal", "max_wal_senders": "0",
            "work_mem": "64MB"}

# A socket's path may have 103 bytes on macOS, of which its name takes 14.
LONGEST_SOCKET_DIRECTORY = 85


def _run(command: list[str], environment: dict[str, str]) -> str | None:
    """Returns the output if it fails. PostgreSQL refuses to run as root."""
    nobody = pwd.getpwnam("nobody") if os.geteuid() == 0 else None
    done = subprocess.run(
        command, cwd="/", env={**environment, "LC_ALL": "C"}, stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8", errors="replace",
        user=nobody and nobody.pw_uid, group=nobody and nobody.pw_gid,
        extra_groups=[] if nobody else None)
    return done.stdout if done.returncode else None


def _temporary_directory(stack: ExitStack) -> Path:
    """Under root the server runs as another user, who must be able to reach it."""
    usual = Path(tempfile.gettempdir()).resolve()
    fits = (len(os.fsencode(usual)) + len("/maxcov.12345678/data") <= LONGEST_SOCKET_DIRECTORY
            and not set(str(usual)) & set(",'\"\\$`")
            and (os.geteuid() or all(path.stat().st_mode & 1 for path in (usual, *usual.parents))))
    directory = Path(stack.enter_context(
        tempfile.TemporaryDirectory(prefix="maxcov.", dir=usual if fits else "/tmp")))
    directory.chmod(0o755)
    return directory


@contextmanager
def throwaway_cluster(installation: Installation, postgis: bool) -> Iterator[Database]:
    """It listens on no TCP port, and libpq's environment has no effect on it."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PG")}
    with ExitStack() as stack:
        scratch = _temporary_directory(stack)
        installation.prepare_server(scratch, postgis)
        (data := scratch / "data").mkdir(mode=0o700)
        if os.geteuid() == 0:
            os.chown(data, pwd.getpwnam("nobody").pw_uid, -1)
        if failure := _run([installation.postgres("initdb"), "--pgdata", str(data), "--no-sync",
                            "--username", "postgres", "--no-locale", "--encoding", "UTF8",
                            "--auth-local", "trust", "--auth-host", "reject"], environment):
            cause = [line for line in failure.splitlines() if "error" in line or "FATAL" in line]
            raise MissingProgram(f"could not create a cluster in {data}: {' '.join(cause)}")
        with (data / "postgresql.conf").open("a") as file:
            for name, value in {**SETTINGS, "unix_socket_directories": f'"{data}"'}.items():
                file.write(f"{name} = '{value}'\n")

        control, log = [installation.postgres("pg_ctl"), "--pgdata", str(data)], data / "server.log"
        stack.callback(_run, [*control, "stop", "--mode", "immediate"], environment)
        if failure := _run([*control, "start", "--log", str(log), "--timeout", "300",
                            "-p", installation.postgres("postgres")], environment):
            lines = (log.read_text(errors="replace") if log.exists() else failure).splitlines()
            raise MissingProgram(f"the server did not start: {' '.join(lines[-3:])}")
        (files := scratch / "files").mkdir(mode=0o700)
        yield stack.enter_context(closing(Database(installation.psql(), {
            **environment, "PGHOST": str(data), "PGPORT": SETTINGS["port"], "PGUSER": "postgres",
            "PGDATABASE": "postgres"}, files)))
