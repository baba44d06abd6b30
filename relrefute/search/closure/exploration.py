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
    supposed = [given.inclusion for given in case.givens if not given.denied]
    models = []
    while not models:
        gamma = tuple(null for given in supposed for null in theory.difference(given))
        models = yield from draw(names, gamma, budget)
        if not supposed:
            break
        supposed.pop()
    if not models:
        raise GaveUp
    theory.samples = samples = Samples(models, budget)
    log(theory, "samples", len(models))
    letters = yield from vocabulary.letters(theory, pluses, samples)
    words = yield from vocabulary.words(letters, samples, theory)
    log(theory, "words", len(letters), len(words))
    guesser = Guesser(theory, samples, pluses, letters, words)
    done: set[Inclusion] = set()
    failures: dict[Inclusion, int] = {}
    pool: dict[Inclusion, float] = {}
    stuck: dict[Inclusion, float] = {}
    for turn in count():
        effort = 8000 + 1000 * turn
        attempt = Inductions(theory, 2 * effort)
        steps = yield from attempt.prove(case.claim, 0)
        if steps is not None:
            return steps
        targets = {case.claim: 0.0}
        if turn == 1:
            steps = yield from attempt.prove(case.claim, 1)
            if steps is not None:
                return steps
            for goal in attempt.stuck[1:]:
                stuck.setdefault(goal, 0)
        if stuck:
            goal = min(stuck, key=stuck.__getitem__)
            if (yield from theory.erase(goal, effort)) is None:
                targets[goal] = 3
                stuck[goal] += 10
            else:
                del stuck[goal]
        for goal in pool:
            pool[goal] += 4
        for goal, penalty in targets.items():
            if goal in theory.branches:
                log(theory, "branch of", goal, theory.branches[goal].size)
                for cost, guess in (yield from guesser.conjectures(theory.branches[goal], 30 + 5 * turn)):
                    if guess not in done and guess is not case.claim:
                        pool[guess] = min(pool.get(guess, 1000), cost + penalty)
        log(theory, "pool", len(pool))
        stop = budget.steps
        tried = 0
        for guess in sorted(pool, key=lambda g: pool[g] + 10 * failures.get(g, 0)):
            if tried >= 4:
                break
            cost = pool[guess]
            attempt = Inductions(theory, effort)
            steps = yield from attempt.prove(guess, 1)
            log(theory, "  ", round(cost), guess, "FAIL" if steps is None else "proved" if attempt.stuck else "trivial")
            tried += 1 if attempt.stuck else 0.2
            if steps is None:
                failures[guess] = failures.get(guess, 0) + 1
                for goal in attempt.stuck[1:]:
                    stuck.setdefault(goal, cost / 2)
                continue
            done.add(guess)
            del pool[guess]
            if attempt.stuck or guess in failures:
                theory.share(theory.record(Shown(guess, steps)))
    raise GaveUp
