"""The progress bar, in a terminal or a notebook."""

import sys
import time
from collections.abc import Callable
from typing import Any

#: True draws a bar, False draws none, and None draws one in a terminal or a notebook. A function is told (done, total).
Progress = bool | Callable[[int, int], object] | None

#: A run that is over within this time draws nothing, and a bar is redrawn at most this often.
GAP_SECONDS = 0.25
WIDTH = 30


class Bar:
    """It draws nothing, but may tell a function."""

    def __init__(self, tell: Callable[[int, int], object] | None = None) -> None:
        self._tell = tell

    def update(self, done: int, total: int) -> None:
        if self._tell:
            self._tell(done, total)

    def close(self) -> None:
        pass


class TextBar(Bar):
    """One line on standard error, which Jupyter redraws as a terminal does."""

    def __init__(self) -> None:
        self._start = self._drawn_at = time.monotonic()
        self._length = 0

    def update(self, done: int, total: int) -> None:
        now = time.monotonic()
        if now - self._drawn_at < GAP_SECONDS or done == 0:
            return
        filled, left = WIDTH * done // total, (now - self._start) * (total - done) / done
        line = f"[{'#' * filled:-<{WIDTH}}] {100 * done // total:3d} %, about {left:.0f} s left"
        self._write(line)
        self._drawn_at, self._length = now, max(self._length, len(line))

    def close(self) -> None:
        if self._length:
            self._write("")
        self._length = 0

    def _write(self, line: str) -> None:
        sys.stderr.write(f"\r{line:<{self._length}}" + ("" if line else "\r"))
        sys.stderr.flush()


def _is_in_notebook() -> bool:
    ipython: Any = sys.modules.get("IPython")
    return hasattr(ipython and ipython.get_ipython(), "kernel")


def open_bar(progress: Progress) -> Bar:
    if callable(progress):
        return Bar(progress)
    is_watched = progress is None and (_is_in_notebook() or (sys.stderr is not None and sys.stderr.isatty()))
    return TextBar() if progress or is_watched else Bar()
