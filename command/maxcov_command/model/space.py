"""The coordinates in which a question is answered, and how each file's are brought into them.

Where the coordinate system is known, circles and trips are measured along the ground, in longitude
and latitude. Boxes and polygons, and coordinates of no known system, are planar.
"""

from __future__ import annotations

import argparse
import math
import statistics
from array import array
from dataclasses import dataclass, replace

from ..files.gdal import WGS84, Gdal, crs_name, in_metres, is_geographic
from ..files.geometry import EMPTY, parse_geometry
from ..files.places import Places, fit_degrees
from ..files.regions import Polygon, Region, in_degrees, long_way_round, parse_polygons, to_wkt
from ..messages import Refusal, UsageError, about, note

# Without a size, circles get this share of the points' typical distance from their middle.
RADIUS_SHARE = 0.25
LARGEST_RADIUS = 500_000.0
METRES_PER_DEGREE = 111_195


@dataclass(frozen=True)
class Space:
    crs: str | None  # of the question
    own: str | None  # the user's, for the results
    small: bool  # the demands name no system, and their coordinates could be degrees

    @property
    def geographic(self) -> bool:
        return self.crs == WGS84


def _guess_system(places: Places, with_unit: bool) -> str | None:
    """Columns x and y may be degrees, as QGIS exports them. A length with a unit decides."""
    degrees = fit_degrees(places.known())
    if with_unit and degrees:
        note("x and y are taken for longitude and latitude in degrees; if they are planar, give "
             "lengths with no unit")
        return WGS84
    if with_unit and fit_degrees((y, x) for x, y in places.known()):
        raise Refusal("x and y look like latitude and longitude, in that order; say so with "
                      "--column lat=x --column lon=y, or give lengths with no unit")
    if with_unit:
        note("x and y are taken for metres")
    elif degrees:
        note("x and y are taken as planar; if they are degrees, give --radius a unit, as in 500m, "
             "or say --crs 4326")
    return None


def settle(places: Places, options: argparse.Namespace, gdal: Gdal) -> Space:
    """Chooses the space by the demands' places."""
    with_unit = any(length and length.in_metres for length in (
        options.radius, options.within, options.min_distance, options.margin, options.cell_size))
    if options.crs:
        with about(f"--crs {options.crs}"):
            own: str | None = gdal.crs(options.crs)
    else:
        own = gdal.crs(places.crs) if places.crs else _guess_system(places, with_unit)
    space = Space(own if options.template or not own else WGS84, own,
                  not places.crs and fit_degrees(places.known()))
    if own and options.template:
        if is_geographic(own):
            raise UsageError("lon and lat take circles only; use --radius, or name a projection "
                             "for the shapes with --crs")
        if with_unit and not in_metres(own):
            raise UsageError(f"boxes and polygons are in the units of {crs_name(own)}, which are "
                             "not metres; give lengths with no unit")
        note(f"sizes are in the units of {crs_name(own)}")
    elif own and own != WGS84 and not options.demands and not options.sites:
        note(f"the coordinates are in {crs_name(own)}; lengths are in metres along the ground")
    return space


def _system(crs: str | None, degrees: bool, space: Space, gdal: Gdal) -> str | None:
    """The coordinate system that a file is in. If it names none, that is the demands'."""
    if not space.own:
        return None
    if crs:
        return gdal.crs(crs)
    if is_geographic(space.own) and not degrees:
        raise Refusal("its coordinates are not in longitude and latitude, but the points are; "
                      "name its coordinate system with --crs")
    return WGS84 if degrees and not space.small else space.own


def bring(places: Places, space: Space, gdal: Gdal) -> Places:
    if not space.own and places.crs:
        if places.headed_in_degrees or (fit_degrees(places.known()) and not space.small):
            raise Refusal("these are lon and lat, but the points are planar; name the points' "
                          "coordinate system with --crs")
    crs = _system(places.crs, fit_degrees(places.known()), space, gdal)
    if crs and space.crs and crs != space.crs:
        texts = gdal.transform(map(places.wkt, range(len(places.x))), crs, space.crs)
        moved = [parse_geometry(text) if text else EMPTY for text in texts]
        return Places(array("d", (one.x for one in moved)), array("d", (one.y for one in moved)),
                      places.areas and [one.area for one in moved], space.crs)
    if space.geographic and not places.headed_in_degrees:
        return replace(places, x=array("d", (math.remainder(x, 360) for x in places.x)))
    return places


def bring_region(name: str, region: Region, space: Space, gdal: Gdal) -> list[Polygon]:
    polygons, degrees = region.polygons, in_degrees(region.polygons)
    if not space.own and degrees and not space.small:
        note(f"{name}: if it is in longitude and latitude, name the points' coordinate system "
             "with --crs")
    crs = _system(region.crs, degrees, space, gdal)
    if crs and space.crs and crs != space.crs:
        return parse_polygons("\n".join(gdal.transform(map(to_wkt, polygons), crs, space.crs)))
    if space.geographic and (edge := long_way_round(polygons)):
        west, east = sorted(edge)
        note(f"{name}: the edge from longitude {west:g} to {east:g} goes the long way round, "
             f"as a GIS draws it; for the short way, write {west + 360:g} in place of {west:g}")
    return polygons


def suggest_radius(places: Places, space: Space) -> float:
    """A round radius that suits the points' spread, whatever their outliers."""
    middle_x, middle_y = statistics.median_low(places.x), statistics.median_low(places.y)
    offsets = [(x - middle_x, y - middle_y) for x, y in zip(places.x, places.y)]
    if space.geographic:
        parallel = METRES_PER_DEGREE * math.cos(math.radians(middle_y))
        offsets = [(math.remainder(x, 360) * parallel, y * METRES_PER_DEGREE) for x, y in offsets]
    distances = [distance for x, y in offsets if 0 < (distance := math.hypot(x, y)) < math.inf]
    radius = float(f"{RADIUS_SHARE * statistics.median(distances):.0e}") if distances else 1.0
    return min(radius, LARGEST_RADIUS) if space.geographic else radius
