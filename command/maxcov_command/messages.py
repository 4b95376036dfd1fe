"""What the command says on standard error: refusals, notes and progress."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal

MOST_NAMED = 5

# In seconds. Work that ends sooner than the first is not mentioned.
FIRST_PROGRESS = 2.0
PROGRESS_INTERVAL = 10.0


class Refusal(Exception):
    """The command cannot go on. The message names the cause, in one line."""


class UsageError(Refusal):
    """The options are at fault, and no file is."""


class MissingProgram(Refusal):
    """The installation is at fault, and no file is."""


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def note(text: str) -> None:
    say(f"Note: {text}")


def listed(names: Sequence[str], most: int = MOST_NAMED) -> str:
    more = len(names) - most
    return ", ".join(map(repr, names[:most])) + f" and {more:,} more" * (more > 0)


def plain(number: float, digits: int = 15) -> str:
    """With no exponent and no trailing zeros."""
    return f"{Decimal(f'{number:.{digits}g}'):f}"


def literal(number: float) -> str:
    """Exactly, and as SQL reads it."""
    return repr(number).removesuffix(".0")


@contextmanager
def about(name: str) -> Iterator[None]:
    """Puts an input's name before the refusals that it causes."""
    try:
        yield
    except (UsageError, MissingProgram):
        raise
    except Refusal as refusal:
        raise Refusal(f"{name}: {refusal}") from refusal


@contextmanager
def working(activity: str) -> Iterator[None]:
    """Says from time to time that a long activity goes on."""
    started, done = time.monotonic(), threading.Event()

    def report() -> None:
        pause = FIRST_PROGRESS
        while not done.wait(pause):
            say(f"{activity} ({time.monotonic() - started:.0f} s)")
            pause = PROGRESS_INTERVAL

    reporter = threading.Thread(target=report, daemon=True)
    reporter.start()
    try:
        yield
    finally:
        done.set()
        reporter.join()
