"""Guessing the lemma that a proof lacks, from the open branch on which it is stuck.

On such a branch some arc T+ stands for no path. So look for a small inclusion that supposes
T+, holds in every sample, and fails on the branch: once proved, it closes the branch.
"""

from collections.abc import Iterator, Sequence
from math import log2
from typing import NamedTuple

from relrefute.calculus.drafts import Draft
from relrefute.calculus.formulas import Inclusion
from relrefute.calculus.labels import BOT, IDENTITY, TOP, Label, Name, Plus, Star
from relrefute.calculus.models import natural_model
from relrefute.search.closure.samples import Samples
from relrefute.search.closure.terms import converse, join, meet, product
from relrefute.search.closure.theory import Theory
from relrefute.search.closure.vocabulary import Word
from relrefute.search.tasks import Task

_MOST_NODES = 16
_SETTLED_NODES = 7
"""The oldest nodes of a branch, between which first-order reasoning has likely done its work."""
_MOST_WORDS = 4


class Conjecture(NamedTuple):
    cost: float
    inclusion: Inclusion


class _Pattern(NamedTuple):
    """The left side of a conjecture."""

    cost: int
    term: Label


class _Branch:
    """An open branch as a model, in which a closure holds only where it has an arc."""

    def __init__(self, draft: Draft, pluses: Sequence[Plus], theory: Theory) -> None:
        size = min(draft.size, _MOST_NODES)
        arcs = frozenset((u, label, v) for u, label, v in draft.arcs if max(u, v) < size)
        theory.budget.spend(len(draft.arcs) * 2)
        self.model = model = Samples([natural_model(Draft(size, arcs))], theory.budget)
        for plus in theory.spellings:
            ((x, basic, y),) = theory.basic(plus)[0].arcs
            pairs = [(u, v) if x < y else (v, u) for u, label, v in arcs if label is basic]
            model.values[plus] = model.pack([pairs])
        oldest = range(min(size, _SETTLED_NODES))
        pairs = sorted([(u, v) for u in oldest for v in oldest], key=max)
        self.pairs = [(max(u, v), 1 << u * size + v) for u, v in pairs]
        self._words: dict[tuple[Label, ...], int] = {(): model.value(IDENTITY)}
        self._budget = theory.budget
        self.size = size

    def spans(self, letters, bit):
        """Does the word hold of the pair?"""
        if len(letters) < 3:
            return self.word(letters) & bit
        x, y = divmod(bit.bit_length() - 1, self.size)
        row = (1 << self.size) - 1
        return self.word(letters[:2]) >> x * self.size & self.model.value(converse(letters[2])) >> y * self.size & row

    def word(self, letters: tuple[Label, ...]) -> int:
        if letters not in self._words:
            start = self.word(letters[:-1])
            self._words[letters] = self.model.compose(start, self.model.value(letters[-1]))
            self._budget.spend(4)
        return self._words[letters]


class Guesser:
    def __init__(
        self,
        theory: Theory,
        samples: Samples,
        pluses: Sequence[Plus],
        letters: dict[Label, int],
        words: dict[int, list[Word]],
    ) -> None:
        self._theory = theory
        self._samples = samples
        self._pluses = pluses
        self._words = words
        self._short = {v: ws for v, ws in words.items() if len(ws[0].letters) < 3}
        self._patterns = sorted(_patterns(pluses, letters), key=lambda pattern: pattern.cost)
        self._uppers: dict[int, list[tuple[float, Word]]] = {}

    def conjectures(self, draft: Draft, most: float) -> Task[list[Conjecture]]:
        """Those that cost no more than `most`."""
        branch = _Branch(draft, self._pluses, self._theory)
        found = []
        for cost, term in self._patterns:
            if cost + 10 > most:
                break
            on_branch = branch.model.value(term)
            pairs = [(age, bit) for age, bit in branch.pairs if on_branch & bit]
            self._theory.budget.spend(10)
            if pairs:
                for price, bound in self._bounds(term, pairs, branch, most - cost):
                    found.append(Conjecture(cost + price, Inclusion(term, bound)))
            yield
        return found

    def _bounds(
        self, term: Label, pairs: list[tuple[int, int]], branch: _Branch, most: float
    ) -> Iterator[tuple[float, Label]]:
        value = self._samples.value(term)
        if not value:
            yield 25 + pairs[0][0], BOT
            return
        anywhere = sum(bit for _, bit in pairs)
        count = 0
        for price, word in self._upper(value):
            if price > most or count >= 3:
                break
            if missing := anywhere & ~branch.word(word.letters):
                count += 1
                yield price + next(age for age, bit in pairs if missing & bit), product(*word.letters)
        is_closure = isinstance(term, Plus)
        for age, bit in pairs[: 3 if is_closure else 2]:
            for strictness in (1000, 2, 0.3) if is_closure else (2,):
                cover = self._cover(term, value, bit, branch, strictness)
                if cover and len(cover) > 1:
                    bound = join(*[product(*word.letters) for word in cover])
                    price = sum(word.cost for word in cover) * (0.3 if is_closure else 0.7)
                    yield price + age + _slack(value, self._samples.value(bound)), bound

    def _upper(self, value: int) -> list[tuple[float, Word]]:
        if value not in self._uppers:
            priced = [
                (word.cost + _slack(value, larger), word)
                for larger, spellings in self._words.items()
                if larger & value == value
                for word in spellings
            ]
            self._theory.budget.spend(len(self._words) // 5 + 2 * len(priced))
            self._uppers[value] = sorted(priced, key=lambda entry: entry[0])[:40]
        return self._uppers[value]

    def _cover(
        self, term: Label, value: int, bit: int, branch: _Branch, strictness: float
    ) -> list[Word] | None:
        """Greedily, words that together hold the value and miss this pair of the branch."""
        is_closure = isinstance(term, Plus)
        pool = list((self._words if is_closure else self._short).items())
        own = (term, Star(term.operand), converse(term), converse(Star(term.operand))) if is_closure else ()
        cover: list[Word] = []
        covered = 0
        while missing := value & ~covered:
            if len(cover) == _MOST_WORDS:
                return None
            outside = ~(value | covered)
            self._theory.budget.spend(len(pool))
            pool = [entry for entry in pool if entry[0] & missing]
            total = missing.bit_count()
            scores = [
                (v & missing).bit_count() / (total + strictness * (v & outside).bit_count()) / (100 + ws[0].cost)
                for v, ws in pool
            ]
            best = next(
                (
                    (pool[i][0], word)
                    for i in sorted(range(len(pool)), key=scores.__getitem__, reverse=True)
                    for word in pool[i][1]
                    if not any(letter in own for letter in word.letters)
                    and not branch.spans(word.letters, bit)
                ),
                None,
            )
            if best is None:
                return None
            covered |= best[0]
            cover.append(best[1])
        for word in cover[:-1]:
            others = [other for other in cover if other is not word]
            if self._samples.holds(Inclusion(term, join(*[product(*o.letters) for o in others]))):
                cover = others
        return cover


def _slack(value: int, larger: int) -> float:
    """The price of a loose bound: it is less likely to be of use, or to survive an induction."""
    return 6 * log2(larger.bit_count() / value.bit_count())


def _patterns(pluses: Sequence[Plus], letters: dict[Label, int]) -> Iterator[_Pattern]:
    for plus in pluses:
        yield _Pattern(0, plus)
        for letter, cost in letters.items():
            if isinstance(letter, Star | type(TOP)) or letter is plus:
                continue
            if isinstance(converse(letter), Star):
                continue
            yield _Pattern(cost, product(letter, plus))
            yield _Pattern(cost, product(plus, letter))
            yield _Pattern(cost + 3, meet(plus, letter))
            if cost <= 13 and not isinstance(letter, Plus) and not isinstance(converse(letter), Plus):
                yield _Pattern(cost + 8, meet(plus, product(letter, TOP)))
                yield _Pattern(cost + 8, meet(plus, product(TOP, letter)))
        for other in pluses:
            cycles = meet(other, IDENTITY)
            yield _Pattern(16, product(cycles, plus))
            yield _Pattern(16, product(plus, cycles))
