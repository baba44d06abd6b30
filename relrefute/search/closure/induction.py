"""Induction on the length of a path, with the rest of the goal as the invariant.

To show A;T+;B <= K, take X = A\\K/B. The premises are then the goal again, with T and with T;X
in the place of T+, so a closure in A, B or X can be taken the same way in turn.
"""

from collections.abc import Callable, Iterator
from itertools import islice

from relrefute.calculus.derivation import Induction, Shown, Steps
from relrefute.calculus.formulas import Inclusion
from relrefute.calculus.labels import Plus
from relrefute.search.closure.occurrences import Occurrence, occurrences
from relrefute.search.closure.samples import Samples
from relrefute.search.closure.terms import meet
from relrefute.search.closure.theory import Nulls, Theory
from relrefute.search.tasks import Task

_OCCURRENCES_PER_DEPTH = 4
_MOST_REMAINDERS = 40
"""Each is a level of recursion."""


class Inductions:
    """One attempt. Its first-order searches have one level, and `prepare` runs before each."""

    def __init__(
        self,
        theory: Theory,
        level: int,
        samples: Samples | None = None,
        prepare: Callable[[Inclusion], Task[None]] | None = None,
    ) -> None:
        self.stuck: list[Inclusion] = []
        """What was left to show, and had no first-order proof."""
        self._theory = theory
        self._level = level
        self._samples = samples
        self._prepare = prepare
        self._remainders = 0

    def prove(self, goal: Inclusion, depth: int) -> Task[Steps | None]:
        """Nest at most `depth` inductions."""
        return (yield from self._show(goal, goal, depth))

    def induct(
        self, goal: Inclusion, depth: int, like: Inclusion | None = None
    ) -> Task[Steps | None]:
        """Begin with an induction on a closure in the goal, or in one that implies it."""
        theory = self._theory
        places = occurrences(like or goal, theory.budget)
        for occurrence in list(islice(places, _OCCURRENCES_PER_DEPTH * depth)):
            nulls = yield from self._at(occurrence, depth)
            if nulls is None:
                continue
            if theory.difference(remainder := occurrence.remainder):
                self._remainders += 1
                allowed = depth if self._remainders < _MOST_REMAINDERS else 0
                steps = yield from self.prove(remainder, allowed)
                if steps is None:
                    return None
                nulls += theory.record(Shown(remainder, steps))
            return (yield from theory.conclude(goal, nulls))
        return None

    def _show(self, goal: Inclusion, like: Inclusion, depth: int) -> Task[Steps | None]:
        if self._prepare:
            yield from self._prepare(goal)
        steps = yield from self._theory.erase(goal, self._level)
        if steps is not None or self._theory.countermodel(goal):
            return steps
        self.stuck.append(goal)
        return (yield from self.induct(goal, depth, like))

    def _at(self, occurrence: Occurrence, depth: int) -> Task[Nulls | None]:
        """The conclusion of an induction on this closure."""
        for fact, like in self._candidates(occurrence):
            once = occurrence.filled(fact.relation)
            base = yield from self._show(fact.premises[0], once, depth - 1)
            if base is None:
                return None
            step = yield from self._show(fact.premises[1], like, depth - 1)
            if step is not None:
                return self._theory.record(fact._replace(base=base, step=step))
        return None

    def _candidates(self, occurrence: Occurrence) -> Iterator[tuple[Induction, Inclusion]]:
        """Inductions to try, each with a goal that implies its step.

        Where the step is false of X it is true of T+ & X, if the goal is true at all.
        """
        strengthened = []
        for fact in plain_inductions(occurrence):
            absorbing = occurrence.absorbing(fact.where)
            if not self._may_hold(fact.premises[1]):
                stronger = meet(Plus(fact.relation), fact.invariant)
                strengthened.append(fact._replace(invariant=stronger))
            elif absorbing and self._may_hold(absorbing):
                yield fact, absorbing
            else:
                yield fact, occurrence.filled(fact.premises[1].left)
        for fact in strengthened:
            yield fact, occurrence.filled(fact.premises[1].left)

    def _may_hold(self, inclusion: Inclusion) -> bool:
        return self._samples is None or self._samples.holds(inclusion)


def plain_inductions(occurrence: Occurrence) -> tuple[Induction, Induction]:
    """From either end, with the proofs of the premises still to find."""
    right = Induction(occurrence.closure.operand, occurrence.residual, "right", (), ())
    return right, right._replace(where="left")
