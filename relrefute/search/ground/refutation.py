"""From unsatisfiable clauses to an argument. The solver's word is only a reason to try."""

from math import inf

from relrefute.calculus.derivation import Argument
from relrefute.search.ground.assembly import assemble
from relrefute.search.ground.clauses import Clause, Clauses
from relrefute.search.ground.replay import Replay
from relrefute.search.sat import Sat
from relrefute.search.tasks import Task, race

_PATIENCE = 8
"""Conflicts after which it pays to find the core first."""


def argument(store: Clauses) -> Task[Argument]:
    last = yield from Replay(store, store.all, in_order=True).refute(_PATIENCE)
    if last is None:
        clauses = yield from _core(store, store.all)
        # A fixed order counts pigeons in 2^n steps; activity is better at most other things.
        tries = [Replay(store, clauses, in_order).refute(inf) for in_order in (True, False)]
        last = yield from race(store.budget, [(task, 1, 0) for task in tries])
        assert last is not None
    return assemble(store, last)


def _core(store: Clauses, clauses: list[Clause]) -> Task[list[Clause]]:
    """Fewer clauses that are still unsatisfiable."""
    first = len(store.atoms)
    while True:
        solver = Sat(store.budget)
        for selector, clause in enumerate(clauses, first):
            solver.add([*clause.literals, -selector])
            if selector % 1000 == 0:
                store.budget.spend(2000)
        yield from solver.solve(range(first, first + len(clauses)))
        core = [clauses[selector - first] for selector in sorted(solver.core())]
        if len(core) > 0.8 * len(clauses):
            return core
        clauses = core
