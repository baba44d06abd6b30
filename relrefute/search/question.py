"""What every search is asked."""

from collections.abc import Iterable
from typing import NamedTuple

from relrefute.calculus.cases import Case
from relrefute.calculus.conversion import Conversion
from relrefute.calculus.labels import Slice


class Question(NamedTuple):
    """Is the basic graph empty in every model where the slices of Gamma are?"""

    graph: tuple[Slice, ...]
    gamma: tuple[Slice, ...]

    def assuming(self, slices: Iterable[Slice]) -> "Question":
        return Question(self.graph, tuple(dict.fromkeys((*self.gamma, *slices))))


def question(case: Case, conversion: Conversion) -> Question:
    nulls = [null for given in case.givens for null in conversion.difference(given.inclusion)]
    return Question(conversion.difference(case.claim), ()).assuming(nulls)
