"""What the compiled module asks of Python while it works: wording, and someone to tell."""

import sys
import time

from ._words import warn

_NUMERIC_SETTINGS = {"eps", "min_weight", "skip_rows", "threads", "weight_scale"}
_SWITCHES = {"header", "drop_unused_nodes", "invert_weights", "offline"}

# Seconds between two reports of progress.
_TERMINAL_INTERVAL = 0.5
_LOG_INTERVAL = 5.0


class Caller:
    """The surroundings of one call. Only the calling thread uses it."""

    def __init__(self, threads: int, progress: bool) -> None:
        # 0 means all.
        self.threads = threads
        # A sketch's notices say that its values may be off, which nobody should miss.
        self.warns_of_notices = False
        self._progress = progress and sys.stderr is not None
        self._last_report = time.monotonic()
        # Of the line on a terminal that the next one replaces.
        self._line_width = 0

    def __enter__(self) -> "Caller":
        return self

    def __exit__(self, *_: object) -> None:
        self._erase()

    def spell(self, name: str, value: str | None) -> str:
        """One of the library's settings as a keyword argument."""
        if name == "timeout":
            return "the command's --timeout"
        if name == "weighted":
            return "weight=True"
        if name == "weight" and value is None:
            return "weight='NAME'"
        if name in _SWITCHES and value is not None:
            return f"{name}={value in ('yes', 'true')}"
        if value is None:
            return f"{name}=True" if name in _SWITCHES else f"{name}="
        is_number = name in _NUMERIC_SETTINGS and not value.isalpha()
        return f"{name}={value}" if is_number else f"{name}={value!r}"

    def notice(self, text: str) -> None:
        self._erase()
        if self.warns_of_notices:
            warn(text)
        elif self._progress:
            print(_printable(text), file=sys.stderr, flush=True)

    def advance(self, tasks: list[tuple[str, int, int]]) -> None:
        """Takes (label, steps done, all steps) for each task under way."""
        if not self._progress or not tasks:
            return
        # A notebook is no terminal, but it too obeys a carriage return.
        in_place = sys.stderr.isatty() or "ipykernel" in sys.modules
        now = time.monotonic()
        if now - self._last_report < (_TERMINAL_INTERVAL if in_place else _LOG_INTERVAL):
            return
        self._last_report = now
        line = "; ".join(f"{label}: {done:,} of {total:,}" for label, done, total in tasks)
        if in_place:
            print("\r" + line.ljust(self._line_width), end="", file=sys.stderr, flush=True)
            self._line_width = len(line)
        else:
            print(line, file=sys.stderr, flush=True)

    def _erase(self) -> None:
        if self._line_width:
            print("\r" + " " * self._line_width, end="\r", file=sys.stderr, flush=True)
            self._line_width = 0


def _printable(text: str) -> str:
    """A file's labels must not steer the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)
