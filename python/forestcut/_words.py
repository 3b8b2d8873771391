"""Wording for errors and warnings."""

import difflib
import inspect
import reprlib
import warnings
from collections.abc import Hashable, Iterable

_SHORT = reprlib.Repr()
_SHORT.maxstring = _SHORT.maxother = 80
_SHORT.maxlist = 12


def shown(value: object) -> str:
    return _SHORT.repr(value)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def suggestion(name: object, known: Iterable[object]) -> str | None:
    """A question that names the known name most like `name`, if any is like it."""
    by_text = {str(own).lower(): own for own in known}
    closest = difflib.get_close_matches(str(name).lower(), by_text, n=1)
    return f"did you mean {shown(by_text[closest[0]])}?" if closest else None


def in_any_case(name: Hashable, known: Iterable[Hashable]) -> Hashable:
    """The known name that `name` stands for: itself, or else the only one that differs in case."""
    names = list(dict.fromkeys(known))
    if name in names or not isinstance(name, str):
        return name
    alike = [own for own in names if isinstance(own, str) and own.lower() == name.lower()]
    return alike[0] if len(alike) == 1 else name


def warn(text: str) -> None:
    """Warns at the line that called into the package."""
    level = 1
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(text, stacklevel=level)
