"""Which promised slices to glue next. This choice decides what can be proved in time."""

from relrefute.calculus.models import Model
from relrefute.search.ground.clauses import Clauses
from relrefute.search.ground.view import View
from relrefute.search.tasks import Task


def weight(clauses: Clauses, atom: int) -> int:
    """How many witnesses it takes to make the atom's two nodes."""
    _, u, v = clauses.atoms[atom]
    return (clauses.ancestry[u] | clauses.ancestry[v]).bit_count()


def shallowest(clauses: Clauses, view: View, promised: list[int]) -> Task[list[int] | Model]:
    """The lightest atoms, a few at a time. Every atom's turn comes."""
    weights = {atom: weight(clauses, atom) for atom in promised}
    least = min(weights.values())
    clauses.budget.spend(len(promised))
    yield
    return [atom for atom in promised if weights[atom] == least][: 1 + len(view.nodes) // 4]
