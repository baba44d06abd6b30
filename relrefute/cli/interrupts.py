"""Ctrl-C: it always arrives, and never in the middle of recording a result."""

import _thread
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from math import inf
from time import monotonic

_SECONDS_TO_WIND_UP = 1.5
"""A repeat within this time is the same interrupt: `timeout`, for one, signals twice."""
_SECONDS_TO_RETRY = 0.02


class _State:
    heard_at = inf
    holding = False
    pending = False


def listen() -> None:
    """Make Ctrl-C, and a CI job's cancellation, raise KeyboardInterrupt."""
    signal.signal(signal.SIGINT, _interrupt)
    signal.signal(signal.SIGTERM, _interrupt)
    sys.unraisablehook = _unraisable


def ignore() -> None:
    """For a process that is already on its way out."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)


def seconds_ago() -> float:
    """Negative if there has been no interrupt."""
    return monotonic() - _State.heard_at


@contextmanager
def held() -> Iterator[None]:
    """Put off a first interrupt until the block ends. A later one is not put off."""
    _State.holding = True
    try:
        yield
    finally:
        _State.holding = False
        if _State.pending:
            _State.pending = False
            raise KeyboardInterrupt


def _interrupt(number: int, frame: object) -> None:
    if seconds_ago() < 0:
        _State.heard_at = monotonic()
        _State.pending = _State.holding
        if not _State.holding:
            raise KeyboardInterrupt
    elif seconds_ago() > _SECONDS_TO_WIND_UP:
        raise KeyboardInterrupt


def _unraisable(unraisable: "sys.UnraisableHookArgs") -> None:
    """Python drops what a finaliser raises, and the search runs finalisers all the time."""
    if isinstance(unraisable.exc_value, KeyboardInterrupt):
        from threading import Timer

        _State.heard_at = inf
        Timer(_SECONDS_TO_RETRY, _thread.interrupt_main).start()
