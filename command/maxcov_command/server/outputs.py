"""Writes the answer's files: CSV, GeoJSON, a GeoPackage and the picture."""

from __future__ import annotations

import argparse
import os
import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path

from ..files.gdal import WGS84, Gdal
from ..files.geometry import parse_geometry
from ..files.inputs import split_layer
from ..messages import Refusal, UsageError, note, working
from ..model.case import Case
from . import areas
from .picture import picture
from .report import Answer, has_placed_sites
from .tables import Job

OUTPUTS = {"svg": "Picture", "geojson": "GeoJSON", "csv": "CSV", "assignments": "Assignments",
           "gpkg": "GeoPackage"}
INPUTS = ("file", "existing", "inside", "outside", "candidates", "demands", "sites")
DEFAULT_PICTURE = Path("maxcov-demo.svg")

FIELD_TYPES = {"text": "String", "boolean": "Integer(Boolean)", "integer": "Integer",
               "bigint": "Integer64", "double precision": "Real"}


def _name(kind: str) -> str:
    return OUTPUTS[kind].lower() if kind in ("svg", "assignments") else OUTPUTS[kind]


def check_paths(options: argparse.Namespace) -> None:
    taken = [split_layer(location)[0] for name in INPUTS if (location := getattr(options, name))]
    for kind in OUTPUTS:
        if not (path := getattr(options, kind)):
            continue
        exists = os.path.exists(path)
        for other in taken:
            if (path.samefile(other) if exists and os.path.exists(other)
                    else os.path.realpath(path) == os.path.realpath(other)):
                raise UsageError(f"the {_name(kind)} would overwrite {other}")
        if os.path.isdir(path) or not os.access(path if exists else path.parent, os.W_OK):
            raise UsageError(f"cannot write the {_name(kind)} to {path}; choose a path with "
                             f"--{kind}")
        taken.append(path)


def choose_outputs(options: argparse.Namespace, case: Case) -> None:
    """A picture is drawn by default, if there is anything to draw."""
    placed = not case.links or any(site.place for site in case.sites)
    for flag in ("geojson", "gpkg") if not placed else ():
        if getattr(options, flag):
            raise UsageError(f"--{flag} needs places; give the file of --sites coordinates")
    if placed and case.demands.places:
        options.svg = options.svg or DEFAULT_PICTURE
        check_paths(options)
    elif options.svg or options.title:
        note("there is no picture, since that needs coordinates in both --demands and --sites")
        options.svg = None


def _types(job: Job, table: str) -> dict[str, str]:
    return {row["name"]: row["type"] for row in job.database.rows(f"""
        SELECT attname AS name, format_type(atttypid, NULL) AS type FROM pg_attribute
        WHERE attrelid = '{table}'::regclass AND attnum > 0 ORDER BY attnum""")}


def _csv(job: Job, table: str, columns: list[str], where: str = "true") -> str:
    """A cell that begins like a formula gets the apostrophe that keeps it text."""
    forms = {"text": "regexp_replace({}, '^(?=[-=+@\\t\\r])(?!-[0-9.]+$)', '''')",
             "boolean": "{}::text"}
    types = _types(job, table)
    cells = (forms.get(types[name], "{}").format(f'"{name}"') + f' AS "{name}"' for name in columns)
    return f"COPY (SELECT {', '.join(cells)} FROM {table} WHERE {where}) TO STDOUT CSV HEADER;"


def _converted(job: Job, gdal: Gdal, target: str, columns: tuple[str, str]) -> None:
    """Adds the centres' coordinates in another system to the report."""
    assert job.case.space and job.case.space.crs
    x, y = job.coordinates("center").values()
    rows = job.database.rows(f"SELECT number, {x} AS x, {y} AS y FROM report WHERE {x} IS NOT NULL")
    moved = gdal.transform((f"POINT({row['x']!r} {row['y']!r})" for row in rows),
                           job.case.space.crs, target)
    job.database.run("CREATE TABLE converted (number int, a float8, b float8);")
    job.database.copy("converted", ((row["number"], *parse_geometry(text)[:2])
                                    for row, text in zip(rows, moved)))
    job.database.run(f"""ALTER TABLE report RENAME TO unconverted;
CREATE TABLE report AS SELECT unconverted.*, a AS {columns[0]}, b AS {columns[1]}
FROM unconverted LEFT JOIN converted USING (number)
ORDER BY existing, (SELECT rank FROM chosen WHERE site = number), number;
DROP TABLE converted, unconverted;""")


def add_own_coordinates(job: Job, answer: Answer, gdal: Gdal) -> None:
    """Where the user's system is a projection, the sites get both x and y, and lon and lat."""
    space = job.case.space
    if space and space.own and space.own != WGS84 and has_placed_sites(job):
        columns = ("x", "y") if space.geographic else ("lon", "lat")
        _converted(job, gdal, space.own if space.geographic else WGS84, columns)
        answer.columns += columns


def _geojson(answer: Answer, where: str) -> str:
    """In longitude and latitude, as the format demands, unless the system is not known."""
    place = ("lon", "lat") if "lon" in answer.columns else ("x", "y")
    properties = ", ".join(f'"{name}"' for name in answer.columns if name not in place)
    return f"""SELECT json_build_object('type', 'FeatureCollection', 'features', ARRAY(
    SELECT json_build_object(
        'type', 'Feature', 'properties', (SELECT to_json(own) FROM (SELECT {properties}) AS own),
        'geometry', CASE WHEN center IS NOT NULL THEN
            json_build_object('type', 'Point', 'coordinates', ARRAY[{", ".join(place)}]) END)
    FROM report WHERE {where}));"""


def _create_listing(job: Job) -> list[str]:
    """The assignments, under the user's own ids. Returns the columns to write."""
    job.database.run("""CREATE VIEW listing AS
SELECT demands.name AS demand, chosen.id AS site, amount, distance, demands.weight,
       chosen.name AS site_name, location, center
FROM assignments JOIN demands USING (demand) LEFT JOIN chosen USING (site)
ORDER BY assignments.demand, assignments.site IS NULL, distance, assignments.site;""")
    return ["demand", "site", "amount",
            *["distance"] * (not job.case.links or bool(job.case.links.distances)), "weight",
            *["site_name"] * any(site.name for site in job.case.sites)]


def _geopackage(job: Job, answer: Answer, listing: list[str], gdal: Gdal, path: Path) -> None:
    assert job.case.space
    sites = ", ".join(f'"{name}"' for name in dict.fromkeys([*answer.columns, "existing"]))
    layers = {"sites": ("POINT", f"SELECT center::geometry AS geom, {sites} FROM report")}
    if job.case.template:
        layers["shapes"] = ("MULTIPOLYGON",
                            f"SELECT {areas.flat(job, 'shape')} AS geom, {sites} FROM report")
    if job.case.demands.places:
        layers["demands"] = ("MULTIPOLYGON" if job.case.has_areas else "POINT", f"""
            SELECT {"area" if job.case.has_areas else "location::geometry"} AS geom, name AS demand,
                   weight, coalesce(served, 0) AS served FROM demands LEFT JOIN (
                SELECT demand, sum(amount) AS served FROM assignments WHERE site IS NOT NULL
                GROUP BY demand) AS sums USING (demand) ORDER BY demands.demand""")
        layers["assignments"] = ("MULTILINESTRING", f"""
            SELECT ST_MakeLine(location::geometry, center::geometry) AS geom, {", ".join(listing)}
            FROM listing WHERE site IS NOT NULL""")
    for name, (geometry, query) in layers.items():
        job.database.run(f"CREATE VIEW layer AS {query};")
        types = {column: FIELD_TYPES[kind] for column, kind in _types(job, "layer").items()
                 if column != "geom"}
        cells = (f'"{column}"' + f'::int AS "{column}"' * ("Boolean" in kind)
                 for column, kind in types.items())
        table = path.with_name(f"{name}.csv")
        job.database.save(f"""COPY (SELECT ST_AsText(geom, 17) AS "WKT", {", ".join(cells)}
                              FROM layer) TO STDOUT CSV HEADER; DROP VIEW layer;""", table)
        table.with_suffix(".csvt").write_text(",".join(["WKT", *types.values()]))
        gdal.add_layer(path, table, geometry, job.case.space.crs, job.case.space.own)
    if not job.case.space.own:
        note("the GeoPackage has no coordinate system; name that of x and y with --crs")


def write_outputs(job: Job, answer: Answer, gdal: Gdal) -> None:
    """Each is made elsewhere first, so that a failure leaves an older file as it was."""
    where = "true" if answer.lists_existing or job.case.goal.m == 0 else "NOT existing"
    listing = _create_listing(job)
    queries: dict[str, Callable[[], str]] = {
        "svg": lambda: picture(job), "geojson": lambda: _geojson(answer, where),
        "csv": lambda: _csv(job, "report", answer.columns, where),
        "assignments": lambda: _csv(job, "listing", listing)}
    for kind, name in OUTPUTS.items():
        if not (path := getattr(job.options, kind)):
            continue
        with tempfile.TemporaryDirectory() as directory, working(f"Writing {path}"):
            draft = Path(directory, f"answer.{kind}")
            if kind == "gpkg":
                _geopackage(job, answer, listing, gdal, draft)
            else:
                job.database.save(queries[kind](), draft)
            try:
                with draft.open("rb") as source, path.open("wb") as target:
                    shutil.copyfileobj(source, target)
            except OSError as error:
                raise Refusal(f"cannot write to {path}: {error.strerror}") from error
        print(f"{name}: {path}", flush=True)
