"""Reports on a run while it lasts."""

import json
import math
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

_SILENT_SECONDS = 1.0


@dataclass(frozen=True)
class Progress:
    """The state of a run. The interval's ends are infinite until the method has some."""

    phase: str
    seconds: float
    seconds_left: float | None
    ln_z_low: float
    ln_z_high: float

    def __str__(self) -> str:
        bounded = math.isfinite(self.ln_z_low) or math.isfinite(self.ln_z_high)
        interval = f"ln Z in [{self.ln_z_low:.3f}, {self.ln_z_high:.3f}], " if bounded else ""
        left = "" if self.seconds_left is None else f", about {self.seconds_left:.0f} s left"
        return f"{self.phase}: {interval}{self.seconds:.0f} s{left}"


Listener = Callable[[Progress], object]


def parse(line: str) -> Progress | None:
    """The report on a line of standard error, or None if the line holds something else."""
    try:
        data = json.loads(line)
        return Progress(
            data["phase"],
            data["seconds"],
            data["secondsLeft"],
            float(data["lnZLow"]),
            float(data["lnZHigh"]),
        )
    except (ValueError, KeyError, TypeError):
        return None


@contextmanager
def listening(wanted: bool | Listener | None) -> Iterator[Listener]:
    """The caller's listener, or one that keeps a line up to date and erases it at the end."""
    if callable(wanted):
        yield wanted
        return
    shown = _is_watched() if wanted is None else wanted
    width = 0

    def show(progress: Progress) -> None:
        nonlocal width
        if shown and (wanted or progress.seconds >= _SILENT_SECONDS):
            # Notebooks honour a carriage return, but not the code that erases a line.
            width = max(width, len(str(progress)))
            print("\r" + str(progress).ljust(width), end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if width:
            print("\r" + " " * width + "\r", end="", file=sys.stderr, flush=True)


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
