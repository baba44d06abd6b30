"""An incremental SAT solver that works in bursts and charges them to the budget."""

from collections.abc import Callable, Sequence

from pysat.solvers import Minisat22

from relrefute.search.budget import Budget
from relrefute.search.tasks import Task

_PROPAGATIONS_PER_STEP = 4
_STEPS_PER_CONFLICT = 40
_BURST = 100_000
_PROPAGATIONS_PER_CONFLICT = 200


class Sat:
    """MiniSat, which heeds a bound on propagations at every decision."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._solver = Minisat22()
        self._charged = 0
        self.add: Callable[[Sequence[int]], None] = self._solver.add_clause
        self.model: Callable[[], list[int]] = self._solver.get_model
        self.prefer: Callable[[Sequence[int]], None] = self._solver.set_phases

    def solve(self, assumptions: Sequence[int] = ()) -> Task[bool]:
        while (answer := self.attempt(assumptions, _BURST)) is None:
            yield
        return answer

    def attempt(self, assumptions: Sequence[int], propagations: int) -> bool | None:
        self._solver.prop_budget(propagations)
        self._solver.conf_budget(1 + propagations // _PROPAGATIONS_PER_CONFLICT)
        # Expecting an interrupt keeps the solver from taking over SIGINT.
        answer: bool | None = self._solver.solve_limited(assumptions, expect_interrupt=True)
        done = self._solver.accum_stats()
        cost = done["propagations"] // _PROPAGATIONS_PER_STEP
        cost += done["conflicts"] * _STEPS_PER_CONFLICT
        unpaid, self._charged = cost - self._charged, cost
        self._budget.spend(10 + unpaid)
        return answer

    def core(self) -> list[int]:
        return self._solver.get_core() or []
