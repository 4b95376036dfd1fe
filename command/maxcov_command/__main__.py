"""The command as scripts/demo runs it, from the sources."""

from pathlib import Path

from .main import main
from .programs import Checkout

main("scripts/demo", Checkout(Path(__file__).resolve().parents[2]))
