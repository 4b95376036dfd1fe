"""The SQL that makes the polygons of a file mean on the Earth what a GIS draws on a flat map.

A file's edges are straight in longitude and latitude, and a ring holds what it surrounds on the
map. On geography, edges are great circles and a ring holds its smaller side. So edges are divided
until the two kinds agree, and a polygon that may exceed a hemisphere is cut along meridians.

maxcov allows centres on every edge of `outside`, which would include those cuts, the antimeridian
and the poles. So on the Earth it gets only `inside`: the table `allowed`, which is the one region,
or the whole world, less the other. A cut through that forbids nothing.

All of it reads the table parts(region text, part geometry). A region is "inside", "outside" or
"land".
"""

from collections.abc import Collection

WORLD = "ST_MakeEnvelope(-180, -90, 180, 90)"

# In degrees. An edge this long is within 3 cm of the great circle between its ends.
LONGEST_EDGE = 0.01

# In square degrees. None is larger than at the equator, where 20,626 would make a hemisphere.
LARGEST_SHELL = 20_000

# In degrees, or about 1 mm. Rounding leaves cracks between neighbouring polygons, where a corner of
# one is on an edge of the other. Dividing the edges would widen them, so they are closed first.
CRACK = 1e-8

# A GIS fills what is inside an odd number of a polygon's rings. ST_MakeValid does not: it fills a
# hole that shares an edge with its shell, as Asia does in "the world less its land".
REPAIRED = """CREATE FUNCTION repaired(area geometry) RETURNS geometry LANGUAGE sql RETURN
CASE WHEN ST_IsValid(area, 0) THEN ST_CollectionExtract(area, 3) ELSE (
    SELECT coalesce(ST_Union(filled), 'POLYGON EMPTY')
    FROM ST_Dump(ST_CollectionExtract(area, 3)) AS polygon, LATERAL (
        WITH rings AS MATERIALIZED (
            SELECT ST_CollectionExtract(ST_MakeValid(geom), 3) AS ring
            FROM ST_DumpRings(polygon.geom)),
        faces AS MATERIALIZED (
            SELECT geom, ST_PointOnSurface(geom) AS middle FROM ST_Dump((
                SELECT ST_Polygonize(ARRAY[ST_Union(ST_Boundary(ring))]) FROM rings)))
        SELECT geom FROM faces
        WHERE (SELECT count(*) FROM rings WHERE ST_Intersects(ring, middle)) % 2 = 1
    ) AS odd (filled)) END;
"""


def _drawn(region: str) -> str:
    return f"(SELECT ST_Union(repaired(part)) FROM parts WHERE region = '{region}')"


def _wrapped(region: str) -> str:
    """What lies beyond longitude 180, either way, is moved round to the other side."""
    return f"""(SELECT ST_Union(ST_CollectionExtract(ST_Intersection(
                       ST_MakeValid(ST_Translate(area, turn, 0)), {WORLD}), 3))
    FROM {_drawn(region)} AS drawn (area), generate_series(-360, 360, 360) AS turn
    WHERE ST_XMin(area) + turn < 180 AND ST_XMax(area) + turn > -180)"""


def _on_earth(area: str) -> str:
    """A query for one geography. It is empty if nothing is left, since NULL would be no rule."""
    return f"""SELECT coalesce(ST_Collect(ST_Segmentize(piece.geom, {LONGEST_EDGE})),
                'POLYGON EMPTY')::geography AS area
FROM ST_Dump({area}) AS whole,
     LATERAL (SELECT CASE WHEN ST_Area(ST_MakePolygon(ST_ExteriorRing(whole.geom)))
                               > {LARGEST_SHELL} THEN 120 ELSE 360 END) AS strips (width),
     generate_series(-180, 179, width) AS west,
     ST_Dump(ST_Intersection(whole.geom, ST_MakeEnvelope(west, -90, west + width, 90))) AS piece
WHERE ST_Dimension(piece.geom) = 2 AND NOT ST_IsEmpty(piece.geom)"""


def _queries(regions: Collection[str], kind: str) -> dict[str, str]:
    if kind != "geography":
        return {region: f"SELECT {_drawn(region)} AS area" for region in regions}
    queries = {region: _on_earth(_wrapped(region)) for region in regions}
    if "outside" in regions:
        queries["allowed"] = _on_earth(
            f"ST_Difference({_wrapped('inside') if 'inside' in regions else WORLD}, "
            f"ST_Buffer(coalesce({_wrapped('outside')}, 'POLYGON EMPTY'), {CRACK}, 'join=mitre'))")
    return queries


def tables(regions: Collection[str], kind: str) -> str:
    return "".join(f"CREATE TABLE {name} AS\n{query};\n"
                   for name, query in _queries(regions, kind).items())


def table_names(regions: Collection[str], kind: str) -> list[str]:
    return list(_queries(regions, kind))


def arguments(rules: Collection[str], kind: str) -> list[str]:
    """The named arguments that keep centres to the regions."""
    if "allowed" in table_names(rules, kind):
        return ["inside => (TABLE allowed)"]
    return [f"{rule} => (TABLE {rule})" for rule in rules]


def allows(rules: Collection[str], kind: str, place: str) -> str:
    """A condition that a column's place keeps the rules, as maxcov judges a candidate."""
    if kind == "geography":  # on the flat map: PostGIS misjudges very large rings on the Earth
        region = "allowed" if "outside" in rules else "inside"
        return f"""EXISTS (SELECT FROM {region}, ST_Dump(area::geometry) AS piece
                           WHERE ST_Intersects(piece.geom, {place}::geometry))"""
    tests = {"inside": "coalesce(ST_Covers((TABLE inside), {}), false)",
             "outside": "NOT coalesce(ST_Contains((TABLE outside), {}), false)"}
    return " AND ".join(tests[rule].format(place) for rule in rules)


def shaded(rules: Collection[str], kind: str) -> str:
    """A query for what the picture shades: the one region, or of two the first less the second."""
    if len(rules) == 1:
        return f"TABLE {min(rules)}"
    return ("TABLE allowed" if kind == "geography"
            else "SELECT ST_Difference(inside.area, outside.area) FROM inside, outside")
