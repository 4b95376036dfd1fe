"""Runs SQL through psql. The user's text only ever goes in as COPY data."""

from __future__ import annotations

import io
import json
import re
import signal
import struct
import subprocess
import sys
import tempfile
from array import array
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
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
    def __init__(self, psql: str, environment: dict[str, str]) -> None:
        self.psql, self.environment = psql, environment

    def _psql(self, source: IO[bytes], target: IO[bytes], *arguments: str) -> None:
        """Passes on notices and warnings as they come. An error becomes one line."""
        source.seek(0)
        error: list[str] = []
        with subprocess.Popen(
                [self.psql, "--no-psqlrc", "--quiet", "--set=ON_ERROR_STOP=1",
                 "--set=SHOW_CONTEXT=never", "--pset=footer=off", *arguments],
                stdin=source, stdout=target, stderr=subprocess.PIPE, encoding="utf-8",
                errors="replace", env={**self.environment, "PGCLIENTENCODING": "UTF8",
                                       "PGOPTIONS": f"-c search_path={SCHEMA},public"}) as process:
            try:
                for line in process.stderr or ():
                    if error or re.match("ERROR:|FATAL:|psql:|server closed", line):
                        error.append(line.strip())
                    else:
                        say(re.sub(r"^NOTICE: ", "Note:", line.rstrip()))
            except BaseException:
                process.terminate()
                raise
        if process.returncode:
            parts = [re.sub(r"^[A-Z]+: +", "", line).rstrip(".") for line in error
                     if not re.match(r"LINE \d+:|\^$", line)]
            raise Refusal(". ".join(parts) or "psql ended without saying why")

    @contextmanager
    def _script(self, sql: str) -> Iterator[IO[bytes]]:
        with tempfile.TemporaryFile() as source:
            source.write(sql.encode())
            yield source

    def _output(self, source: IO[bytes], *arguments: str) -> str:
        with tempfile.TemporaryFile() as target:
            self._psql(source, target, *arguments)
            target.seek(0)
            return target.read().decode()

    def run(self, sql: str, *arguments: str) -> str:
        with self._script(sql) as source:
            return self._output(source, *arguments)

    def show(self, sql: str) -> None:
        print(self.run(sql), end="", flush=True)

    def rows(self, query: str) -> list[dict[str, Any]]:
        rows: list[dict[str, Any]] = json.loads(self.run(
            f"SELECT coalesce(json_agg(result), '[]') FROM ({query}) AS result;", "-At"))
        return rows

    def value(self, query: str) -> Any:
        return self.rows(f"SELECT ({query}) AS value")[0]["value"]

    def save(self, sql: str, path: Path) -> None:
        with self._script(sql) as source, path.open("wb") as target:
            self._psql(source, target, "-At")

    def copy(self, table: str, rows: Iterable[Iterable[object]]) -> None:
        with io.TextIOWrapper(tempfile.TemporaryFile(), "utf-8", "replace", newline="") as file:
            file.writelines("\t".join(["\\N" if cell is None else cell.translate(COPY_ESCAPES)
                                       if isinstance(cell, str) else str(cell) for cell in row])
                            + "\n" for row in rows)
            file.flush()
            self._output(file.buffer, f"--command=COPY {table} FROM STDIN")

    def copy_numbers(self, table: str, columns: Sequence[array[Any]]) -> None:
        with tempfile.TemporaryFile() as file:
            write_binary(file, columns)
            self._output(file, f"--command=COPY {table} FROM STDIN BINARY")

    def shell(self) -> int:
        """Ctrl-C then belongs to psql."""
        sys.stdout.flush()
        before = signal.signal(signal.SIGINT, lambda number, frame: None)
        try:
            return subprocess.call([self.psql], env={
                **self.environment, "PGOPTIONS": f"-c search_path=public,{SCHEMA}"})
        finally:
            signal.signal(signal.SIGINT, before)
