"""Guessing the lemma that a proof lacks, from the open branch on which it is stuck.

On such a branch some arc T+ stands for no path. So look for a small inclusion that supposes
T+, holds in every sample, and fails on the branch: once proved, it closes the branch.
"""

from collections.abc import Container, Iterator, Sequence
import itertools
from itertools import islice
from typing import NamedTuple

from relrefute.calculus.drafts import Draft
from relrefute.calculus.formulas import Inclusion
from relrefute.calculus.labels import BOT, IDENTITY, TOP, Label, Name, Plus, Product, Reflexive, Star
from relrefute.calculus.models import natural_model
from relrefute.search.closure.bounds import Bounds
from relrefute.search.closure.samples import Samples
from relrefute.search.closure.terms import converse, join, meet, product
from relrefute.search.closure.theory import Theory
from relrefute.search.closure.vocabulary import Vocabulary, Word, is_closure
from relrefute.search.tasks import Task

_MOST_NODES = 16
_SETTLED_NODES = 7
"""The oldest nodes of a branch, between which first-order reasoning has likely done its work."""
_CHEAPEST_BOUND = 8
_PRICE_OF_EMPTINESS = 25
_PRICE_OF_SIMULATION = 22
_FOR_COMMUTING = 9


class Conjecture(NamedTuple):
    cost: float
    inclusion: Inclusion


class Guesser:
    def __init__(self, theory: Theory, vocabulary: Vocabulary, samples: Samples) -> None:
        self._theory = theory
        self._vocabulary = vocabulary
        self._samples = samples
        self._bounds = Bounds(vocabulary, samples, theory.budget)
        self._table: list[Inclusion] | None = None
        self._patterns = sorted(self._left_sides(), key=lambda pattern: pattern[0])
        theory.budget.spend(15 * len(self._patterns))

    def simulations(self) -> Task[list[Conjecture]]:
        """A;T+ <= U+;A where A;T <= U;A in the samples, and the mirrors. No branch is needed."""
        found = []
        pluses, holds = self._vocabulary.closures, self._samples.holds
        for name in [term for term in self._vocabulary.letters if isinstance(term, Name)]:
            for plus in pluses:
                for way in (product, _mirrored):
                    one, many = way(name, plus.operand), way(name, plus)
                    if self._samples.value(one) and name is not plus.operand:
                        if holds(Inclusion(one, way(plus.operand, name))):
                            lemma = Inclusion(many, way(plus, name))
                            found.append(Conjecture(_PRICE_OF_SIMULATION, lemma))
                yield
        return found

    def flat(self, draft: Draft, known: Container[Inclusion]) -> Task[list[Inclusion]]:
        """Those that fail on this branch and make no node, so that they cost a search little."""
        if self._table is None:
            self._table = yield from self._multiplication_table()
        branch = self._as_model(draft)
        self._theory.budget.spend(2 * len(self._table))
        return [lemma for lemma in self._table if lemma not in known and not branch.holds(lemma)]

    def _multiplication_table(self) -> Task[list[Inclusion]]:
        """T+ <= T+;D for a test D, and A;T+ <= B or B | C, for names and closures."""
        letters, holds = self._vocabulary.letters, self._samples.holds
        plain = [letter for letter, cost in letters.items() if cost < 12]
        tests = [t for t in letters if not isinstance(t, Product) and holds(Inclusion(t, IDENTITY))]
        factors = [t for t in dict.fromkeys(plain + tests) if Star not in (type(t), type(converse(t)))]
        factors.sort(key=is_closure)
        table = []
        for plus, way in itertools.product(self._vocabulary.closures, (product, _mirrored)):
            table += filter(holds, [Inclusion(plus, way(test, plus)) for test in tests])
            for term in [plus, *[way(factor, plus) for factor in factors]]:
                if not self._samples.value(term):
                    table.append(Inclusion(term, BOT))
                    continue
                bounds = [
                    join(*[product(*word.letters) for word in words])
                    for _, words in self._bounds.of(term)
                    if all(len(word.letters) < 2 and word.cost < 12 for word in words)
                ]
                bounds.sort(key=lambda bound: (self._samples.value(bound).bit_count(), bound.depth))
                table += [Inclusion(term, bound) for bound in bounds if bound is not term][:1]
                yield
        return list(dict.fromkeys(table))

    def conjectures(self, draft: Draft, most: float, known: Container[Inclusion]) -> Task[list[Conjecture]]:
        """Those that fail on this branch and cost about `most` or less."""
        branch = self._as_model(draft)
        oldest = range(min(draft.size, _SETTLED_NODES))
        ages = [branch.pack([[(u, v) for u in oldest[: n + 1] for v in oldest[: n + 1]]]) for n in oldest]
        found: list[Conjecture] = []
        for cost, term in self._patterns:
            if cost + _CHEAPEST_BOUND > most:
                break
            if pairs := branch.value(term) & ages[-1]:
                violated = (
                    Conjecture(cost + price + sum(not bad & age for age in ages), Inclusion(term, bound))
                    for price, bound in self._right_sides(term, cost, most)
                    if (bad := pairs & ~branch.value(bound)) and Inclusion(term, bound) not in known
                )
                found += islice(violated, 5 if isinstance(term, Plus) else 2)
            self._theory.budget.spend(5)
            yield
        return found

    def _as_model(self, draft: Draft) -> Samples:
        """The branch as a model, but that a closure holds only where it has an arc."""
        size = min(draft.size, _MOST_NODES)
        arcs = frozenset((u, label, v) for u, label, v in draft.arcs if max(u, v) < size)
        model = Samples([natural_model(Draft(size, arcs))], self._theory.budget)
        typed = [Plus(t.operand) for t in self._vocabulary.subterms if isinstance(t, Plus | Star)]
        for plus in dict.fromkeys(typed + self._vocabulary.closures):
            ((x, basic, y),) = self._theory.basic(plus)[0].arcs
            pairs = [(u, v) if x < y else (v, u) for u, label, v in arcs if label is basic]
            model.values[plus] = model.pack([pairs])
            self._theory.budget.spend(10 + len(arcs) // 4)
        return model

    def _right_sides(self, term: Label, cost: float, most: float) -> Iterator[tuple[float, Label]]:
        value = self._samples.value(term)
        if not value:
            yield _PRICE_OF_EMPTINESS, BOT
            return
        # A factor that changes nothing in the samples seldom makes a lemma more useful.
        idle = 15 * (not isinstance(term, Plus) and value in map(self._samples.value, term.parts))
        for price, words in self._bounds.of(term):
            price -= _FOR_COMMUTING * self._commutes(term, words)
            if cost + price + idle <= most:
                self._theory.budget.spend(12)
                yield price + idle, join(*[product(*word.letters) for word in words])

    def _commutes(self, term: Label, words: Sequence[Word]) -> bool:
        """Is it of the form A;T+ <= U*;A, or nearly? Such a lemma is its own invariant."""
        if not isinstance(term, Product) or len(words) > 1 or len(words[0].letters) != 2:
            return False
        (first, last), factors = words[0].letters, term.operands

        def are_alike(one: Label, other: Label) -> bool:
            return self._samples.value(Reflexive(one)) == self._samples.value(Reflexive(other))

        return (is_closure(factors[-1]) and is_closure(first) and are_alike(factors[0], last)) or (
            is_closure(factors[0]) and is_closure(last) and are_alike(factors[-1], first)
        )

    def _left_sides(self) -> Iterator[tuple[int, Label]]:
        """A closure, alone or with one thing known of its ends, and what each costs."""
        for plus in self._vocabulary.closures:
            yield 0, plus
            for letter, cost in self._vocabulary.letters.items():
                if letter in (plus, TOP) or Star in (type(letter), type(converse(letter))):
                    continue
                yield from [(cost, product(letter, plus)), (cost, product(plus, letter))]
                yield cost + 3, meet(plus, letter)
                if cost < 14 and not is_closure(letter):
                    yield cost + 8, meet(plus, product(letter, TOP))
                    yield cost + 8, meet(plus, product(TOP, letter))
            cycles = meet(plus, IDENTITY)
            yield from [(16, product(cycles, plus)), (16, product(plus, cycles))]


def _mirrored(first: Label, second: Label) -> Label:
    return product(second, first)
