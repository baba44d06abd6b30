"""The decision procedure for regular expressions: a derivation, or a word as a countermodel.

Give each state s of the left side the *bound* B(s): the meet, over the sets of states that the
right side can then be in, of the union of what they accept. If s has the term t on top of the
state s', then t;B(s') <= B(s). Each of these lemmas follows from those for t's operands by
first-order steps, with one induction if t is a closure. The one for the whole is the claim.
"""

from relrefute.calculus.derivation import Induction, Shown, Steps
from relrefute.calculus.expression import postorder
from relrefute.calculus.formulas import Inclusion
from relrefute.calculus.labels import IDENTITY, Label, Name, Plus, Reflexive, Star
from relrefute.calculus.models import Evaluator, Model
from relrefute.search.closure.automata import END, State
from relrefute.search.closure.subsets import Comparison, Counterexample, Cover
from relrefute.search.closure.terms import between, join, meet, product
from relrefute.search.closure.theory import Nulls, Theory
from relrefute.search.tasks import GaveUp, Task


def by_automata(theory: Theory) -> Task[Steps | Model]:
    """Complete for regular expressions. Other parts of the claim are read as letters."""
    claim, comparison = theory.case.claim, Comparison(theory.budget)
    left = comparison.left.push(claim.left, END)
    right = frozenset([comparison.right.push(claim.right, END)])
    found = yield from comparison.run(left, right, narrow=False)
    if not isinstance(found, Counterexample):
        found = yield from comparison.run(left, right, narrow=True)
    if isinstance(found, Counterexample):
        return _countermodel(found, theory)
    lemmas = _Lemmas(comparison, found, theory)
    for state in postorder(left, comparison.left.parts):
        yield from lemmas.show(state)
    return (yield from theory.conclude(claim, lemmas.shown[left] + (yield from lemmas.laws(END))))


def _countermodel(word: Counterexample, theory: Theory) -> Model:
    """The word as a path, if it has only names and the givens hold of it."""
    budget = theory.budget
    if len(word.letters) >= budget.max_nodes:
        raise GaveUp("max-nodes")
    arcs: dict[str, set[tuple[int, int]]] = {}
    for place, letter in enumerate(word.letters):
        if not isinstance(letter, Name):
            raise GaveUp
        arcs.setdefault(letter.text, set()).add((place, place + 1))
    model = Model(len(word.letters) + 1, {name: frozenset(arcs[name]) for name in arcs})
    evaluator = Evaluator(model, lambda: budget.spend(model.size))
    givens = [given.inclusion for given in theory.case.givens]
    if not all(map(evaluator.holds, givens)) or evaluator.holds(theory.case.claim):
        raise GaveUp
    return model


class _Lemmas:
    def __init__(self, comparison: Comparison, cover: Cover, theory: Theory) -> None:
        self.shown: dict[State, Nulls] = {}
        self._left, self._right = comparison.left, comparison.right
        self._cover = cover
        self._theory = theory
        self._loops: dict[Label, Nulls] = {}

    def show(self, state: State) -> Task[None]:
        """Prove the state's lemma, once those of its parts are proved."""
        term, below = self._left.stacks[state]
        parts = self._left.parts(state)
        nulls = tuple(null for part in parts for null in self.shown[part])
        if isinstance(term, Plus | Star):
            entry, loop = parts[0], self._left.stacks[parts[0]][1]
            invariant = between(IDENTITY, self._bound(entry), self._bound(loop))
            nulls = yield from self._induction(term.operand, invariant, nulls)
        elif not parts:
            nulls = yield from self.laws(state)
        self.shown[state] = yield from self._lemma(product(term, self._bound(below)), state, nulls)

    def _lemma(self, left: Label, state: State, nulls: Nulls) -> Task[Nulls]:
        lemma = Inclusion(left, self._bound(state))
        return self._theory.record(Shown(lemma, (yield from self._theory.conclude(lemma, nulls))))

    def laws(self, state: State) -> Task[Nulls]:
        """What it takes to read a letter: T <= T+, T+;T+ <= T+ and T?+ <= T*."""
        nulls: Nulls = ()
        for part in postorder(self._bound(state)):
            self._theory.budget.spend(3)
            if isinstance(part, Plus | Star):
                nulls += self._theory.laws(part.operand)
                nulls += yield from self._loop(part.operand)
                yield
        return nulls

    def _loop(self, step: Label) -> Task[Nulls]:
        once = Reflexive(step)
        if Plus(once) in self._right.loops and step not in self._loops:
            shown = yield from self._induction(once, Star(step), self._theory.laws(step))
            self._loops[step] = shown + self._theory.laws(once)
        return self._loops.get(step, ())

    def _induction(self, step: Label, invariant: Label, nulls: Nulls) -> Task[Nulls]:
        fact = Induction(step, invariant, "left", (), ())
        base = yield from self._theory.conclude(fact.premises[0], nulls)
        longer = yield from self._theory.conclude(fact.premises[1], nulls)
        return self._theory.record(fact._replace(base=base, step=longer))

    def _bound(self, state: State) -> Label:
        sets = sorted(map(sorted, self._cover.get(state, ())))
        self._theory.budget.spend(10 + sum(map(len, sets)))
        return meet(*[join(*map(self._right.term, states)) for states in sets])
