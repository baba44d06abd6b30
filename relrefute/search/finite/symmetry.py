"""Symmetries that a model may be asked to have. With one, a row of a table fixes many others."""

from collections.abc import Iterator, Sequence
from math import prod
from typing import NamedTuple


class Symmetry(NamedTuple):
    """An abelian group that acts freely on some orbits, and may fix one more point.

    The group is a product of cycles. Point g * orbits + i is element g of orbit i.
    """

    cycles: tuple[int, ...]
    orbits: int
    fixed: int = 0

    @property
    def size(self) -> int:
        return prod(self.cycles) * self.orbits + self.fixed

    @property
    def representatives(self) -> list[int]:
        """One point of each orbit."""
        return [*range(self.orbits), *range(self.size - self.fixed, self.size)]

    def places(self, arity: int) -> Sequence[int]:
        """For each tuple, its image's place among those that start with a representative."""
        size = self.size
        if not self.cycles or not arity:
            return range(size**arity)
        moves = [self._inverse(element) for element in range(prod(self.cycles))]
        starts = [(orbit, move) for move in moves for orbit in range(self.orbits)]
        places: list[int] = []
        for start, move in starts + [(self.orbits, moves[0])] * self.fixed:
            row = [start]
            for _ in range(arity - 1):
                row = [place * size + point for place in row for point in move]
            places += row
        return places

    def _inverse(self, element: int) -> list[int]:
        """The permutation of the points that undoes an element."""
        move = list(range(self.orbits))
        for cycle in self.cycles:
            element, shift = divmod(element, cycle)
            move = [(k - shift) % cycle * len(move) + low for k in range(cycle) for low in move]
        return move + [len(move)] * self.fixed

    def pair_orbits(self, places: Sequence[int], unordered: bool) -> Sequence[int]:
        """From `places(2)`, a number for each pair that it shares with just its images."""
        size, orbits = self.size, self.orbits
        if self.fixed:
            last = orbits * size
            places = [*places[:-size], *[last + b % orbits for b in range(size - 1)], places[-1]]
        if unordered:
            points = range(size)
            return [min(places[a * size + b], places[b * size + a]) for a in points for b in points]
        return places


def no_symmetry(size: int) -> Symmetry:
    return Symmetry((), size)


def symmetries(size: int) -> Iterator[Symmetry]:
    """Every abelian group on one orbit, and cyclic ones on a few, with a fixed point or not."""
    for cycles in _abelian_groups(size, size):
        yield Symmetry(cycles, 1)
    for orbits in range(1, 5):
        for fixed in (0, 1):
            order, rest = divmod(size - fixed, orbits)
            if orbits + fixed > 1 and order > 2 and not rest:
                yield Symmetry((order,), orbits, fixed)


def _abelian_groups(order: int, exponent: int) -> Iterator[tuple[int, ...]]:
    """Each once, as cycles whose lengths divide the one before."""
    if order == 1:
        yield ()
    for cycle in range(min(order, exponent), 1, -1):
        if order % cycle == 0 and exponent % cycle == 0:
            for rest in _abelian_groups(order // cycle, cycle):
                yield cycle, *rest
