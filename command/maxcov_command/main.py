"""Reads and checks everything, answers the question in a throwaway cluster, and reports."""

from __future__ import annotations

import argparse
import gc
import os
import signal
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import NoReturn

from .files.gdal import Gdal
from .files.inputs import QUERY_PREFIX, Inputs
from .messages import Refusal, UsageError, say, working
from .model.case import Case
from .model.goal import check_options
from .model.reading import main_input, read_case
from .options import parse_options
from .programs import Installation
from .server import areas, outputs, tables
from .server.cluster import throwaway_cluster
from .server.database import Database
from .server.locate import answer_allocation
from .server.pairs import answer_pairs
from .server.report import show_sites
from .server.shapes import answer_shapes

Connect = Callable[[Installation, bool], AbstractContextManager[Database]]


def prepare(options: argparse.Namespace, installation: Installation) -> Case:
    """All that can be done without a server, so that a mistake costs no build and no cluster."""
    check_options(options)
    outputs.check_paths(options)
    if options.source is not None and not options.query and not any(
            (getattr(options, name) or "").startswith(QUERY_PREFIX) for name in outputs.INPUTS):
        raise UsageError("--source needs --query, the rows to read")
    gc.disable()  # reading makes millions of lists and no cycles
    try:
        with Inputs(options, installation) as inputs:
            case = read_case(inputs)
    finally:
        gc.enable()
    outputs.choose_outputs(options, case)
    if options.gpkg:
        installation.gdal("ogr2ogr")
    return case


def answer(job: tables.Job, gdal: Gdal) -> int:
    with working("Loading the rows"):
        tables.load(job)
        if job.kind == "geography":
            job.database.run(areas.FLAT)
    found = (answer_allocation if job.case.goal.allocates else
             answer_pairs if job.case.links else answer_shapes)(job)
    outputs.add_own_coordinates(job, found, gdal)
    if not found.lists_existing:
        show_sites(job, ["existing_site", "load"], "existing")
    show_sites(job, found.shown, "true" if found.lists_existing else "NOT existing")
    print("\n".join(found.summary), flush=True)
    outputs.write_outputs(job, found, gdal)
    if not job.options.shell:
        return 0
    names = tables.prepare_shell(job, is_sample=not main_input(job.options)) + found.tables
    say(f"\nThe tables are {', '.join(names)}, report and assignments. The cluster is removed "
        "when you leave with \\q.")
    return job.database.shell()


def run(program: str, arguments: list[str], installation: Installation,
        connect: Connect = throwaway_cluster) -> int:
    """Returns the exit status: 2 for wrong options, and 1 for any other refusal."""
    try:
        options = parse_options(program, installation.version, arguments)
        case = prepare(options, installation)
        kind = tables.kind_of(case, options)
        with connect(installation, kind != "point") as database:
            return answer(tables.Job(case, options, database, kind), Gdal(installation))
    except BrokenPipeError:
        raise
    except (Refusal, OSError) as refusal:
        say(f"{os.path.basename(program)}: {' '.join(str(refusal).splitlines())}")
        return 2 if isinstance(refusal, UsageError) else 1


def _leave(number: int, frame: object) -> NoReturn:
    """Unwinds, so that the cluster is removed. A second signal must not interrupt that."""
    for other in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(other, signal.SIG_IGN)
    sys.exit(128 + number)


def main(program: str, installation: Installation) -> NoReturn:
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _leave)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        sys.exit(run(program, sys.argv[1:], installation))
    except BrokenPipeError:  # whoever read the output has gone
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(128 + signal.SIGPIPE)
