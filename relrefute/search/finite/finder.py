"""The search for a finite countermodel: which sizes and symmetries to try, and for how long."""

from collections.abc import Container, Sequence
from heapq import heappop, heappush
from itertools import count

from relrefute.calculus.models import Model
from relrefute.search.budget import Budget
from relrefute.search.finite.plan import Plan, make_plan
from relrefute.search.finite.symmetry import Symmetry, no_symmetry, symmetries
from relrefute.search.finite.trial import trial
from relrefute.search.question import Question
from relrefute.search.tasks import GaveUp, Task, race

_STEPS_BEFORE_LEAPING = 20_000
_LEAST_PATIENCE = 2_000
_LONGEST_LEAP = 256


def find_model(
    questions: Sequence[Question], settled: Container[int], budget: Budget
) -> Task[Model]:
    """A countermodel to a question that is not settled. Sets `budget.no_countermodel_up_to`."""
    finder = _Finder(questions, settled, budget)
    yield from finder.plan()
    lanes = [(finder.climb(), 1.0, 0), (finder.leap(), 2.0, _STEPS_BEFORE_LEAPING)]
    return (yield from race(budget, lanes))


def model_of_size(
    questions: Sequence[Question], sizes: Sequence[int], budget: Budget
) -> Task[Model | None]:
    """A countermodel of the first of these sizes that has one. It records nothing."""
    if sizes and questions:
        plan = yield from make_plan(dict(enumerate(questions)), budget)
        for size in sizes:
            if model := (yield from trial(plan, no_symmetry(size), (), budget)):
                return model
    return None


class _Finder:
    def __init__(
        self, questions: Sequence[Question], settled: Container[int], budget: Budget
    ) -> None:
        self._open = {i: question for i, question in enumerate(questions) if question.graph}
        self._settled = settled
        self._budget = budget
        self._plan: Plan | None = None
        self._excluded = 0

    def plan(self) -> Task[Plan]:
        """The plan for the open questions. It is made afresh when half have been settled."""
        self._open = {i: question for i, question in self._open.items() if i not in self._settled}
        if not self._open:
            raise GaveUp
        if self._plan is None or 2 * len(self._open) <= len(self._plan.selectors):
            self._plan = yield from make_plan(self._open, self._budget)
        return self._plan

    def climb(self) -> Task[Model]:
        """Settle each size in turn. This alone makes the search complete."""
        budget = self._budget
        while (size := self._excluded + 1) <= budget.max_nodes:
            plan = yield from self.plan()
            if model := (yield from trial(plan, no_symmetry(size), self._settled, budget)):
                return model
            self._excluded = size
            budget.no_countermodel_up_to = max(budget.no_countermodel_up_to, size)
            yield
        raise GaveUp("max-nodes")

    def leap(self) -> Task[Model]:
        """Try larger sizes and symmetries, cheapest first, and come back with more patience."""
        queue: list[tuple[float, int, Symmetry, int]] = []
        sizes = iter(range(2, int(min(self._budget.max_nodes, _LONGEST_LEAP)) + 1))
        tickets = count()
        largest = Symmetry((), 0)
        plan = yield from self.plan()

        def enter(symmetry: Symmetry, tries: int) -> None:
            cost = _patience(plan, symmetry, tries) * _handicap(symmetry)
            heappush(queue, (cost, next(tickets), symmetry, tries))

        while True:
            while not queue or queue[0][0] > _patience(plan, largest, 0):
                if (size := next(sizes, None)) is None:
                    break
                largest = Symmetry((size,), 1)
                for symmetry in (no_symmetry(size), *symmetries(size)):
                    enter(symmetry, 0)
                self._budget.spend(100)
            if not queue or self._excluded >= self._budget.max_nodes:
                raise GaveUp
            _, _, symmetry, tries = heappop(queue)
            if symmetry.size <= self._excluded + (not symmetry.cycles):
                continue
            plan = yield from self.plan()
            patience = _patience(plan, symmetry, tries)
            try:
                model = yield from trial(plan, symmetry, self._settled, self._budget, patience)
            except GaveUp as gave_up:
                if gave_up.bound is None:
                    enter(symmetry, tries + 1)
            else:
                if model:
                    return model
            yield


def _patience(plan: Plan, symmetry: Symmetry, tries: int) -> int:
    """At first about what the encoding costs."""
    clauses = plan.clauses(symmetry.size, len(symmetry.representatives))
    return _LEAST_PATIENCE + clauses + symmetry.size**2 << 2 * tries


def _handicap(symmetry: Symmetry) -> float:
    """One orbit is the likeliest to pay."""
    return 1 if symmetry.orbits + symmetry.fixed == 1 else 3
