"""The one exception for bad input, and how it points at the mistake."""

import unicodedata
from typing import Any

_CONTEXT = 60
"""How many characters of a long line are shown on each side of the caret."""


class InputError(Exception):
    """Input that cannot be read. `str()` gives the place, the cause, the line and a caret."""

    def __init__(
        self,
        cause: str,
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
        excerpt: str | None = None,
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.file = file
        self.line = line
        self.column = column
        self._excerpt = excerpt

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.cause, self.file, self.line, self.column, self._excerpt)

    def __str__(self) -> str:
        return self.message(None)

    def message(self, encoding: str | None) -> str:
        """What the encoding lacks is escaped here, so that the caret still points at the place."""
        codec = encoding or "utf-8"

        def shown(text: str) -> str:
            return _printable(text).encode(codec, "backslashreplace").decode(codec)

        place = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        message = shown(f"{place}: {self.cause}" if place else self.cause)
        if self._excerpt is None or self.column is None:
            return message
        before, after = self._excerpt[: self.column - 1], self._excerpt[self.column - 1 :]
        before = shown("..." + before[-_CONTEXT:] if len(before) > _CONTEXT + 3 else before)
        after = shown(after[:_CONTEXT] + "..." if len(after) > _CONTEXT + 3 else after)
        return f"{message}\n  {before}{after}\n  {' ' * sum(map(_cells, before))}^"


def _printable(text: str) -> str:
    """A file's control characters must not reach the terminal."""
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text)


def _cells(character: str) -> int:
    if unicodedata.combining(character):
        return 0
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1
