"""Hypotheses such as `a;b <= b;a` and `a;a <= a`, read as rules that rewrite words.

Saturating with them makes a node for every rearrangement of a path. This strategy follows
one path, and rewrites it, closest first, towards the word that a complemented arc denies.
"""

from bisect import bisect, insort
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from relrefute.calculus.derivation import Argument
from relrefute.calculus.labels import Slice
from relrefute.search.budget import Budget
from relrefute.search.ground.clauses import Clauses
from relrefute.search.ground.saturation import finish
from relrefute.search.ground.signature import Atom, Predicate, Signature
from relrefute.search.tasks import GaveUp, Task

Word = tuple[int, ...]
"""Names, each by the number of its predicate, negated where the arc is walked backwards."""

_MOST_WORDS = 5_000


class _Path(NamedTuple):
    word: Word
    nodes: tuple[int, ...]

    def reversed(self) -> "_Path":
        return _Path(tuple(-letter for letter in self.word[::-1]), self.nodes[::-1])


class _Denial(NamedTuple):
    """A slice that is one path, beside the complement of another."""

    path: _Path
    denied: Predicate
    target: _Path
    """Through the denied slice, in the direction of `path`."""
    rule: Predicate | None


_Move = tuple[Word, int, _Denial]
"""A word, and where in it which rule applies."""


def rewrite(signature: Signature, start: Slice, budget: Budget) -> Task[Argument]:
    goal = _denial(signature.atoms(start), None)
    if goal is None:
        raise GaveUp
    rules: defaultdict[Word, list[_Denial]] = defaultdict(list)
    for hypothesis in signature.hypotheses:
        budget.spend(10 * len(hypothesis.body))
        rule = _denial(hypothesis.body, hypothesis)
        if rule is not None:
            back = rule._replace(path=rule.path.reversed(), target=rule.target.reversed())
            rules[rule.path.word].append(rule)
            rules[back.path.word].append(back)
    moves = yield from _search(goal.path.word, goal.target.word, rules, budget)
    clauses = Clauses(signature, start, budget)
    nodes = list(goal.path.nodes)
    for _, place, rule in moves:
        span = slice(place, place + len(rule.path.nodes))
        nodes[span] = _apply(rule, nodes[span], clauses)
    if not goal.denied.is_name:
        clauses.instantiate(goal.denied, _morphism(goal.denied, goal.target, nodes))
    return (yield from finish(clauses))


def _denial(arcs: Sequence[Atom], rule: Predicate | None) -> _Denial | None:
    complemented = [arc for arc in arcs if not arc[2]]
    if len(complemented) != 1:
        return None
    u, denied, _, v = complemented[0]
    x, y = denied.slice.input, denied.slice.output
    path = _path([arc for arc in arcs if arc[2]], u, v)
    target = _path([(x, denied, True, y)] if denied.is_name else denied.body, x, y)
    if path is None or target is None or (x == y and u != v):
        return None
    return _Denial(path, denied, target, rule)


def _path(arcs: Sequence[Atom], start: int, end: int) -> _Path | None:
    """The arcs in order, if they are names that form one path."""
    at: defaultdict[int, dict[int, tuple[int, int]]] = defaultdict(dict)
    for index, (u, name, sign, v) in enumerate(arcs):
        if not sign:
            return None
        at[v][index], at[u][index] = (-name.number, u), (name.number, v)
    word, nodes = [], [start]
    while at[nodes[-1]]:
        index, (letter, following) = at[nodes[-1]].popitem()
        at[following].pop(index, None)
        word.append(letter)
        nodes.append(following)
    is_simple = len(set(nodes)) == len(nodes) == len(arcs) + 1
    return _Path(tuple(word), tuple(nodes)) if is_simple and nodes[-1] == end else None


def _search(
    start: Word, target: Word, rules: dict[Word, list[_Denial]], budget: Budget
) -> Task[list[_Move]]:
    reached: dict[Word, _Move | None] = {start: None}
    waiting = [(0, 0, start)]
    while target not in reached:
        if not waiting or len(reached) > _MOST_WORDS:
            raise GaveUp
        word = heappop(waiting)[2]
        for new, move in _rewrites(word, target, rules, budget):
            if new not in reached and len(new) <= 2 * (len(start) + len(target)):
                reached[new] = move
                budget.spend(10 + 2 * len(new) + len(target))
                heappush(waiting, (_distance(new, target), -len(reached), new))
        yield
    moves = []
    while (last := reached[target]) is not None:
        moves.append(last)
        target = last[0]
    return moves[::-1]


def _rewrites(
    word: Word, target: Word, rules: dict[Word, list[_Denial]], budget: Budget
) -> Iterator[tuple[Word, _Move]]:
    missing = Counter(target) - Counter(word)
    # A rule with an empty left side applies anywhere, so it is kept for what the word lacks.
    insertions = [rule for rule in rules.get((), ()) if missing.keys() & rule.target.word]
    for length in sorted({len(left) for left in rules}):
        for place in range(len(word) - length + 1):
            applicable = rules.get(word[place : place + length], ()) if length else insertions
            budget.spend(1 + len(applicable) * (1 + len(word) // 50))
            for rule in applicable:
                yield word[:place] + rule.target.word + word[place + length :], (word, place, rule)


def _distance(word: Word, target: Word) -> int:
    """The letters in excess or missing, and the pairs that are out of the target's order."""
    places: defaultdict[int, list[int]] = defaultdict(list)
    for place, letter in reversed(list(enumerate(target))):
        places[abs(letter)].append(place)
    seen: list[int] = []
    inversions = 0
    for letter in word:
        if left := places.get(abs(letter)):
            place = left.pop() if len(left) > 1 else left[0]
            inversions += len(seen) - bisect(seen, place)
            insort(seen, place)
    excess = Counter(word)
    excess.subtract(target)
    return inversions + len(target) * sum(map(abs, excess.values()))


def _apply(rule: _Denial, nodes: list[int], clauses: Clauses) -> list[int]:
    """Use the rule on these nodes. Gives those of the path that it puts beside them."""
    assert rule.rule is not None
    clauses.instantiate(rule.rule, _morphism(rule.rule, rule.path, nodes))
    denied = rule.denied
    place = {rule.target.nodes[0]: nodes[0], rule.target.nodes[-1]: nodes[-1]}
    if denied.inner:
        atom = clauses.literal(denied, True, place[denied.slice.input], place[denied.slice.output])
        clauses.body(atom)
        place.update(zip(denied.inner, clauses.witnesses[atom], strict=True))
    return [place[node] for node in rule.target.nodes]


def _morphism(predicate: Predicate, path: _Path, nodes: list[int]) -> list[int]:
    image = dict(zip(path.nodes, nodes, strict=True))
    return [image.get(node, 0) for node in range(predicate.slice.size)]
