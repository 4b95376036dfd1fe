"""The SQL that scripts/demo runs. The user's text only ever goes in as COPY data."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import region_sql
from pairs_csv import Matrix
from points_csv import Point, PointTable
from region_file import Polygon, to_wkt

COPY_ESCAPES = str.maketrans({"\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r"})


@dataclass(frozen=True)
class Layout:
    """The names and types that the SQL uses."""

    table: str
    weight: str
    kind: str  # point, geometry or geography

    def place(self, point: Point) -> str:
        pattern = "({!r},{!r})" if self.kind == "point" else "POINT({!r} {!r})"
        return pattern.format(point.x, point.y)

    def coordinates(self, rounded: bool) -> dict[str, str]:
        """Those of the column center, by their names."""
        if self.kind == "point":
            return {"x": "center[0]", "y": "center[1]"}
        number = "round({}::numeric, 5)" if rounded and self.kind == "geography" else "{}"
        return {name: number.format(f"ST_{axis}(center::geometry)") for axis, name in
                zip("XY", ("lon", "lat") if self.kind == "geography" else "xy")}


@dataclass(frozen=True)
class Setting:
    """The shape, and all else that a question about points may have."""

    template: str
    radius: float | None
    existing: list[Point]
    regions: dict[str, list[Polygon]]  # inside and outside
    min_distance: float | None
    overlap: bool
    title: str | None
    land: list[Polygon]  # only a table for the shell

    def arguments(self, kind: str) -> str:
        more = (["existing => ARRAY(SELECT location FROM existing)"] * bool(self.existing)
                + region_sql.arguments(self.regions, kind)
                + [f"min_distance => {literal(self.min_distance or 0)}"] * bool(self.min_distance)
                + ["overlap => false"] * (not self.overlap))
        return f", shape => {self.template}" + "".join(f",\n{' ' * 27}{one}" for one in more)


@dataclass(frozen=True)
class Goal:
    """At most m within a budget, or else as few as cover a share."""

    m: int | None
    budget: float | None
    share: float | None
    eps: float
    by_cost: bool = False

    def call(self, collected: str, more: str = "") -> str:
        function = "place" if self.share is None else "cheapest" if self.by_cost else "fewest"
        named = {"m": self.m, "budget": self.budget, "share": self.share, "eps": self.eps}
        arguments = ", ".join(f"{name} => {literal(value)}" for name, value in named.items()
                              if value is not None)
        return f"""\\set ECHO queries
CREATE TABLE placements AS
SELECT * FROM maxcov_{function}(({collected}),
                           {arguments}{more});
\\set ECHO none
\\echo
"""

    def summary(self) -> str:
        if self.share is None:
            limits = [f"of {self.m}"] * (self.m is not None) + [
                f"within {literal(self.budget or 0)}"] * (self.budget is not None)
            bound = (f"format('no placement {' '.join(limits)} can cover more than %s (%s%%)', "
                     "upper_bound::numeric, round((upper_bound / total_weight * 100)::numeric, 1))")
            proven = ("format('at least %s%% of the best possible', "
                      "trunc((covered / upper_bound * 100)::numeric, 1))")
        else:
            spent, least = (("(SELECT sum(cost) FROM placements)", "least_cost") if self.by_cost
                            else ("rank", "fewest_possible"))
            bound = (f"format('this takes %s, and nothing less than %s will do', {spent}::numeric, "
                     f"{least}::numeric)")
            proven = (f"format('at most %s%% above the least possible', "
                      f"ceil(({spent}::float8 / nullif({least}, 0) - 1) * 100))")
        return f"""\\pset format unaligned
\\pset tuples_only on
SELECT format(E'Covered: %s of %s (%s%%)\\nBound:   %s\\nProven:  %s, this is %s',
              covered::numeric, total_weight::numeric,
              round((covered / total_weight * 100)::numeric, 1), {bound},
              CASE WHEN proven THEN 'yes' ELSE 'not to eps' END, {proven})
FROM placements ORDER BY rank DESC LIMIT 1;
SELECT 'No new site is both allowed and needed.' WHERE NOT EXISTS (TABLE placements);
"""


def literal(number: float) -> str:
    return str(number) if isinstance(number, int) else repr(number).removesuffix(".0")


def _copy(table: str, rows: Iterable[Iterable[object]]) -> str:
    lines = ("\t".join("\\N" if cell is None else str(cell).translate(COPY_ESCAPES) for cell in row)
             for row in rows)
    return "\n".join([f"COPY {table} FROM STDIN;", *lines, "\\.\n"])


def _named(columns: dict[str, str], cast: str = "") -> str:
    return ", ".join(f"{value}{cast} AS {name}" for name, value in columns.items())


def _ranking(columns: str, source: str) -> str:
    return f"""\\pset footer off
SELECT rank, {columns}, gain::numeric, covered::numeric,
       round((covered / total_weight * 100)::numeric, 1) AS percent
FROM {source} ORDER BY rank;
"""


def _for_spreadsheet(text: str) -> str:
    """A cell that begins like a formula gets the apostrophe that keeps it text."""
    return f"regexp_replace({text}, '^(?=[-=+@\\t\\r])', '''')"


def _csv(columns: str, source: str) -> str:
    return f"""COPY (SELECT rank, {columns}, weight, gain, covered, total_weight, upper_bound,
                            proven::text FROM {source} ORDER BY rank) TO STDOUT CSV HEADER;\n"""


def _regions(regions: dict[str, list[Polygon]], kind: str) -> str:
    parts = ((name, to_wkt(polygon)) for name, polygons in regions.items() for polygon in polygons)
    return f"""CREATE TEMP TABLE parts (region text, part geometry);
{_copy("parts", parts)}{region_sql.tables(regions, kind)}DROP TABLE parts;
"""


def _evaluation(layout: Layout, collected: str, setting: Setting) -> str:
    sites = ((i, site.name, layout.place(site)) for i, site in enumerate(setting.existing, 1))
    name = "name, " * any(site.name for site in setting.existing)
    return f"""CREATE TABLE existing (site int, name text, location {layout.kind});
{_copy("existing", sites)}\\set ECHO queries
CREATE TABLE evaluation AS
SELECT * FROM maxcov_evaluate(({collected}),
                              ARRAY(SELECT location FROM existing ORDER BY site),
                              {setting.template});
\\set ECHO none
\\echo
\\pset footer off
SELECT site, {name}{_named(layout.coordinates(True), "::numeric")}, weight::numeric,
       sole_weight::numeric FROM evaluation JOIN existing USING (site) ORDER BY site;
SELECT format('The existing sites cover %s of %s (%s%%)', covered::numeric, total_weight::numeric,
              round((covered / total_weight * 100)::numeric, 1)) AS line
FROM evaluation LIMIT 1 \\gset
\\echo :line
\\echo
"""


def _picture(collected: str, setting: Setting, kind: str) -> str:
    more = ""
    if setting.existing:
        more += ", existing => ARRAY(SELECT shape FROM evaluation ORDER BY site)"
    if setting.regions:
        more += f", region => ({region_sql.shaded(setting.regions, kind)})"
    return f"""CREATE TEMP TABLE title (words text);
{_copy("title", [[setting.title]])}
SELECT maxcov_svg(({collected}), ARRAY(SELECT shape FROM placements ORDER BY rank){more},
                  title => (TABLE title));
"""


def _geojson(layout: Layout, more: str) -> str:
    return f"""SELECT json_build_object('type', 'FeatureCollection', 'features', ARRAY(
    SELECT json_build_object(
        'type', 'Feature', 'properties', (SELECT to_json(own) FROM (
            SELECT rank{more}, weight, gain, covered, total_weight, upper_bound, proven) AS own),
        'geometry', json_build_object('type', 'Point', 'coordinates',
                                      ARRAY[{", ".join(layout.coordinates(False).values())}]))
    FROM placements ORDER BY rank));
"""


def points_files(layout: Layout, table: PointTable, goal: Goal, setting: Setting) -> dict[str, str]:
    plain = layout.kind == "point"
    collected = f"SELECT maxcov_collect(location, {layout.weight}) FROM {layout.table}"
    regions = setting.regions | ({"land": setting.land} if setting.land else {})
    heaviest = (f"(SELECT name FROM {layout.table} t "
                f"WHERE {'location <@ shape' if plain else 'ST_Intersects(shape, location)'} "
                f"ORDER BY t.{layout.weight} DESC, name LIMIT 1)")
    named = any(point.name for point in table.points)
    radius = f", {literal(setting.radius)} AS radius" if setting.radius else ""
    rows = ((point.name, layout.place(point), point.weight) for point in table.points)
    place = f"""SET client_min_messages = warning;
CREATE EXTENSION {"maxcov" if plain else "maxcov_postgis CASCADE"};
CREATE TABLE {layout.table} (name text, location {layout.kind}, {layout.weight} float8);
{_copy(layout.table, rows)}CREATE INDEX ON {layout.table} USING gist (location);
ANALYZE {layout.table};
""" + (_regions(regions, layout.kind) if regions else "")
    place += _evaluation(layout, collected, setting) if setting.existing else ""
    place += goal.call(collected, setting.arguments(layout.kind))
    place += _ranking(_named(layout.coordinates(True), "::numeric")
                      + f", {heaviest} AS heaviest_point" * named, "placements") + goal.summary()
    return {"place.sql": place, "svg.sql": _picture(collected, setting, layout.kind),
            "geojson.sql": _geojson(layout, radius + f", {heaviest} AS heaviest_point" * named),
            "csv.sql": _csv(_named(layout.coordinates(False)) + radius
                            + f", {_for_spreadsheet(heaviest)} AS heaviest_point" * named,
                            "placements"),
            "shell": ", ".join([f"{layout.table}(name, location, {layout.weight})",
                                *region_sql.table_names(regions, layout.kind),
                                *["existing", "evaluation"] * bool(setting.existing)]),
            } | ({} if plain else {"postgis": ""})


def pairs_files(matrix: Matrix, goal: Goal, existing: set[str]) -> dict[str, str]:
    """A site has no cost only where costs play no part in the question, so 0 can stand in."""
    names = sorted(matrix.costs)
    sites = {name: i for i, name in enumerate(names, 1)}
    demands = {name: i for i, name in enumerate(sorted({pair.demand for pair in matrix.pairs}), 1)}
    rows = ((sites.get(site or ""), demands[demand], weight, matrix.costs.get(site or "") or 0)
            for site, demand, weight in matrix.pairs)
    tables = """SET client_min_messages = warning;
CREATE EXTENSION maxcov;
CREATE TABLE sites (name text, site bigint, cost float8);
CREATE TABLE demands (name text, demand bigint);
CREATE TABLE pairs (site bigint, demand bigint, weight float8, cost float8);
""" + _copy("sites", ((name, sites[name], matrix.costs[name]) for name in names))
    tables += _copy("demands", demands.items()) + _copy("pairs", rows)
    numbers = ",".join(str(sites[name]) for name in names if name in existing)
    source = "placements JOIN sites USING (site)"
    call = goal.call("SELECT maxcov_collect_pairs(site, demand, weight, cost) FROM pairs",
                     f", existing => '{{{numbers}}}'" if numbers else "")
    return {"place.sql": tables + call + _ranking("name AS site, sites.cost::numeric", source)
            + goal.summary(),
            "csv.sql": _csv(f"{_for_spreadsheet('name')} AS site, sites.cost", source),
            "shell": "sites, demands, pairs"}
