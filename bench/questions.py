"""A placement problem on the table demand(location, weight), as SQL for maxcov and its rivals."""

from dataclasses import dataclass
from typing import Any

COLLECTED = "(SELECT maxcov_collect(location, weight) FROM demand)"
AT_THE_POINTS = ", candidates => ARRAY(SELECT location FROM demand)"
SCAN = "SELECT sum(weight), count(location) FROM demand"


@dataclass(frozen=True)
class Question:
    kind: str  # "circle" or "box"
    size: float  # a circle's radius, or a square's side
    m: int
    eps: float = 0.05

    def __str__(self) -> str:
        plural = {"circle": "circles", "box": "boxes"}[self.kind]
        return (f"{self.m:,} {self.kind if self.m == 1 else plural} of "
                f"{'radius' if self.kind == 'circle' else 'side'} {self.size:,g}, eps {self.eps:g}")

    @property
    def reach(self) -> float:
        """From the centre to the nearest boundary."""
        return self.size if self.kind == "circle" else self.size / 2

    @property
    def arguments(self) -> str:
        sizes = f"{self.size}" if self.kind == "circle" else f"{self.size}, {self.size}"
        return f"{self.m}, {self.eps}, maxcov_{self.kind}({sizes})"

    def aggregate(self) -> str:
        return f"""SELECT (center(shape))[0], (center(shape))[1] FROM unnest(
                       (SELECT max_coverage(location, weight, {self.arguments}) FROM demand)
                   ) AS shape"""

    def place(self, method: str = "auto", points: str = COLLECTED,
              center: str = "center[0], center[1]", more: str = "") -> str:
        return f"""SELECT {center}, covered, upper_bound, proven
                   FROM maxcov_place({points}, {self.arguments}, method => '{method}'{more})
                   ORDER BY rank"""

    def grid(self) -> str:
        """The centres of the m heaviest cells of a grid as wide as the shape."""
        width = f"{2 * self.reach}::float8"
        return f"""SELECT (i + 0.5) * {width}, (j + 0.5) * {width}
                   FROM (SELECT floor(location[0] / {width}) AS i, floor(location[1] / {width}) AS j
                         FROM demand GROUP BY i, j ORDER BY sum(weight) DESC LIMIT {self.m}
                   ) AS cells"""

    def k_means(self) -> str:
        """The weighted centres of m clusters. PostGIS reads a point's weight from its M."""
        return f"""SELECT sum(x * weight) / sum(weight), sum(y * weight) / sum(weight)
                   FROM (SELECT location[0] AS x, location[1] AS y, weight, ST_ClusterKMeans(
                             ST_MakePointM(location[0], location[1], weight), {self.m}) OVER () AS k
                         FROM demand WHERE weight > 0) AS clustered
                   GROUP BY k"""

    def self_join(self) -> str:
        """The best one shape that is centred on a point, from the table indexed(geom, weight)."""
        near = (f"ST_DWithin(site.geom, other.geom, {self.reach})" if self.kind == "circle"
                else f"ST_Expand(site.geom, {self.reach}) && other.geom")
        return f"""SELECT ST_X(geom), ST_Y(geom) FROM indexed AS site
                   ORDER BY (SELECT sum(weight) FROM indexed AS other WHERE {near}) DESC LIMIT 1"""


def proof(rows: list[tuple[Any, ...]]) -> str:
    """Describes rows that end in covered, upper_bound and proven."""
    if not rows:
        return "no shapes"
    covered, bound, proven = rows[-1][-3:]
    return f"{covered / bound:.4f}{'' if proven else ', **not proven**'}"
