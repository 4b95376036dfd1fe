"""Reads the rows of a query from any PostgreSQL server, in a read-only transaction.

psql makes the connection, so the password comes from wherever libpq looks for one, or a prompt.
"""

from __future__ import annotations

import os
import re
import subprocess
import tempfile
from typing import IO

from ..messages import Refusal

# A semicolon at the end, and any comments after it.
ENDING = re.compile(r";[\s;]*(--[^\n']*\s*)*\Z")


def _cause(errors: str) -> str:
    """Leaves out the lines that quote the statement, and a connection string's password."""
    lines = [line.strip() for line in errors.splitlines()
             if not re.match(r"LINE \d+:|\s*\^|NOTICE:|WARNING:", line)]
    text = re.sub(r"^(psql: error: |ERROR: +)", "", " ".join(lines))
    return re.sub(r"(://[^:/@\s]*:)\S*@|(password=)\S+",
                  lambda found: f"{found[1]}...@" if found[1] else f"{found[2]}...", text)


def fetch(psql: str, conninfo: str, query: str) -> IO[bytes]:
    """Returns CSV with a header. Within COPY's brackets a second statement is a syntax error."""
    statements = ["BEGIN READ ONLY", "SET LOCAL extra_float_digits = 3",
                  "SET LOCAL client_encoding = 'UTF8'",
                  f"COPY ({ENDING.sub('', query)}\n) TO STDOUT WITH CSV HEADER", "ROLLBACK"]
    output = tempfile.TemporaryFile()
    done = subprocess.run(
        [psql, "--no-psqlrc", "--quiet", "--set=ON_ERROR_STOP=1", f"--dbname={conninfo}",
         *(f"--command={statement}" for statement in statements)],
        stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.PIPE, encoding="utf-8",
        errors="replace", env={"PGAPPNAME": "maxcov", **os.environ, "PGCLIENTENCODING": "UTF8"})
    if done.returncode:
        output.close()
        raise Refusal(_cause(done.stderr) or "psql ended without saying why")
    output.seek(0)
    return output
