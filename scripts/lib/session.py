"""A connection to the cluster that libpq's environment names, for tests and benchmarks."""

import time
from pathlib import Path
from typing import Any

import psycopg2

MEGABYTE = 1 << 20


class Session:
    """One backend, in autocommit mode. Its memory is read from Linux's /proc."""

    def __init__(self, **parameters: Any) -> None:
        self.connection = psycopg2.connect(options="-c jit=off", **parameters)
        self.connection.autocommit = True
        self.cursor = self.connection.cursor()
        self.pid: int = self.connection.get_backend_pid()
        self.seconds = 0.0  # that the last statement took

    def __enter__(self) -> "Session":
        return self

    def __exit__(self, *exception: object) -> None:
        self.connection.close()

    def run(self, sql: str, *arguments: object) -> list[tuple[Any, ...]]:
        started = time.perf_counter()
        try:
            self.cursor.execute(sql, arguments or None)
        finally:
            self.seconds = time.perf_counter() - started
        return list(self.cursor) if self.cursor.description else []

    def value(self, sql: str, *arguments: object) -> Any:
        ((value,),) = self.run(sql, *arguments)
        return value

    def use_workers(self, workers: int) -> None:
        """Make plans parallel wherever they can be, or with 0, never."""
        self.run(f"""SET max_parallel_workers_per_gather = {workers};
                     SET min_parallel_table_scan_size = 0;
                     SET parallel_setup_cost = 0;
                     SET parallel_tuple_cost = 0""")

    def plan(self, sql: str, options: str = "VERBOSE") -> str:
        return "\n".join(line for (line,) in self.run(f"EXPLAIN ({options}, COSTS OFF) {sql}"))

    def private_memory(self) -> int:
        return process_memory(self.pid)["RssAnon"]

    def peak_memory(self) -> int:
        """The most bytes that the backend has held, less shared buffers and mapped files."""
        memory = process_memory(self.pid)
        return memory["VmHWM"] - memory["RssShmem"] - memory["RssFile"]


def process_memory(pid: int) -> dict[str, int]:
    """The sizes in /proc/PID/status, in bytes."""
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return {line.split(":")[0]: int(line.split()[1]) * 1024 for line in lines if line[-3:] == " kB"}
