"""Induction on the length of a path, with the rest of the goal as the invariant.

To show A;T+;B <= K, take X = A\\K/B. The premises are then the goal again, with T and with T;X
in the place of T+, so a closure in A, B or X can be taken the same way in turn.
"""

from collections.abc import Iterator
from itertools import islice

from relrefute.calculus.derivation import Induction, Shown, Steps
from relrefute.calculus.formulas import Inclusion
from relrefute.calculus.labels import Label, Plus
from relrefute.search.closure.occurrences import Occurrence, occurrences
from relrefute.search.closure.terms import meet, product
from relrefute.search.closure.theory import Nulls, Theory
from relrefute.search.tasks import Task

_OCCURRENCES_PER_LEVEL = 4


class Inductions:
    """One attempt, with `level` steps for each first-order search."""

    def __init__(self, theory: Theory, level: int) -> None:
        self.stuck: list[Inclusion] = []
        """The premises for which no first-order proof was found."""
        self._theory = theory
        self._level = level

    def prove(self, goal: Inclusion, depth: int, like: Inclusion | None = None, level=None) -> Task[Steps | None]:
        """Nest at most `depth` inductions, on the closures in `like`, which implies the goal."""
        theory = self._theory
        steps = yield from theory.erase(goal, self._level if level is None else level)
        if steps is not None or theory.open_slice(goal) in theory.countermodels:
            return steps
        self.stuck.append(goal)
        places = occurrences(like or goal, theory.budget)
        for occurrence in list(islice(places, _OCCURRENCES_PER_LEVEL * depth)):
            nulls = yield from self._at(occurrence, depth)
            if nulls is not None:
                return (yield from theory.conclude(goal, nulls))
        return None

    def _at(self, occurrence: Occurrence, depth: int) -> Task[Nulls | None]:
        for fact in self._candidates(occurrence):
            nulls = yield from self._induction(fact, occurrence, depth - 1)
            if nulls is not None:
                remainder = occurrence.remainder
                if not self._theory.difference(remainder):
                    return nulls
                steps = yield from self.prove(remainder, depth)
                return None if steps is None else nulls + self._theory.record(Shown(remainder, steps))
        return None

    def _candidates(self, occurrence: Occurrence) -> Iterator[Induction]:
        """With T+ & X as the invariant the step is sure to be true, but has more to wade through."""
        step, plain = occurrence.closure.operand, occurrence.residual
        samples = self._theory.samples
        facts = [Induction(step, plain, where, (), ()) for where in ("right", "left")]
        failing = [f for f in facts if samples is not None and not samples.holds(f.premises[1])]
        yield from [fact for fact in facts if fact not in failing]
        yield from [fact._replace(invariant=meet(Plus(step), plain)) for fact in failing]

    def _induction(self, fact: Induction, occurrence: Occurrence, depth: int) -> Task[Nulls | None]:
        step, invariant = fact.relation, fact.invariant
        base = yield from self._premise(fact, 0, occurrence.filled(step), depth)
        if base is None:
            return None
        path = product(step, invariant) if fact.where == "left" else product(invariant, step)
        like = occurrence.filled(path)
        wider = occurrence.absorbing(fact.where)
        samples = self._theory.samples
        if wider and invariant is occurrence.residual and (samples is None or samples.holds(wider)):
            like = wider
        longer = yield from self._premise(fact, 1, like, depth)
        if longer is None:
            return None
        return self._theory.record(fact._replace(base=base, step=longer))

    def _premise(self, fact: Induction, index: int, like: Inclusion, depth: int) -> Task[Steps | None]:
        return (yield from self.prove(fact.premises[index], depth, like))
