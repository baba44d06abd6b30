"""One call on the SAT solver: has a plan a model of one size, with one symmetry?"""

from collections.abc import Container, Iterable
from itertools import chain, islice
from math import inf

from pysat.solvers import Minisat22

from relrefute.calculus.models import Model
from relrefute.search.budget import Budget
from relrefute.search.finite.canonical import canonical
from relrefute.search.finite.encoding import Clauses, Encoding
from relrefute.search.finite.plan import Plan
from relrefute.search.finite.symmetry import Symmetry
from relrefute.search.tasks import GaveUp, Task

MOST_CLAUSES = 800_000
"""More would take too much memory, and keep the solver too long from the budget."""
_LITERALS_AT_ONCE = 4_000
_FIRST_BURST, _LONGEST_BURST = 5_000, 50_000
_WORTH_ORDERING = 4


def trial(
    plan: Plan, symmetry: Symmetry, settled: Container[int], budget: Budget, patience: float = inf
) -> Task[Model | None]:
    """A model, or None if there is none. Gives up after `patience` steps of solving."""
    if plan.clauses(symmetry.size, len(symmetry.representatives)) > MOST_CLAUSES:
        raise GaveUp("max-memory")
    encoding = Encoding(plan, symmetry)
    batches = encoding.clauses()
    if not symmetry.cycles and symmetry.size >= _WORTH_ORDERING:
        batches = chain(batches, canonical(plan, encoding))
    with Minisat22() as solver:
        yield from _load(solver, batches, budget)
        selectors = {index: encoding.literal(atom) for index, atom in plan.selectors.items()}
        burst, charged = _FIRST_BURST, 0
        while charged < patience:
            for index in [index for index in selectors if index in settled]:
                solver.add_clause([-selectors.pop(index)])
            # A model is one unbroken run of propagations, so a burst must have room for it.
            solver.prop_budget(burst + encoding.variables)
            # Expecting an interrupt keeps the solver from taking over SIGINT.
            answer = solver.solve_limited(expect_interrupt=True)
            work = solver.accum_stats()
            steps = work["propagations"] // 6 + work["decisions"] // 4 + 6 * work["conflicts"]
            budget.spend(20 + steps - charged + len(selectors) // 16)
            if answer is not None:
                return encoding.model(solver.get_model()) if answer else None
            burst, charged = min(burst + burst // 2, _LONGEST_BURST), steps
            yield
    raise GaveUp


def _load(solver: Minisat22, batches: Iterable[Clauses], budget: Budget) -> Task[None]:
    add = solver.add_clause
    steps = 60
    for batch in batches:
        clauses = iter(batch)
        for first in clauses:
            add(first)
            # The clauses of a batch are about equally long.
            count = len(list(map(add, islice(clauses, _LITERALS_AT_ONCE // len(first)))))
            steps += 2 + (count + 1) * (2 + len(first)) // 4
            if steps > _LITERALS_AT_ONCE // 4:
                budget.spend(steps)
                steps = 0
                yield
    budget.spend(steps)
