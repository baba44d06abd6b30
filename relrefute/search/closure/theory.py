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

    def erase(self, goal: Inclusion, effort: int) -> Task[Steps | None]:
        """Steps for the goal's difference, from `gamma` and without induction."""
        graph = self.difference(goal)
        if graph in self._erased or goal in self.countermodels:
            return self._erased.get(graph)
        failure = self._failures.get(graph)
        if failure and failure.gamma == len(self.gamma) and failure.effort >= effort:
            return None
        self._failures[graph] = _Failure(len(self.gamma), effort)
        search = ground.Search(Question(graph, self.gamma), self.budget)
        found = yield from within(self.budget, effort, search.run())
        if found is None:
            self.branches[goal] = search.branch()
        elif isinstance(found, Model):
            self.countermodels[goal] = found
        else:
            self._erased[graph] = self._adopt(found)
        return self._erased.get(graph)

    def follows(self, goal: Inclusion, nulls: Sequence[Slice]) -> Task[Steps]:
        """Steps for a goal that is known to follow from these slices alone."""
        asked = Question(self.difference(goal), ()).assuming(nulls)
        found = yield from ground.prove(asked, self.budget)
        assert isinstance(found, Argument), "a valid inclusion has no countermodel"
        steps = self._erased[asked.graph] = self._adopt(found)
        return steps

    def argument(self, steps: Steps) -> Argument:
        """The argument that ends with these steps for the claim."""
        return without_unused_facts(Argument(tuple(self._facts), steps), self._conversion)

    def _adopt(self, argument: Argument) -> Steps:
        self._facts += argument.facts
        return argument.steps
