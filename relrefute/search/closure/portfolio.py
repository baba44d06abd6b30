"""The methods that share the work on a case, and the facts that they find."""

from itertools import chain

from relrefute.calculus.cases import Case
from relrefute.calculus.conversion import Conversion
from relrefute.calculus.derivation import Argument, Steps, Unfold
from relrefute.calculus.labels import Plus, Star
from relrefute.calculus.models import Model
from relrefute.search.budget import Budget
from relrefute.search.closure.exploration import explore
from relrefute.search.closure.induction import Inductions
from relrefute.search.closure.regular import by_automata
from relrefute.search.closure.theory import Theory
from relrefute.search.closure.vocabulary import closures, subterms
from relrefute.search.tasks import Task, race


def prove_case(case: Case, conversion: Conversion, budget: Budget) -> Task[Argument | Model]:
    """An argument that the kernel accepts, or a countermodel to the case."""
    theory = Theory(case, conversion, budget)
    lanes = [(_by_search(theory), 1.0, 0), (by_automata(theory), 1.0, 50_000)]
    found = yield from race(budget, lanes)
    return found if isinstance(found, Model) else theory.argument(found)


def _by_search(theory: Theory) -> Task[Steps | Model]:
    pluses = yield from closures(theory)
    theory.spellings = [Plus(t.operand) for t in subterms(theory.case) if isinstance(t, Plus | Star)] + pluses
    for plus in pluses:
        theory.share(theory.unfolding(Unfold(plus.operand, "middle"))[1])
        for where in ("left", "right"):
            theory.unfoldings += theory.unfolding(Unfold(plus.operand, where))[0]
        yield
    lanes = [(_direct(theory), 1.0, 0), (explore(theory, pluses), 3.0, 40_000)]
    return (yield from race(theory.budget, lanes))


def _direct(theory: Theory) -> Task[Steps | Model]:
    claim = theory.case.claim
    for level, depth in chain([(0, 0), (1, 0), (0, 1), (1, 1), (0, 2), (2, 1), (1, 2)], [(l, d) for l in range(3, 40) for d in (1, 2)]):
        steps = yield from Inductions(theory, level).prove(claim, depth)
        if steps is not None:
            return steps
        if (slice_ := theory.open_slice(claim)) in theory.countermodels:
            return theory.countermodels[slice_]
        yield
