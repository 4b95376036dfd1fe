"""The SQL that scripts/demo runs. The user's text only ever goes in as COPY data."""

from collections.abc import Iterable
from dataclasses import dataclass

from pairs_csv import Pair
from points_csv import PointTable

COPY_ESCAPES = str.maketrans({"\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r"})


@dataclass(frozen=True)
class Layout:
    """The names and types that the SQL uses."""

    table: str
    weight: str
    geographic: bool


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
"""


def literal(number: float) -> str:
    return str(number) if isinstance(number, int) else repr(number).removesuffix(".0")


def _copy(table: str, rows: Iterable[Iterable[object]]) -> str:
    lines = ("\t".join("\\N" if cell is None else str(cell).translate(COPY_ESCAPES) for cell in row)
             for row in rows)
    return "\n".join([f"COPY {table} FROM STDIN;", *lines, "\\.\n"])


def _ranking(columns: str, source: str) -> str:
    return f"""\\pset footer off
SELECT rank, {columns}, gain::numeric, covered::numeric,
       round((covered / total_weight * 100)::numeric, 1) AS percent
FROM {source} ORDER BY rank;
"""


def points_sql(layout: Layout, table: PointTable, goal: Goal, template: str) -> str:
    if layout.geographic:
        extension, kind, place = "maxcov_postgis CASCADE", "geography", "POINT({!r} {!r})"
        columns = ("round(ST_X(center::geometry)::numeric, 5) AS lon, "
                   "round(ST_Y(center::geometry)::numeric, 5) AS lat")
        inside = "ST_Intersects(shape, location)"
    else:
        extension, kind, place = "maxcov", "point", "({!r},{!r})"
        columns = "center[0]::numeric AS x, center[1]::numeric AS y"
        inside = "location <@ shape"
    if any(point.name for point in table.points):
        columns += (f", (SELECT name FROM {layout.table} t WHERE {inside} "
                    f"ORDER BY t.{layout.weight} DESC, name LIMIT 1) AS heaviest_point")
    rows = ((point.name, place.format(point.x, point.y), point.weight) for point in table.points)
    return (f"""SET client_min_messages = warning;
CREATE EXTENSION {extension};
CREATE TABLE {layout.table} (name text, location {kind}, {layout.weight} float8);
{_copy(layout.table, rows)}CREATE INDEX ON {layout.table} USING gist (location);
ANALYZE {layout.table};
""" + goal.call(f"SELECT maxcov_collect(location, {layout.weight}) FROM {layout.table}",
                f", shape => {template}") + _ranking(columns, "placements") + goal.summary())


def pairs_sql(pairs: list[Pair], goal: Goal) -> str:
    names = sorted({pair.site for pair in pairs if pair.site})
    sites = {name: i for i, name in enumerate(names, 1)}
    demands = {name: i for i, name in enumerate(sorted({pair.demand for pair in pairs}), 1)}
    rows = ((sites.get(pair.site or ""), demands[pair.demand], pair.weight, pair.cost)
            for pair in pairs)
    tables = """SET client_min_messages = warning;
CREATE EXTENSION maxcov;
CREATE TABLE sites (name text, site bigint);
CREATE TABLE demands (name text, demand bigint);
CREATE TABLE pairs (site bigint, demand bigint, weight float8, cost float8);
""" + _copy("sites", sites.items()) + _copy("demands", demands.items()) + _copy("pairs", rows)
    return (tables + goal.call("SELECT maxcov_collect_pairs(site, demand, weight, cost) FROM pairs")
            + _ranking("name AS site, cost::numeric", "placements JOIN sites USING (site)")
            + goal.summary())


def draw_sql(layout: Layout) -> str:
    return (f"SELECT maxcov_svg(maxcov_collect(location, {layout.weight}), "
            f"ARRAY(SELECT shape FROM placements ORDER BY rank)) FROM {layout.table};\n")
