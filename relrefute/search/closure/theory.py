"""The facts found so far for one case, and first-order proofs from them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from relrefute.calculus.cases import Case
from relrefute.calculus.conversion import Conversion
from relrefute.calculus.derivation import Argument, Fact, Steps, Unfold
from relrefute.calculus.formulas import Inclusion
from relrefute.calculus.labels import Label, Slice
from relrefute.calculus.usage import without_unused_facts
from relrefute.search.budget import Budget
from relrefute.search.question import Question, question
from relrefute.search.tasks import Task, within
from relrefute.calculus.kernel import consequences
from relrefute.calculus.models import Model
from relrefute.search import ground
from relrefute.calculus.drafts import Draft
from relrefute.search.closure.samples import Samples

Nulls = tuple[Slice, ...]
_STEPS_PER_CONVERSION = 40


class _Failure(NamedTuple):
    gamma: int
    effort: int


class Theory:
    """Facts only accumulate, so steps that were valid once stay so, whichever search made them.

    The kernel's Gamma has the consequences of every fact. `gamma` has only those that are worth
    giving to every first-order search.
    """

    def __init__(self, case: Case, conversion: Conversion, budget: Budget) -> None:
        self.case = case
        self.budget = budget
        self.gamma = question(case, conversion).gamma
        self.countermodels: dict[Inclusion, Model] = {}
        self.branches: dict[Inclusion, Draft] = {}
        """For a goal that was not proved, the open branch on which the search stopped."""
        self.samples: Samples | None = None
        self.unfoldings: Nulls = ()
        self._conversion = conversion
        self._facts: list[Fact] = []
        self._unfolded: set[Unfold] = set()
        self._erased: dict[Nulls, Steps] = {}
        self._failures: dict[Nulls, _Failure] = {}

    def difference(self, inclusion: Inclusion) -> Nulls:
        before = len(self._conversion.converted)
        slices = self._conversion.difference(inclusion)
        self.budget.spend(10 + _STEPS_PER_CONVERSION * (len(self._conversion.converted) - before))
        return slices

    def basic(self, term: Label) -> Nulls:
        return self._conversion.basic(term).slices

    def record(self, fact: Fact) -> Nulls:
        self._facts.append(fact)
        return tuple(consequences(fact, self._conversion))

    def share(self, nulls: Iterable[Slice]) -> None:
        self.gamma = tuple(dict.fromkeys((*self.gamma, *nulls)))

    def unfolding(self, unfold: Unfold) -> tuple[Nulls, Nulls]:
        """The slices that take a closure apart, and those that put it together."""
        apart, together = map(self.difference, unfold.inclusions)
        if unfold not in self._unfolded:
            self._unfolded.add(unfold)
            self.record(unfold)
        return apart, together

    def erase(self, goal: Inclusion, level: int) -> Task[Steps | None]:
        """Steps for the goal's difference, without induction. Level 0 does not unfold."""
        steps: Steps = ()
        for slice_ in self.difference(goal):
            for tried in dict.fromkeys((0, level)):
                yield from self._attempt(slice_, tried)
            if slice_ not in self._erased:
                return None
            steps += self._erased[slice_]
        return steps

    def quick(self, goal):
        search = ground.prove(Question(self.difference(goal), self.gamma + self.unfoldings), self.budget)
        return (yield from within(self.budget, 3000, search)) is not None

    def open_slice(self, goal: Inclusion) -> Slice:
        return next(slice_ for slice_ in self.difference(goal) if slice_ not in self._erased)

    def _attempt(self, slice_: Slice, level: int) -> Task[None]:
        if slice_ in self._erased or slice_ in self.countermodels:
            return
        if self._failures.get(slice_, (0, -1)) >= (len(self.gamma), level):
            return
        self._failures[slice_] = len(self.gamma), level
        gamma = self.gamma + self.unfoldings if level else self.gamma
        search = ground.Search(Question((slice_,), gamma), self.budget)
        self.budget.spend(40 * len(gamma))
        task = self._while_small(search, slice_.size + 3 + 3 * level) if level else search.run()
        found = yield from within(self.budget, 15_000 << level, task)
        if isinstance(found, Argument):
            self._erased[slice_] = self._adopt(found)
        elif isinstance(found, Model):
            self.countermodels[slice_] = found
        elif level:
            self.branches[slice_] = search.branch()

    def _while_small(self, search, nodes):
        task = search.run()
        spent, due = 0, 4000
        try:
            while True:
                before = self.budget.steps
                next(task)
                spent += self.budget.steps - before
                if spent > due:
                    due = spent + 1000
                    if search.branch().size > nodes:
                        return None
                yield
        except StopIteration as stop:
            return stop.value
        finally:
            task.close()

    def follows(self, goal: Inclusion, nulls: Sequence[Slice]) -> Task[Steps]:
        """Steps for a goal that is known to follow from these slices alone."""
        asked = Question(self.difference(goal), ()).assuming(nulls)
        found = yield from ground.prove(asked, self.budget)
        assert isinstance(found, Argument), "a valid inclusion has no countermodel"
        return self._adopt(found)

    def argument(self, steps: Steps) -> Argument:
        """The argument that ends with these steps for the claim."""
        return without_unused_facts(Argument(tuple(self._facts), steps), self._conversion)

    def conclude(self, goal: Inclusion, nulls: Nulls) -> Task[Steps]:
        steps: Steps = ()
        for slice_ in self.difference(goal):
            if slice_ not in self._erased:
                found = yield from ground.prove(Question((slice_,), ()).assuming(nulls), self.budget)
                self._erased[slice_] = self._adopt(found)
            steps += self._erased[slice_]
        return steps

    def _adopt(self, argument: Argument) -> Steps:
        self._facts += argument.facts
        return argument.steps
