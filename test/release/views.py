"""Fills a database as a user of some release might have: stored values, and views that call every
function. As a program, it does so for the last release in the database that libpq names.
"""

from distributions import create_points
from session import Session

EPS = 0.05
M = 4
PROOF = "max(covered) AS covered, max(upper_bound) AS upper_bound, bool_and(proven) AS proven"
NO_BOUND = "'Infinity'::float8 AS upper_bound, true AS proven"
ENOUGH = "max(covered / total_weight) >= 0.2 AND bool_and(proven)"

# For each type of point: how to make one, the shapes, and the test of a point in a placed shape.
PLANAR = ["maxcov_box(4, 3)", "maxcov_circle(2)", "polygon(6, maxcov_circle(2))"]
SPACES = {
    "point": ("location", PLANAR, "p <@ shape"),
    "geometry": ("ST_SetSRID(location::geometry, 32633)", PLANAR, "ST_Covers(shape, p)"),
    "geography": ("ST_Point(location[0], location[1] / 2)::geography", ["maxcov_circle(2e5)"],
                  "ST_Covers(shape, p)"),
}


class Views:
    """`questions` has each view's name. Views that answer one question, with covered, upper_bound
    and proven, share a value there. The others have None, and their rows must never change."""

    def __init__(self, session, release):
        self.db, self.questions = session, {}
        create_points(session, "towns", 500)
        for space in SPACES:
            self.add_first_release(space)
        if release != "0.1.0":
            self.add_pairs()
            for space in SPACES:
                self.add_second_release(space)

    def add(self, query, question=None):
        name = f"view_{len(self.questions)}"
        self.db.run(f"CREATE VIEW {name} AS {query}")
        self.questions[name] = question

    def add_aggregate(self, space, m, arguments, question):
        self.add(f"""
            SELECT sum(weight) AS covered, {NO_BOUND}
            FROM (SELECT max_coverage(p, weight, {m}, {EPS}{arguments}) AS shapes FROM {space}s) a,
                 {space}s
            WHERE EXISTS (SELECT FROM unnest(shapes) AS shape
                          WHERE {SPACES[space][2]})""", question)

    def add_solves(self, space, m, shape, more=""):
        stored, asked = f"(SELECT points FROM stored_{space})", f"{EPS}, {shape}{more}"
        self.add(f"SELECT {PROOF} FROM maxcov_place({stored}, {m}, {asked})", (space, shape))
        self.add(f"SELECT {ENOUGH} FROM maxcov_fewest({stored}, 0.2, {asked})")
        self.add(f"SELECT {PROOF} FROM maxcov_curve({stored}, {m}, {asked})", (space, shape))

    def add_aggregates(self, space, m):
        shapes = SPACES[space][1]
        for shape in shapes:
            self.add_aggregate(space, m, f", {shape}", (space, shape))
        if space == "geography":
            self.add_aggregate(space, m, f", {shapes[0]}, true", (space, shapes[0]))
        else:
            self.add_aggregate(space, m, "", (space, "unit square"))

    def add_first_release(self, space):
        make, shapes, _ = SPACES[space]
        collect = "maxcov_collect(p, weight) AS points, maxcov_collect(p, weight, 0.01) AS cells"
        self.db.run(f"""CREATE TABLE {space}s AS SELECT {make} AS p, weight FROM demand;
                        CREATE TABLE stored_{space} AS SELECT {collect} FROM {space}s""")
        self.add(f"SELECT points::text, cells::text FROM stored_{space}")
        self.add(f"SELECT points::text, cells::text FROM (SELECT {collect} FROM {space}s) AS again")
        self.add(f"SELECT maxcov_info(maxcov_merge(cells))::text FROM stored_{space}")
        self.add_aggregates(space, M)
        for shape in shapes:
            self.add_solves(space, M, shape)
            self.add(f"""SELECT maxcov_svg((SELECT points FROM stored_{space}),
                                           max_coverage(p, weight, 1, {EPS}, {shape}))
                                LIKE '<svg%' FROM {space}s""")

    def add_second_release(self, space):
        """A numeric m, or a new argument, chooses the overload that 0.2.0 added."""
        shapes = SPACES[space][1]
        stored = f"(SELECT points FROM stored_{space})"
        sites = f"ARRAY(SELECT p FROM {space}s ORDER BY weight, p::text LIMIT 3)"
        asked = f"{stored}, {M}, {EPS}, {shapes[0]}"
        self.add(f"SELECT maxcov_collect(p)::text FROM {space}s")
        self.add_aggregates(space, f"{M}.0")
        self.add(f"SELECT maxcov_svg({stored}, title => 'Ours') LIKE '<svg%>Ours<%'")
        if space == "geography":
            # It is there to refuse the default shape, a box, which it does at the first row.
            self.add(f"""SELECT max_coverage(p, weight, {M}.0, {EPS}) IS NULL
                         FROM {space}s WHERE weight < 0""")
        if space == "point":
            # These are there to refuse a number as the shape, so the views must not run them.
            for call in (f"place({stored}, {M}, {EPS}, 2)", f"fewest({stored}, 0.2, {EPS}, 2)",
                         f"evaluate({stored}, {sites}, 2)"):
                self.add(f"SELECT count(*) = 0 FROM maxcov_{call} WHERE false")
        for shape in shapes:
            self.add_solves(space, f"{M}.0", shape, ", overlap => true")
            self.add(f"""SELECT site, weight, sole_weight, covered, total_weight
                         FROM maxcov_evaluate({stored}, {sites}, {shape})""")
        self.add(f"""SELECT max(upper_bound) >= (SELECT max(covered) FROM maxcov_place({asked}))
                     FROM maxcov_certificate({asked})""")

    def add_pairs(self):
        collect = """maxcov_collect_pairs(site, demand, weight) AS pairs,
                     maxcov_collect_pairs(site, demand, weight, cost) AS priced"""
        self.db.run(f"""
            CREATE TABLE trips AS
            SELECT site, demand, (1 + demand % 7) / (1 + trip % 3)::float8 AS weight,
                   (1 + site % 4)::float8 AS cost
            FROM generate_series(1::bigint, 300) AS demand, generate_series(1, 4) AS trip,
                 mod(demand * demand + 7 * trip * trip, 41) AS site
            UNION ALL SELECT NULL, 301, 5, NULL;
            CREATE TABLE stored_pairs AS SELECT {collect} FROM trips""")
        stored, priced = "(SELECT pairs FROM stored_pairs)", "(SELECT priced FROM stored_pairs)"
        self.add("SELECT pairs::text, priced::text FROM stored_pairs")
        self.add(f"SELECT pairs::text, priced::text FROM (SELECT {collect} FROM trips) AS again")
        self.add(f"SELECT * FROM maxcov_pairs_info({priced})")
        self.add("SELECT maxcov_merge_pairs(priced)::text FROM stored_pairs, generate_series(1, 2)")
        self.add(f"SELECT {PROOF} FROM maxcov_place({stored}, {M}, {EPS})", "pairs")
        self.add(f"SELECT {PROOF} FROM maxcov_curve({stored}, {M}, {EPS})", "pairs")
        self.add(f"SELECT {PROOF} FROM maxcov_place({priced}, budget => 6, eps => {EPS})", "budget")
        self.add(f"SELECT {ENOUGH} FROM maxcov_fewest({stored}, 0.2, {EPS})")
        self.add(f"SELECT {ENOUGH} FROM maxcov_cheapest({priced}, 0.2, {EPS})")
        self.add(f"""
            SELECT sum(best) AS covered, {NO_BOUND}
            FROM (SELECT max(weight) AS best FROM trips
                  WHERE ARRAY[site] <@ (SELECT max_coverage(site, demand, weight, {M}, {EPS})
                                        FROM trips)
                  GROUP BY demand) AS served""", "pairs")


if __name__ == "__main__":
    with Session() as session:
        session.run("CREATE EXTENSION maxcov_postgis CASCADE")
        Views(session, "0.2.0")
