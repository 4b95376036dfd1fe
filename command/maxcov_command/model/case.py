"""A question with all its data, as it goes to the server."""

from __future__ import annotations

from array import array
from dataclasses import dataclass, field

from ..files.places import Places
from ..files.regions import Polygon
from .goal import Goal
from .space import Space


@dataclass
class Site:
    id: str  # the user's own, and unique
    name: str | None = None  # if there is one beside the id
    cost: float | None = None
    capacity: float | None = None
    group: str | None = None
    existing: bool = False
    place: str = ""  # as WKT


@dataclass
class Demands:
    ids: list[str]
    weights: array[float]
    places: Places | None
    named: bool = True  # the ids are the user's, and not the numbers of rows
    by_area: bool = False  # the weights are still to be set to the areas


@dataclass
class Links:
    """The trips that can be used. Sites and demands are counted from 1."""

    sites: array[int]
    demands: array[int]
    distances: array[float] | None
    weights: array[float] | None  # if a demand is worth more to some sites than to others


@dataclass
class Case:
    goal: Goal
    demands: Demands
    sites: list[Site]
    space: Space | None = None  # None if nothing has a place
    links: Links | None = None  # None if the question is about points or areas

    template: str | None = None  # the shape, in SQL
    radius: float | None = None
    has_candidates: bool = False
    regions: dict[str, list[Polygon]] = field(default_factory=dict)  # inside, outside and land

    @property
    def has_areas(self) -> bool:
        return bool(self.demands.places and self.demands.places.areas)
