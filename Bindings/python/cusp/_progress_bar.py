"""A line on stderr that shows a long solve's progress."""
from __future__ import annotations

import math
import multiprocessing
import sys

from ._report import Progress

_QUIET_SECONDS = 1.0
_REDRAW_SECONDS = 0.1
_WIDTH = 20


def is_watched() -> bool:
    """Whether someone is looking at stderr, and this is not one of a pool's many processes."""
    is_terminal = sys.stderr is not None and sys.stderr.isatty()
    return (is_terminal or "ipykernel" in sys.modules) and multiprocessing.parent_process() is None


class ProgressBar:
    """It appears after a second, and is erased at the end."""

    def __init__(self, visible: bool) -> None:
        self._next = _QUIET_SECONDS if visible else math.inf
        self._length = 0

    def __enter__(self) -> ProgressBar:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._length:
            print("\r" + " " * self._length, end="\r", file=sys.stderr, flush=True)

    def show(self, progress: Progress) -> None:
        if progress.seconds < self._next:
            return
        self._next = progress.seconds + _REDRAW_SECONDS
        filled = round(_WIDTH * progress.fraction)
        known = [("error", progress.estimated_error), ("loss", progress.loss)]
        figure = next((f", {name} {value:.1e}" for name, value in known if not math.isnan(value)), "")
        line = f"[{'#' * filled:.<{_WIDTH}}] {progress.seconds:.1f} s, step {progress.step}{figure}"
        print("\r" + line.ljust(self._length), end="", file=sys.stderr, flush=True)
        self._length = max(self._length, len(line))
