"""The terms from which lemmas are guessed: a case's own small subterms, and short words in them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from relrefute.calculus.cases import Case
from relrefute.calculus.expression import Expression, postorder
from relrefute.calculus.labels import (
    IDENTITY,
    TOP,
    Complement,
    Constant,
    Converse,
    Defined,
    Join,
    Label,
    Name,
    Plus,
    Slice,
    Star,
    Under,
    Over,
)
from relrefute.search.closure.samples import Samples
from relrefute.search.closure.terms import converse
from relrefute.search.closure.theory import Theory
from relrefute.search.tasks import Task

_MOST_LETTERS = 48
_MOST_IN_LONG_WORDS = 22
_MOST_SPELLINGS = 6


class Word(NamedTuple):
    cost: int
    letters: tuple[Label, ...]


def subterms(case: Case) -> list[Label]:
    """Those of the claim first, and inner ones before outer."""
    found: dict[Expression, None] = {}
    for inclusion in (case.claim, *[given.inclusion for given in case.givens]):
        found.update(dict.fromkeys(list(postorder(inclusion, _meant, skip=found))))
    return [part for part in found if isinstance(part, Label)]


def _meant(expression: Expression) -> Sequence[Expression]:
    return (expression.body,) if isinstance(expression, Defined) else expression.parts


def closures(theory: Theory) -> Task[list[Plus]]:
    """One spelling for each closure of the case, which also stands for its converse."""
    found: dict[Label, Plus] = {}
    for term in subterms(theory.case):
        theory.budget.spend(5)
        if isinstance(term, Plus | Star):
            step = term.operand.operand if isinstance(term.operand, Converse) else term.operand
            found.setdefault(theory.basic(Plus(step))[0].arcs[0][1], Plus(step))
            yield
    return list(found.values())


def letters(theory: Theory, pluses: Sequence[Plus], samples: Samples) -> Task[dict[Label, int]]:
    """Each with its cost, cheapest first. No two have the same basic graph."""
    terms = subterms(theory.case)
    offers = list(_offers(terms, pluses))
    if any(isinstance(term, Converse | Under | Over) for term in terms):
        offers += [(cost + 1, converse(term)) for cost, term in offers]
    costs: dict[Label, int] = {}
    graphs = {theory.basic(IDENTITY)}
    for cost, term in sorted(offers, key=lambda offer: offer[0]):
        if len(costs) < _MOST_LETTERS and theory.basic(term) not in graphs and samples.value(term):
            graphs.add(theory.basic(term))
            costs[term] = cost
        theory.budget.spend(20)
        yield
    return costs


def _offers(terms: Sequence[Label], pluses: Sequence[Plus]) -> Iterator[tuple[int, Label]]:
    for plus in pluses:
        yield 10, plus
        yield 10, Star(plus.operand)
    yield from [(10, term) for term in terms if isinstance(term, Name)]
    for plus in pluses:
        step = plus.operand
        yield from [(12, term) for term in (step.operands if isinstance(step, Join) else (step,))]
    for term in terms:
        if term is TOP or not isinstance(term, Complement | Constant | Slice):
            yield 14 + min(term.depth, 6), term


def words(costs: dict[Label, int], samples: Samples, theory: Theory) -> Task[dict[int, list[Word]]]:
    """Products of up to three letters, by their value in the samples, cheapest first."""
    values = {(letter,): samples.value(letter) for letter in costs}
    found = {samples.value(IDENTITY): [Word(8, ())]}
    shorter: list[tuple[Label, ...]] = [()]
    known: dict[tuple[Label, ...], int] = {(): samples.value(IDENTITY), **values}
    for length in (1, 2, 3):
        alphabet = list(costs)[: _MOST_IN_LONG_WORDS if length == 3 else None]
        longer = []
        for start in shorter:
            if length == 3 and not set(start) <= set(alphabet):
                continue
            cost = sum(costs[letter] for letter in start)
            for letter in alphabet:
                word = (*start, letter)
                if word[1:] not in known:
                    continue
                value = samples.compose(known[start], values[letter,])
                if length > 1 and value in (0, known[start], known[word[1:]], known.get(word[::2])):
                    continue
                if length < 3:
                    known[word] = value
                    longer.append(word)
                found.setdefault(value, []).append(Word(cost + costs[letter], word))
            theory.budget.spend(5 * len(alphabet))
            yield
        shorter = longer
    return {
        value: sorted(spellings, key=lambda word: word.cost)[:_MOST_SPELLINGS]
        for value, spellings in found.items()
    }
