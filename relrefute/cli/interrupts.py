"""Ctrl-C: it always arrives, and never in the middle of recording a result."""

import _thread
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager

_SECONDS_TO_RETRY = 0.02


class _State:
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


@contextmanager
def held() -> Iterator[None]:
    """Put off a first interrupt until the block ends. A second is not put off."""
    _State.holding = True
    try:
        yield
    finally:
        _State.holding = False
    if _State.pending:
        _State.pending = False
        raise KeyboardInterrupt


def _interrupt(number: int, frame: object) -> None:
    if _State.holding and not _State.pending:
        _State.pending = True
    else:
        raise KeyboardInterrupt


def _unraisable(unraisable: "sys.UnraisableHookArgs") -> None:
    """Python drops what a finaliser raises, and the search runs finalisers all the time."""
    if isinstance(unraisable.exc_value, KeyboardInterrupt):
        from threading import Timer

        Timer(_SECONDS_TO_RETRY, _thread.interrupt_main).start()
