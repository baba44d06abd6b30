"""Which promised slices to glue next. This choice decides what can be proved in time."""

from relrefute.calculus.models import Model
from relrefute.search.ground.clauses import Clauses
from relrefute.search.ground.view import View
from relrefute.search.tasks import Task


def shallowest(clauses: Clauses, view: View, promised: list[int]) -> Task[list[int] | Model]:
    """Those whose nodes take the fewest witnesses to make. Every atom's turn comes."""

    def weight(atom: int) -> int:
        _, u, v = clauses.atoms[atom]
        return (clauses.ancestry[u] | clauses.ancestry[v]).bit_count()

    ranked = sorted(promised, key=weight)[: 1 + len(view.nodes) // 4]
    clauses.budget.spend(len(promised))
    yield
    return [atom for atom in ranked if weight(atom) == weight(ranked[0])]
