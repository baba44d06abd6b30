"""Symmetry breaking: of the renumberings of a model, only a few need to be looked at.

Read a model as a word: the witnesses' picks, then the entries of the names. Every clause here
holds of the renumbering whose word is greatest, so no model is lost but for its numbering.
"""

from collections.abc import Iterator
from itertools import combinations, islice

from relrefute.search.finite.encoding import Clauses, Encoding
from relrefute.search.finite.plan import Plan

_LONGEST_COMPARISON = 60


def canonical(plan: Plan, encoding: Encoding) -> Iterator[Clauses]:
    picks = encoding.picks
    for witness, pick in enumerate(picks):
        yield combinations([-literal for literal in pick], 2)
        yield [[-pick[p], *_picked(picks[:witness], p - 1)] for p in range(2, len(pick))]
    names = [number for number in plan.used if plan.tables.all[number].kind in _NAMES]
    for point in range(encoding.size - 1):
        swapped = (pair for name in names for pair in _swapped(encoding, name, point))
        yield _not_less(encoding, _picked(picks, point), islice(swapped, _LONGEST_COMPARISON))


_NAMES = ("free", "symmetric")


def _picked(picks: list[range], point: int) -> list[int]:
    return [pick[point] for pick in picks if point < len(pick)]


def _swapped(encoding: Encoding, name: int, p: int) -> Iterator[tuple[int, int]]:
    """The entries that change when p and p + 1 trade places, each with what replaces it."""
    entries, size, q = encoding.entries[name], encoding.size, p + 1
    if len(entries) == size:
        yield entries[p], entries[q]
    elif len(entries) > size:
        swap = {p: q, q: p}
        cells = [(a, p) for a in range(p)] + [(p, b) for b in range(size)]
        for a, b in cells + [(a, p) for a in range(q + 1, size)]:
            old, new = entries[a * size + b], entries[swap.get(a, a) * size + swap.get(b, b)]
            if old != new:
                yield old, new


def _not_less(encoding: Encoding, unless: list[int], pairs: Iterator[tuple[int, int]]) -> Clauses:
    """The first of the pairs that differs has its left literal true."""
    clauses = []
    for left, right in pairs:
        (tied,) = encoding.fresh(1)
        clauses += [[*unless, left, -right], [*unless, left, tied], [*unless, -right, tied]]
        unless = [-tied]
    return clauses
