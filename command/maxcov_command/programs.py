"""Where the programs that the command runs are: PostgreSQL's and GDAL's."""

from __future__ import annotations

import os
import shutil
import subprocess
from pathlib import Path

from .messages import MissingProgram


class Installation:
    """An installed maxcov. It names what is missing, and installs nothing."""

    def __init__(self, directories: list[Path], samples: Path, version: str) -> None:
        self.directories = directories  # that may hold PostgreSQL's programs, the first first
        self.samples = samples
        self.version = version

    def postgres(self, program: str) -> str:
        found = shutil.which(program, path=os.pathsep.join(map(str, self.directories)))
        if not found:
            raise MissingProgram(f"PostgreSQL's {program} is not in {self.directories[-1]}; "
                                 "install the server that maxcov was built for")
        return found

    def psql(self) -> str:
        return self.postgres("psql")

    def gdal(self, program: str) -> str:
        if not (found := shutil.which(program)):
            raise MissingProgram(f"this needs GDAL's {program}; install gdal-bin on Debian and "
                                 "Ubuntu, or gdal with Homebrew or conda")
        return found

    def prepare_server(self, scratch: Path, postgis: bool) -> None:
        """After this, postgres("postgres") is a server that has the extension."""


class Checkout(Installation):
    """The sources, as scripts/demo runs them: packages are installed and maxcov built on demand."""

    def __init__(self, root: Path) -> None:
        version = (root / "maxcov.control").read_text().split("default_version = '")[1]
        super().__init__([], root / "data", version.partition("'")[0])
        self.root = root

    def _provide(self, *arguments: str) -> None:
        command = ["bash", str(self.root / "scripts/lib/provide.sh"), *arguments]
        with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as process:
            try:
                directories = process.communicate()[0].splitlines()
            except BaseException:
                process.terminate()
                process.wait()
                raise
        if process.returncode:
            raise MissingProgram(f"could not provide the {arguments[0]}")
        self.directories = [Path(os.fsdecode(line)) for line in directories] or self.directories

    def psql(self) -> str:
        if not self.directories:
            self._provide("client")
        return super().psql()

    def gdal(self, program: str) -> str:
        if not shutil.which(program):
            self._provide("converter")
        return super().gdal(program)

    def prepare_server(self, scratch: Path, postgis: bool) -> None:
        self._provide("server", str(scratch / "stage"), *["postgis-3"] * postgis)
