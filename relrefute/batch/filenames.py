"""A file name for each goal: safe on every system, and different from all the others."""

import re
from collections import Counter
from collections.abc import Iterable
from pathlib import PurePath

from relrefute.syntax.goals import Goal

_LONGEST_PART = 60


class FileNames:
    """Made from all the goals that were read, so that filters and shards agree on names."""

    def __init__(self, goals: Iterable[Goal]) -> None:
        plain = {(goal.file, goal.name): _plain(goal) for goal in goals}
        uses = Counter(name.lower() for name in plain.values())
        seen: Counter[str] = Counter()
        self._names = {}
        for key, name in plain.items():
            seen[name.lower()] += 1
            # No plain name holds a dot, so a numbered one cannot collide with one.
            numbered = f"{name}.{seen[name.lower()]}"
            self._names[key] = name if uses[name.lower()] == 1 else numbered

    def name(self, goal: Goal, suffix: str) -> str:
        """Such as `paper-example_2_1.json`, for the suffix `.json`."""
        return self._names[goal.file, goal.name] + suffix


def _plain(goal: Goal) -> str:
    # The hyphen also keeps clear of the names that Windows reserves, such as `con`.
    return f"{_safe(PurePath(goal.file).stem)}-{_safe(goal.name)}"


def _safe(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9_]+", "_", text).strip("_")[:_LONGEST_PART] or "goal"
