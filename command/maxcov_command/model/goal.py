"""What is to be made the best of, and which options go with that."""

from __future__ import annotations

import argparse
from dataclasses import dataclass

from ..messages import UsageError

DEFAULT_M = 20
DEFAULT_EPS = 0.02
COVERS_A_SHARE = ("fewest", "cheapest")
SUMS_TRIPS = ("median", "total_cost")

# Options that only maxcov_locate takes, and the goals that take them, where not all do.
ALLOCATING: dict[str, tuple[str, ...]] = {
    "capacity": (), "whole": (), "per_group": (), "move": (), "busy": ("coverage",),
    "times": ("coverage", "center", *COVERS_A_SHARE), "penalty": SUMS_TRIPS}


@dataclass(frozen=True)
class Goal:
    name: str
    m: int | None
    budget: float | None
    share: float | None
    within: float | None
    allocates: bool  # it is a question for maxcov_locate

    @property
    def counts_costs(self) -> bool:
        return self.budget is not None or self.name in ("total_cost", "cheapest")


def given(options: argparse.Namespace, *names: str) -> list[str]:
    """The flags of those options that were given."""
    values = {name: getattr(options, name) for name in names}
    return ["--" + name.replace("_", "-") for name, value in values.items()
            if value is not None and value is not False]


def asks_allocation(options: argparse.Namespace) -> bool:
    return bool(given(options, *ALLOCATING)) or options.goal in (*SUMS_TRIPS, "center")


def check_options(options: argparse.Namespace) -> None:
    """Refuses what is wrong whatever the files hold."""
    name = options.goal or ("coverage" if options.share is None else "fewest")
    for option, goals in [*ALLOCATING.items(), ("share", ("center", *COVERS_A_SHARE))]:
        for flag in given(options, option) if goals and name not in goals else ():
            raise UsageError(f"{flag} is not for the goal {name}, only for {', '.join(goals)}")
    if not options.goal and options.share is not None and given(options, "m", "budget"):
        raise UsageError(f"{'-m' if options.m is not None else '--budget'} and --share are two "
                         "questions; ask one, or name the --goal")
    if len(clash := given(options, "times", "busy", "capacity")) > 1:
        raise UsageError(f"{clash[0]} and {clash[1]} cannot be used together")
    if name in ("median", "center") and not given(options, "m", "budget", "move"):
        raise UsageError(f"the goal {name} needs -m or --budget")
    if options.margin and not options.recenter:
        raise UsageError("--margin needs --recenter")


def goal_of(options: argparse.Namespace, within: float | None, has_costs: bool,
            allocates: bool) -> Goal:
    name = options.goal or ("coverage" if options.share is None else
                            "cheapest" if has_costs else "fewest")
    if name in ("cheapest", "total_cost") and not has_costs:
        raise UsageError(f"the goal {name} needs the sites' costs, in a column headed cost")
    m, share = options.m, options.share
    if name in COVERS_A_SHARE and share is None:
        share = 1.0
    if name == "coverage" and not given(options, "m", "budget", "move"):
        m = DEFAULT_M
    return Goal(name, m, options.budget, share, within, allocates)
