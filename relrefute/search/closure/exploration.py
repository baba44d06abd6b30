"""Proving guessed lemmas, most promising first, until the claim follows.

There are two kinds of work. To *try* a goal is to look for its proof by one induction. To *look*
at a goal that is stuck is to guess lemmas from its open branch. Whatever is done comes round
again, later and with more effort, and a goal is tried again as soon as a lemma for it is proved.
"""

import os
from collections import Counter
from dataclasses import dataclass
from itertools import islice

from relrefute.calculus.derivation import Shown, Steps
from relrefute.calculus.formulas import Inclusion
from relrefute.calculus.labels import Name, Star
from relrefute.search.closure.terms import product
from relrefute.search.finite import model_of_size
from relrefute.search.question import Question
from relrefute.search.closure.conjectures import Conjecture, Guesser
from relrefute.search.closure.induction import Inductions, plain_inductions
from relrefute.search.closure.occurrences import occurrences
from relrefute.search.closure.samples import Samples
from relrefute.search.closure.sampling import draw
from relrefute.search.closure.theory import Theory
from relrefute.search.closure.vocabulary import Vocabulary
from relrefute.search.tasks import Task, within

DEBUG = os.environ.get("CDEBUG")


def log(theory, *a):
    if DEBUG:
        from relrefute.syntax.printer import show
        print(theory.budget.steps // 1000, *[show(x, ascii=True) if isinstance(x, Inclusion) else x for x in a])


_RETRY = 14
"""What a failure adds to the cost of a goal. A letter costs 10."""
_NOT_INDUCTIVE = 12
_LIKE_A_FAILURE = 8
_HORIZON = 25
_ROUNDS_OF_FLAT_LEMMAS = 6
_FLAT_LEMMAS_AT_ONCE = 4
_COST_OF_A_FLAT_LEMMA = 20
_SIZES_OF_COUNTERMODELS = (5,)
_STEPS_FOR_A_COUNTERMODEL = 15_000


def by_lemmas(theory: Theory, vocabulary: Vocabulary) -> Task[Steps]:
    names = [term for term in vocabulary.subterms if isinstance(term, Name)]
    steps = [plus.operand for plus in vocabulary.closures if not isinstance(plus.operand, Name)]
    samples = Samples((yield from draw(theory, names, steps)), theory.budget)
    log(theory, "samples", len(samples.models))
    yield from vocabulary.find_words(samples)
    log(theory, "words", len(vocabulary.letters), len(vocabulary.long))
    return (yield from _Agenda(theory, Guesser(theory, vocabulary, samples), samples).run())


@dataclass(eq=False)
class _Goal:
    inclusion: Inclusion
    cost: float
    parent: "_Goal | None"
    is_inductive: bool | None = None
    """Is some plain step true in the samples? Not known until the goal's turn comes."""
    meaning: tuple[int, int] = (0, 0)
    """The values of its sides in the samples."""
    failures: int = 0
    is_helped: bool = False
    helped_at: float = 0


@dataclass(eq=False)
class _Look:
    stuck: Inclusion
    owner: _Goal
    cost: float
    """What is added to the cost of each guess."""
    due: float


class _Agenda:
    def __init__(self, theory: Theory, guesser: Guesser, samples: Samples) -> None:
        self._theory = theory
        self._guesser = guesser
        self._samples = samples
        self._claim = _Goal(theory.case.claim, 0, None)
        self._open = {self._claim.inclusion: self._claim}
        self._settled: set[Inclusion] = set()
        self._looks: dict[Inclusion, _Look] = {}
        self._exceptions: Samples | None = None
        self._flat: set[Inclusion] = set()
        self._failed: Counter[tuple[int, int]] = Counter()

    def run(self) -> Task[Steps]:
        self._propose((yield from self._guesser.simulations()), 0, self._claim)
        while True:
            goal = min(self._open.values(), key=self._due)
            look = min(self._looks.values(), key=lambda look: look.due, default=None)
            self._theory.budget.spend(10 + len(self._open))
            if look and look.due < self._due(goal):
                yield from self._look(look, self._due(goal))
            elif goal.parent and self._exceptions and not self._exceptions.holds(goal.inclusion):
                self._settle(goal)
            elif goal.is_inductive is None:
                self._appraise(goal)
            elif goal is not self._claim:
                yield from self._try_lemma(goal)
            elif (steps := (yield from self._try_claim())) is not None:
                return steps
            yield

    def _due(self, goal: _Goal) -> float:
        if goal.is_helped:
            return goal.helped_at
        if goal is self._claim:
            return goal.failures and 20 + _RETRY * goal.failures
        doubt = _NOT_INDUCTIVE * (goal.is_inductive is False)
        return goal.cost + doubt + _RETRY * goal.failures + _LIKE_A_FAILURE * self._failed[goal.meaning]

    def _appraise(self, goal: _Goal) -> None:
        samples, inclusion = self._samples, goal.inclusion
        goal.meaning = samples.value(inclusion.left), samples.value(inclusion.right)
        places = islice(occurrences(inclusion, self._theory.budget), 4)
        steps = [fact.premises[1] for place in places for fact in plain_inductions(place)]
        goal.is_inductive = any(map(samples.holds, steps))

    def _propose(self, conjectures: list[Conjecture], extra: float, owner: _Goal) -> None:
        for cost, inclusion in conjectures:
            if inclusion not in self._settled:
                goal = self._open.setdefault(inclusion, _Goal(inclusion, cost + extra, owner))
                if cost + extra < goal.cost:
                    goal.cost, goal.parent = cost + extra, owner

    def _look(self, look: _Look, now: float) -> Task[None]:
        most = min(now, look.due + 10) + _HORIZON
        look.due = max(look.due, min(now, look.due + 20)) + _RETRY
        if look.owner.inclusion in self._settled:
            del self._looks[look.stuck]
        elif (yield from self._theory.erase(look.stuck, 1)) is not None:
            del self._looks[look.stuck]
            look.owner.is_helped = True
        elif branch := self._theory.branch(look.stuck, unfolded=True):
            found = yield from self._guesser.conjectures(branch, most - look.cost, self._settled)
            log(self._theory, "LOOK", look.due, look.stuck, branch.size, len(found))
            self._propose(found, look.cost, look.owner)

    def _try_claim(self) -> Task[Steps | None]:
        goal, theory = self._claim, self._theory
        is_fresh, level = not goal.is_helped, self._level(goal)
        log(theory, "ROOT", level, goal.is_inductive)
        yield from self._complete(goal.inclusion)
        steps = yield from theory.erase(goal.inclusion, level + (not goal.is_inductive))
        if steps is None and is_fresh and goal.is_inductive:
            steps = yield from Inductions(theory, level - 1, self._samples).prove(goal.inclusion, 2)
        if steps is None and (goal.is_inductive or goal.failures > 1):
            attempt = Inductions(theory, level, self._samples, self._complete)
            steps = yield from attempt.induct(goal.inclusion, goal.inclusion, 1)
            for stuck in attempt.stuck:
                self._looks[stuck] = _Look(stuck, goal, 2, 10) if goal.is_inductive else _Look(stuck, goal, 10, 35)
        self._looks[goal.inclusion] = _Look(goal.inclusion, goal, 0, 0)
        return steps

    def _try_lemma(self, goal: _Goal) -> Task[None]:
        theory, lemma = self._theory, goal.inclusion
        p = round(self._due(goal))
        if not goal.failures and (yield from self._is_trivial(lemma)):
            log(theory, "  ", p, lemma, "trivial")
            return self._settle(goal)
        for level in (0, self._level(goal)):
            attempt = Inductions(theory, level, self._samples, self._complete)
            steps = yield from attempt.induct(lemma, lemma, 1)
            if steps is not None:
                log(theory, "  ", p, lemma, "proved", level)
                theory.share(Shown(lemma, steps))
                if goal.parent and not goal.parent.is_helped:
                    goal.parent.is_helped, goal.parent.helped_at = True, goal.cost + 2
                return self._settle(goal)
            if goal.failures == 1 and not level and (yield from self._is_false(lemma)):
                log(theory, "  ", p, lemma, "false")
                return self._settle(goal)
        log(theory, "  ", p, lemma, "FAIL", goal.is_inductive)
        self._failed[goal.meaning] += 1
        doubt = _NOT_INDUCTIVE * (not goal.is_inductive)
        for stuck in attempt.stuck:
            self._looks.setdefault(stuck, _Look(stuck, goal, goal.cost / 2 + doubt, goal.cost + doubt + 5))
        return None

    def _complete(self, goal: Inclusion) -> Task[None]:
        """Prove flat lemmas while they help the goal along at level 0, where all is quick."""
        theory = self._theory
        for _ in range(_ROUNDS_OF_FLAT_LEMMAS):
            yield from theory.erase(goal, 0)
            branch = theory.branch(goal, unfolded=False)
            lemmas = (yield from self._guesser.flat(branch, self._flat)) if branch else []
            if not lemmas:
                return
            for lemma in lemmas[:_FLAT_LEMMAS_AT_ONCE]:
                self._flat.add(lemma)
                if (yield from theory.erase(lemma, 0)) is None:
                    steps = yield from Inductions(theory, 0, self._samples).induct(lemma, lemma, 1)
                    log(theory, "   flat", lemma, steps is not None)
                    if steps is None:
                        self._propose([Conjecture(_COST_OF_A_FLAT_LEMMA, lemma)], 0, self._claim)
                    else:
                        theory.share(Shown(lemma, steps))

    def _is_trivial(self, lemma: Inclusion) -> Task[bool]:
        """One that follows by unfolding once would only add to the work of every search."""
        for place in islice(occurrences(lemma, self._theory.budget), 2):
            one, any_number = place.closure.operand, Star(place.closure.operand)
            for unfolded in (product(one, any_number), product(any_number, one)):
                if (yield from self._theory.erase(place.filled(unfolded), 0)) is not None:
                    return True
        return False

    def _is_false(self, lemma: Inclusion) -> Task[bool]:
        """The samples can mislead. Look for a countermodel, and test later guesses on it too."""
        theory = self._theory
        asked = Question(theory.difference(lemma), theory.hypotheses)
        search = model_of_size([asked], _SIZES_OF_COUNTERMODELS, theory.budget)
        model = yield from within(theory.budget, _STEPS_FOR_A_COUNTERMODEL, search)
        if model is not None:
            known = self._exceptions.models if self._exceptions else ()
            self._exceptions = Samples([*known, model], theory.budget)
        return model is not None

    def _level(self, goal: _Goal) -> int:
        """The level for this try. A try that follows a new lemma does not count as a failure."""
        goal.failures += not goal.is_helped
        goal.is_helped = False
        return max(1, goal.failures if goal.parent and goal.is_inductive else (goal.failures + 1) // 2)

    def _settle(self, goal: _Goal) -> None:
        del self._open[goal.inclusion]
        self._settled.add(goal.inclusion)
