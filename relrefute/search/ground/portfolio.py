"""The strategies that share the work on each slice of a question."""

from relrefute.calculus.derivation import Argument
from relrefute.calculus.drafts import Draft
from relrefute.calculus.labels import Slice
from relrefute.calculus.models import Model
from relrefute.search.budget import Budget
from relrefute.search.ground.choosers import demanded, shallowest
from relrefute.search.ground.clauses import Clauses
from relrefute.search.ground.saturation import Chooser, Saturation
from relrefute.search.ground.signature import Signature
from relrefute.search.ground.view import Reading
from relrefute.search.ground.words import rewrite
from relrefute.search.question import Question
from relrefute.search.tasks import GaveUp, Task, race


def prove(question: Question, budget: Budget) -> Task[Argument | Model]:
    """Erase each slice of the graph, or find a countermodel. A closure counts as a name."""
    return Search(question, budget).run()


class Search:
    """`prove`, for a caller that wants to see where it is stuck."""

    def __init__(self, question: Question, budget: Budget) -> None:
        self._question = question
        self._budget = budget
        self._signature = Signature(question.gamma, budget.tick)
        for slice_ in question.graph:
            self._signature.atoms(slice_)
        self.has_closure = self._signature.has_closure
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
            found = yield from race(self._budget, self._strategies(slice_))
            if found is None:
                raise GaveUp
            if isinstance(found, Model):
                return found
            arguments.append(found)
        return Argument(
            tuple(fact for argument in arguments for fact in argument.facts),
            tuple(step for argument in arguments for step in argument.steps),
        )

    def _strategies(self, start: Slice) -> list[tuple[Task[Argument | Model | None], float, int]]:
        """Each with its share of the steps, and how long it waits before it joins in."""
        return [
            (self._saturate(start, Reading.NATURAL, shallowest), 1, 0),
            (self._saturate(start, Reading.FAIR, shallowest), 0.1, 20_000),
            (self._saturate(start, Reading.NATURAL, demanded), 0.2, 10_000),
            (rewrite(self._signature, start, self._budget), 1, 5_000),
            (self._resolve(start, "negative_first"), 0.25, 8_000),
            (self._resolve(start, "maximal"), 0.15, 30_000),
        ]

    def _saturate(
        self, start: Slice, reading: Reading, choose: Chooser
    ) -> Task[Argument | Model | None]:
        clauses = Clauses(self._signature, start, self._budget)
        saturation = Saturation(clauses, reading, choose)
        self._leading = self._leading or saturation
        try:
            return (yield from saturation.run())
        except GaveUp as gave_up:
            if gave_up.bound is None:
                return None  # The branch is saturated, so no other strategy can close it.
            raise

    def _resolve(self, start: Slice, selection: str) -> Task[Argument | Model | None]:
        from relrefute.search.resolution import selection as s
        from relrefute.search.resolution import strategy

        select = getattr(s, selection)
        return (yield from strategy.resolve(self._question.gamma, start, select, self._budget))
