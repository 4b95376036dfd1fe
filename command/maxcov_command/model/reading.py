"""Tells what the main input holds, and makes a case of it."""

from __future__ import annotations

import argparse

from ..files import places, trips
from ..files.headings import explain_no_header
from ..files.inputs import QUERY_PREFIX, Inputs
from ..files.regions import read_region, reads_json
from ..files.sheet import Sheet
from ..files.table import Table
from ..messages import Refusal
from .case import Case
from .network import network_case
from .points import points_case

CITIES = "natural_earth_cities.csv"
LAND = "natural_earth_land.geojson"


def _read(sheet: Sheet, options: argparse.Namespace) -> trips.Trips | tuple[Table, places.Places]:
    """Any table of numbers could be a matrix, so that comes last, and the options must suit it."""
    measured = bool(options.within or options.goal in ("median", "total_cost", "center"))
    travels = bool(options.demands or options.sites or (options.within and not options.candidates))
    if not options.matrix:
        if travels and (header := trips.find_list(sheet, measured)):
            return trips.read_list(sheet, header)
        if header := places.find_places(sheet, places.DEMAND_ROLES, places.OTHER_WEIGHTS):
            places.add_any_name(sheet, header, or_id=bool(options.assignments or options.gpkg))
            return places.read_places(sheet, header)
        if not travels and (header := trips.find_list(sheet, measured)):
            return trips.read_list(sheet, header)
    if (options.matrix or travels or measured and not options.candidates) and (
            header := trips.find_matrix(sheet)):
        return trips.read_matrix(sheet, header)
    if options.matrix:
        raise Refusal("a matrix has a first row of ids, a first column of ids, and numbers "
                      f"between; this begins {sheet.beginning()[:60]!r}")
    of_points, of_trips = places.schemas(places.DEMAND_ROLES, {})[:2], trips.list_schemas(sheet)
    raise Refusal(explain_no_header(sheet, of_trips if travels else of_points + of_trips)
                  + (". A matrix needs rows, each with its id" if travels else
                     ". If it is a matrix of travel times, give --within") * (not sheet.columns))


def main_input(options: argparse.Namespace) -> str | None:
    return QUERY_PREFIX + options.query if options.query else options.file or None


def read_case(inputs: Inputs) -> Case:
    options, samples = inputs.options, inputs.installation.samples
    location = main_input(options)
    found = inputs.read(location or str(samples / CITIES), "--column",
                        lambda sheet: _read(sheet, options))
    if isinstance(found, trips.Trips):
        return network_case(inputs, found)
    case = points_case(inputs, *found, is_sample=not location)
    if options.shell and not location:
        case.regions["land"] = inputs.read(str(samples / LAND), "", read_region,
                                           reads_json).polygons
    return case
