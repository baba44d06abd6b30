"""Proving guessed lemmas, cheapest first, until the claim follows."""

import os
from itertools import count

from relrefute.calculus.derivation import Shown, Steps
from relrefute.calculus.formulas import Inclusion
from relrefute.calculus.labels import Name, Plus
from relrefute.search.closure import vocabulary
from relrefute.search.closure.conjectures import Guesser
from relrefute.search.closure.induction import Inductions
from relrefute.search.closure.samples import Samples
from relrefute.search.closure.sampling import draw
from relrefute.search.closure.theory import Theory
from relrefute.search.tasks import GaveUp, Task

DEBUG = os.environ.get("CDEBUG")


def log(theory, *a):
    if DEBUG:
        from relrefute.syntax.printer import show
        print(theory.budget.steps // 1000, *[show(x, ascii=True) if isinstance(x, Inclusion) else x for x in a])


def explore(theory: Theory, pluses: list[Plus]) -> Task[Steps]:
    case, budget = theory.case, theory.budget
    names = [term for term in vocabulary.subterms(case) if isinstance(term, Name)]
    wanted = [plus.operand for plus in pluses if not isinstance(plus.operand, Name)]
    models = yield from draw(theory, names, [*wanted, case.claim.left])
    theory.samples = samples = Samples(models, budget)
    log(theory, "samples", len(models))
    letters = yield from vocabulary.letters(theory, pluses, samples)
    words = yield from vocabulary.words(letters, samples, theory)
    log(theory, "words", len(letters), len(words))
    return (yield from _Agenda(theory, Guesser(theory, samples, pluses, letters, words)).run())


class _Goal:
    def __init__(self, inclusion, cost, parent):
        self.inclusion = inclusion
        self.cost = cost
        self.parent = parent
        self.tries = 0
        self.done = False
        self.helped = False
        self.stuck = []
        self.looks = 0
        self.failed = 0


class _Agenda:
    def __init__(self, theory, guesser):
        self.theory = theory
        self.guesser = guesser
        self.root = _Goal(theory.case.claim, 0, None)
        self.goals = {theory.case.claim: self.root}
        self.looks = {}

    def priority(self, g):
        if g.helped:
            return g.cost * 0.5
        return g.cost + 12 * g.tries ** 1.5 + (25 if g is self.root and g.tries else 0)

    def run(self):
        theory = self.theory
        while True:
            goal = min((g for g in self.goals.values() if not g.done), key=self.priority)
            looks = [(v[0], k) for k, v in self.looks.items() if not v[1].done]
            look = min(looks, key=lambda x: x[0], default=None)
            theory.budget.spend(len(self.goals))
            if look and look[0] < self.priority(goal):
                yield from self.look(look[1], self.priority(goal))
                continue
            steps = yield from self.attempt(goal)
            if steps is not None and goal is self.root:
                return steps
            yield

    def look(self, stuck, horizon):
        theory = self.theory
        cost, owner, base = self.looks[stuck]
        self.looks[stuck] = (max(cost, horizon) + 15, owner, base)
        if (yield from theory.erase(stuck, 1)) is not None:
            owner.helped = True
            del self.looks[stuck]
            return
        slice_ = theory.open_slice(stuck)
        if slice_ not in theory.branches:
            return
        found = yield from self.guesser.conjectures(theory.branches[slice_], min(horizon, cost + 10) + 20 - base)
        log(theory, "LOOK", round(cost), stuck, theory.branches[slice_].size, len(found))
        for price, guess in found:
            goal = self.goals.setdefault(guess, _Goal(guess, base + price, owner))
            if base + price < goal.cost:
                goal.cost, goal.parent = base + price, owner

    def attempt(self, goal):
        theory = self.theory
        p = self.priority(goal)
        if not goal.helped:
            goal.tries += 1
        goal.helped = False
        level = (goal.tries + 1) // 2
        if goal is self.root:
            attempt = Inductions(theory, level + 1)
            steps = yield from attempt.prove(goal.inclusion, 0)
            log(theory, "ROOT", round(p), level)
            if steps is None:
                self.looks[goal.inclusion] = (0, goal, 0)
                if goal.tries > 1:
                    attempt = Inductions(theory, 1)
                    steps = yield from attempt.prove(goal.inclusion, 1)
                    for stuck in attempt.stuck[1:]:
                        self.looks.setdefault(stuck, (15, goal, 3))
            return steps
        if (yield from theory.quick(goal.inclusion)):
            log(theory, "  ", round(p), goal.inclusion, "trivial")
            goal.done = True
            return
        for lv in (0, level):
            attempt = Inductions(theory, lv)
            steps = yield from attempt.prove(goal.inclusion, 1, level=0)
            if steps is not None:
                break
        log(theory, "  ", round(p), goal.inclusion, "FAIL" if steps is None else "proved", lv)
        if steps is not None:
            goal.done = True
            theory.share(theory.record(Shown(goal.inclusion, steps)))
            goal.parent.helped = True
        else:
            for stuck in attempt.stuck[1:]:
                self.looks.setdefault(stuck, (goal.cost + 5, goal, goal.cost * 0.5))
