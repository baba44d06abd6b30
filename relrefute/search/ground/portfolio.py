"""The strategies that share the work on each slice of a question."""

from collections.abc import Callable

from relrefute.calculus.derivation import Argument
from relrefute.calculus.drafts import Draft
from relrefute.calculus.labels import Slice
from relrefute.calculus.models import Model
from relrefute.search.budget import Budget
from relrefute.search.ground.choosers import shallowest
from relrefute.search.ground.clauses import Clauses
from relrefute.search.ground.saturation import Chooser, Saturation
from relrefute.search.ground.signature import Signature
from relrefute.search.ground.view import Reading
from relrefute.search.question import Question
from relrefute.search.tasks import GaveUp, Task, race

STRATEGIES: list[tuple[Reading, Callable[[], Chooser], float, int]] = [
    (Reading.NATURAL, lambda: shallowest, 3, 0),
    (Reading.FAIR, lambda: shallowest, 1, 10_000),
]


def prove(question: Question, budget: Budget) -> Task[Argument | Model]:
    """Erase each slice of the graph, or find a countermodel. A closure counts as a name."""
    return Search(question, budget).run()


class Search:
    """`prove`, for a caller that wants to see where it is stuck."""

    def __init__(self, question: Question, budget: Budget) -> None:
        self._question = question
        self._budget = budget
        self._leading: Saturation | None = None

    def branch(self) -> Draft:
        """The names and closures on the open branch of the first strategy."""
        if self._leading is None:
            return Draft(1, frozenset())
        return self._leading.draft()

    def run(self) -> Task[Argument | Model]:
        arguments = []
        for slice_ in self._question.graph:
            self._leading = None
            signature = Signature(self._question.gamma, self._budget.tick)
            entrants = [
                (self._saturate(signature, slice_, reading, chooser), share, wait)
                for reading, chooser, share, wait in STRATEGIES
            ]
            found = yield from race(self._budget, entrants)
            if found is None:
                raise GaveUp
            if isinstance(found, Model):
                return found
            arguments.append(found)
        return Argument(
            tuple(fact for argument in arguments for fact in argument.facts),
            tuple(step for argument in arguments for step in argument.steps),
        )

    def _saturate(
        self, signature: Signature, start: Slice, reading: Reading, chooser: Callable[[], Chooser]
    ) -> Task[Argument | Model | None]:
        saturation = Saturation(Clauses(signature, start, self._budget), reading, chooser())
        self._leading = self._leading or saturation
        try:
            return (yield from saturation.run())
        except GaveUp as gave_up:
            if gave_up.bound is None:
                return None  # The branch is saturated, so no other strategy can close it.
            raise
