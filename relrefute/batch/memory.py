"""Measuring a goal's memory, and giving it back afterwards."""

import gc
import os
import sys
from contextlib import suppress

from relrefute.result import Result

_MIB = 1 << 20
_OBJECTS_WORTH_COLLECTING = 5_000
_SECONDS_WORTH_TRIMMING = 0.5


class Gauge:
    """How far the process has grown since it was first asked. Small goals never ask."""

    def __init__(self, limit_mib: int | None) -> None:
        self._limit_mib = limit_mib
        self._start: int | None = None

    def exceeded(self) -> bool:
        if self._limit_mib is None:
            return False
        now = resident()
        if self._start is None:
            self._start = now
        return now - self._start > self._limit_mib * _MIB


def resident() -> int:
    """The bytes of this process that are in memory."""
    if sys.platform == "linux":
        try:
            with open("/proc/self/statm", "rb", buffering=0) as pages:
                return int(pages.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
        except OSError:  # /proc is not mounted: the peak is the next best thing
            import resource

            return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024
    else:
        import psutil

        return int(psutil.Process().memory_info().rss)


def take_over_collection() -> None:
    """From now on, collect cycles only in `give_back`. For processes that are ours alone.

    The search makes millions of objects, which the collector would scan again and again.
    """
    gc.disable()
    gc.freeze()


def give_back(result: Result) -> None:
    """Free what the search for it left behind, if `take_over_collection` is in force."""
    if gc.isenabled():
        return
    large = result.seconds > _SECONDS_WORTH_TRIMMING or result.reason == "max-memory"
    if large or gc.get_count()[0] > _OBJECTS_WORTH_COLLECTING:
        gc.collect(0)  # with the collector off, all that the goal made is still young
    if large and sys.platform == "linux":
        import ctypes

        with suppress(AttributeError, OSError):  # only glibc has it, or needs it
            ctypes.CDLL(None).malloc_trim(0)
