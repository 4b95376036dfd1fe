"""Runs SQL through psql. The user's text only ever goes in as COPY data."""

from __future__ import annotations

import json
import re
import secrets
import shutil
import signal
import struct
import subprocess
import sys
from array import array
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import repeat
from pathlib import Path
from typing import IO, Any

from ..messages import Refusal, say

# The command's own tables are here, so that the shell leaves their names free.
SCHEMA = "answer"

COPY_ESCAPES = str.maketrans({"\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r"})
BINARY_START, BINARY_END = b"PGCOPY\n\xff\r\n\0" + bytes(8), b"\xff\xff"


def write_binary(file: IO[bytes], columns: Sequence[array[Any]]) -> None:
    """Writes columns of integers and doubles as COPY's binary format has them."""
    layout = struct.Struct(">h" + "".join(f"i{column.typecode}" for column in columns))
    fields = [part for column in columns for part in (repeat(column.itemsize), column)]
    file.write(BINARY_START)
    file.writelines(map(layout.pack, repeat(len(columns)), *fields))
    file.write(BINARY_END)


class Database:
    """One session of psql. Scripts, rows and results pass through files in `directory`."""

    def __init__(self, psql: str, environment: dict[str, str], directory: Path) -> None:
        self.psql, self.environment, self.directory = psql, environment, directory
        self.process: subprocess.Popen[str] | None = None
        self.done = secrets.token_hex()  # what psql writes to standard error after each script

    def close(self) -> None:
        if self.process:
            with suppress(BrokenPipeError), self.process:
                self.process.terminate()
        self.process = None

    def _execute(self, sql: str, aligned: bool = False) -> Path:
        """Returns the file of results. Notices are passed on, and an error becomes one line."""
        self.process = self.process or subprocess.Popen(
            [self.psql, "--no-psqlrc", "--quiet", "--set=ON_ERROR_STOP=1",
             "--set=SHOW_CONTEXT=never", "--pset=footer=off"], cwd=self.directory,
            stdin=subprocess.PIPE, stderr=subprocess.PIPE, encoding="utf-8", errors="replace",
            start_new_session=True, env={**self.environment, "PGCLIENTENCODING": "UTF8",
                                         "PGOPTIONS": f"-c search_path={SCHEMA},public"})
        assert self.process.stdin and self.process.stderr
        (self.directory / "script").write_text(sql, encoding="utf-8")
        with suppress(BrokenPipeError):
            print(f"\\pset format {'aligned' if aligned else 'unaligned'}",
                  f"\\pset tuples_only {not aligned}", "\\out result", "\\include script",
                  "\\out", f"\\warn {self.done}", sep="\n", file=self.process.stdin, flush=True)
        error: list[str] = []
        for line in self.process.stderr:
            line = re.sub(r"^psql:script:\d+: ", "", line.rstrip())
            if line == self.done:
                return self.directory / "result"
            if error or re.match("ERROR:|FATAL:|psql:|error:|server closed", line):
                error.append(line.strip())
            else:
                say(re.sub(r"^NOTICE: ", "Note:", line))
        self.close()
        parts = [re.sub(r"^[A-Z]+: +", "", line).rstrip(".") for line in error
                 if not re.match(r"LINE \d+:|\^$", line)]
        raise Refusal(". ".join(parts) or "psql ended without saying why")

    def run(self, sql: str) -> None:
        self._execute(sql)

    def show(self, sql: str) -> None:
        print(self._execute(sql, aligned=True).read_bytes().decode(), end="", flush=True)

    def rows(self, query: str) -> list[dict[str, Any]]:
        rows: list[dict[str, Any]] = json.loads(self._execute(
            f"SELECT coalesce(json_agg(result), '[]') FROM ({query}) AS result;").read_bytes())
        return rows

    def value(self, query: str) -> Any:
        return self.rows(f"SELECT ({query}) AS value")[0]["value"]

    def save(self, sql: str, path: Path) -> None:
        shutil.move(self._execute(sql), path)

    def copy(self, table: str, rows: Iterable[Iterable[object]]) -> None:
        with open(self.directory / "rows", "w", encoding="utf-8", errors="replace",
                  newline="") as file:
            file.writelines("\t".join(["\\N" if cell is None else cell.translate(COPY_ESCAPES)
                                       if isinstance(cell, str) else str(cell) for cell in row])
                            + "\n" for row in rows)
        self._execute(f"\\copy {table} FROM 'rows'\n")

    def copy_numbers(self, table: str, columns: Sequence[array[Any]]) -> None:
        with open(self.directory / "rows", "wb") as file:
            write_binary(file, columns)
        self._execute(f"\\copy {table} FROM 'rows' WITH (FORMAT binary)\n")

    def shell(self) -> int:
        """Ctrl-C then belongs to psql."""
        sys.stdout.flush()
        before = signal.signal(signal.SIGINT, lambda number, frame: None)
        try:
            return subprocess.call([self.psql], env={
                **self.environment, "PGOPTIONS": f"-c search_path=public,{SCHEMA}"})
        finally:
            signal.signal(signal.SIGINT, before)
