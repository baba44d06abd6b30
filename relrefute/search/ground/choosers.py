"""Which promised slices to glue next. This choice decides what can be proved in time."""

from collections.abc import Callable, Iterator

from relrefute.search.ground.clauses import Clauses
from relrefute.search.ground.signature import Predicate
from relrefute.search.ground.view import View

_OLDEST_DENIALS = 8


def shallowest(clauses: Clauses, view: View, promised: list[int]) -> list[int]:
    """The atoms whose nodes take the fewest witnesses to make. Every atom's turn comes."""
    ancestry = clauses.ancestry
    return _lightest(clauses, view, promised, lambda u, v: (ancestry[u] | ancestry[v]).bit_count())


def _lightest(
    clauses: Clauses, view: View, atoms: list[int], weight: Callable[[int, int], int]
) -> list[int]:
    """A few at a time, since the first may well close the branch."""
    weights = {atom: weight(*clauses.atoms[atom][1:]) for atom in atoms}
    least = min(weights.values())
    clauses.budget.spend(len(atoms))
    return [atom for atom in atoms if weights[atom] == least][: 1 + len(view.nodes) // 4]


def demanded(clauses: Clauses, view: View, promised: list[int]) -> list[int]:
    """Backwards from the goal: the atoms that would carry a stuck match one arc further."""
    wanted = _stuck(clauses, view)
    useful = []
    for atom in promised:
        predicate, u, v = clauses.atoms[atom]
        ends = {predicate.slice.input: view.points[u], predicate.slice.output: view.points[v]}
        if any(
            end in ends and wanted.get((part, backwards), 0) >> ends[end] & 1
            for a, part, sign, b in predicate.body
            for end, backwards in ((a, False), (b, True))
            if sign
        ):
            useful.append(atom)
    clauses.budget.spend(4 * len(promised))
    depths = clauses.depths
    return _lightest(clauses, view, useful or promised, lambda u, v: depths[u] + depths[v])


def _stuck(clauses: Clauses, view: View) -> dict[tuple[Predicate, bool], int]:
    """For a name and a direction, the points where a walk along a denied slice lacks it."""
    wanted: dict[tuple[Predicate, bool], int] = {}
    denied = [clauses.atoms[-literal] for literal in view.branch.trail if literal < 0]
    for predicate, u, v in [atom for atom in denied if atom[0].inner][:_OLDEST_DENIALS]:
        if u in view.points and v in view.points:
            for end, node in ((predicate.slice.input, u), (predicate.slice.output, v)):
                for key, points in _walk(predicate, end, view.points[node], view):
                    wanted[key] = wanted.get(key, 0) | points
    return wanted


def _walk(
    predicate: Predicate, end: int, point: int, view: View
) -> Iterator[tuple[tuple[Predicate, bool], int]]:
    reached = {end: 1 << point}
    waiting = [end]
    for node in waiting:
        view.budget.spend(5 + len(predicate.body) // 4)
        for a, part, sign, b in predicate.body:
            other, backwards = (b, False) if a == node else (a, True)
            if sign and node in (a, b) and other not in reached:
                relation = view.relation((part.number, True), backwards)
                if image := view.square.range(relation & view.square.from_points(reached[node])):
                    reached[other] = image
                    waiting.append(other)
                else:
                    yield (part, backwards), reached[node]
