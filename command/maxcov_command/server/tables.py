"""Loads a case into the tables demands, sites and trips, and its regions into their own."""

from __future__ import annotations

import argparse
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count, repeat

from ..files.geometry import parse_geometry
from ..files.regions import to_wkt
from ..messages import MissingProgram, literal, working
from ..model.case import Case
from ..model.goal import DEFAULT_EPS
from . import regions
from .database import SCHEMA, Database

PROGRESS_INTERVAL = "10s"


def kind_of(case: Case, options: argparse.Namespace) -> str:
    """The type of the places. All but PostgreSQL's own point need PostGIS."""
    if case.space and case.space.geographic:
        return "geography"
    areas = case.has_areas or any(site.place[:5] not in ("", "POINT") for site in case.sites)
    return "geometry" if areas or case.regions or options.gpkg else "point"


@dataclass
class Job:
    """A case on a server. Each kind of question leaves its answer in two more tables.

    chosen(site, rank, id, name, existing, center, shape) has the open sites. New centres are
    numbered after the sites. assignments(demand, site, amount, distance) has a NULL site for weight
    that is not served.
    """

    case: Case
    options: argparse.Namespace
    database: Database
    kind: str

    @property
    def rules(self) -> list[str]:
        return [name for name in self.case.regions if name != "land"]

    def coordinates(self, place: str) -> dict[str, str]:
        """SQL for those of a column, by their names."""
        if self.kind == "point":
            return {"x": f"{place}[0]", "y": f"{place}[1]"}
        return {name: f"ST_{axis}({place}::geometry)" for axis, name in
                zip("XY", ("lon", "lat") if self.kind == "geography" else "xy")}

    def distance(self, one: str, other: str) -> str:
        return f"{one} <-> {other}" if self.kind == "point" else f"ST_Distance({one}, {other})"

    def arguments(self, **named: object) -> list[str]:
        """Those that are not None, and the options that every question takes."""
        eps = DEFAULT_EPS if self.options.eps is None else self.options.eps
        named |= {"eps": eps, "effort": self.options.effort}
        return [f"{name} => {literal(value) if isinstance(value, float) else value}"
                for name, value in named.items() if value is not None]

    def ask(self, table: str, function: str, first: str, arguments: list[str]) -> None:
        """Runs the call that answers the question, and shows it to the user."""
        indent, lines = " " * len(f"SELECT * FROM {function}("), [f"({first})"]
        for argument in arguments:
            if len(lines) > 1 and len(f"{indent}{lines[-1]}, {argument}") < 100:
                lines[-1] += f", {argument}"
            else:
                lines.append(argument)
        statement = (f"CREATE TABLE {table} AS\nSELECT * FROM {function}("
                     + f",\n{indent}".join(lines) + ");")
        print(statement, end="\n\n", flush=True)
        with working("Solving"):
            self.database.run(f"SET maxcov.progress_interval = '{PROGRESS_INTERVAL}';\n{statement}")


def _create_extension(job: Job) -> None:
    available = job.database.value("SELECT array_agg(name) FROM pg_available_extensions")
    if "maxcov" not in available:
        raise MissingProgram("the server has no extension maxcov; run make install")
    if job.kind != "point" and "postgis" not in available:
        version = job.database.value("current_setting('server_version_num')::int / 10000")
        raise MissingProgram("longitude and latitude, areas, regions and GeoPackages need PostGIS; "
                             f"on Debian and Ubuntu, install postgresql-{version}-postgis-3")
    job.database.run(f"""SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS {"maxcov" if job.kind == "point" else "maxcov_postgis CASCADE"};
CREATE SCHEMA {SCHEMA};
RESET client_min_messages;
""" + regions.REPAIRED * (job.kind != "point"))


def _load_demands(job: Job) -> None:
    demands, places = job.case.demands, job.case.demands.places
    job.database.run(f"""CREATE TABLE demands (demand int, name text, weight float8,
    location {job.kind}{", area geometry" * job.case.has_areas});""")
    texts: Iterable[str | None] = repeat(None)
    if places and job.kind == "point":
        texts = (f"({x!r},{y!r})" if x == x and y == y else None
                 for x, y in zip(places.x, places.y))
    elif places:
        texts = (places.wkt(row) or None for row in range(len(places.x)))
    column = "area" if job.case.has_areas else "location"
    job.database.copy(f"demands (demand, name, weight, {column})",
                      zip(count(1), demands.ids, demands.weights, texts))
    if not job.case.has_areas:
        return
    valid = "repaired(area)"
    if job.kind == "geography":
        valid = f"ST_SetSRID(ST_Segmentize({valid}, {regions.LONGEST_EDGE}), 4326)"
    size = "ST_Area(area::geography) / 1e6" if job.kind == "geography" else "ST_Area(area)"
    job.database.run(f"""UPDATE demands SET location = ST_PointOnSurface(ST_MakeValid(area)),
                                            area = {valid};"""
                     + f"UPDATE demands SET weight = {size};" * demands.by_area)


def _load_sites(job: Job) -> None:
    """A site that is an area stands at a point in its middle."""
    def place(text: str) -> str | None:
        if text and job.kind == "point":
            return "({!r},{!r})".format(*parse_geometry(text))
        return text or None

    job.database.run(f"""CREATE TABLE sites (site int, id text, name text, cost float8,
    capacity float8, "group" text, existing boolean,
    location {"point" if job.kind == "point" else "geometry"});""")
    job.database.copy("sites", ((i, site.id, site.name or site.id, site.cost, site.capacity,
                                 site.group, site.existing, place(site.place))
                                for i, site in enumerate(job.case.sites, 1)))
    if job.kind != "point":
        job.database.run(f"""ALTER TABLE sites ALTER location TYPE {job.kind}
                             USING ST_PointOnSurface(ST_MakeValid(location))::{job.kind};""")


def load(job: Job) -> None:
    case, database = job.case, job.database
    _create_extension(job)
    _load_demands(job)
    _load_sites(job)
    if links := case.links:
        columns = {"site int": links.sites, "demand int": links.demands,
                   "distance float8": links.distances, "weight float8": links.weights}
        database.run(f"CREATE TABLE trips ({', '.join(columns)});")
        filled = {name.split()[0]: column for name, column in columns.items() if column}
        database.copy_numbers(f"trips ({', '.join(filled)})", list(filled.values()))
    if case.regions:
        database.run("CREATE TABLE parts (region text, part geometry);")
        database.copy("parts", ((name, to_wkt(polygon)) for name, polygons in case.regions.items()
                                for polygon in polygons))
        database.run(regions.tables(case.regions, job.kind) + "DROP TABLE parts;")
    database.run("ANALYZE demands, sites" + ", trips" * bool(links))


def prepare_shell(job: Job, is_sample: bool) -> list[str]:
    """Adds the table of points that the docs' examples use. Returns the tables to name."""
    if job.case.links:
        return ["sites", "demands", "trips"]
    table, weight = ("cities", "population") if is_sample else ("points", "weight")
    job.database.run(f"""CREATE TABLE public.{table} AS
SELECT {"name" if job.case.demands.named else "''::text AS name"}, location, weight AS {weight}
FROM demands ORDER BY demand;
CREATE INDEX ON {table} USING gist (location);
ANALYZE {table};""")
    return [f"{table}(name, location, {weight})", *["sites"] * bool(job.case.sites),
            *regions.table_names(job.case.regions, job.kind)]
