"""The decision procedure for regular expressions: a derivation, or a word as a countermodel.

Give each state s of the left side the *bound* B(s): the meet, over the sets of states that the
right side can then be in, of the union of what they accept. If s has the term t on top of the
state s', then t;B(s') <= B(s). Each of these lemmas follows from those for t's operands by
first-order steps, with one induction if t is a closure. The one for the whole is the claim.
"""

from relrefute.calculus.derivation import Induction, Shown, Steps
from relrefute.calculus.expression import postorder
from relrefute.calculus.formulas import Inclusion
from relrefute.calculus.labels import Label, Name, Over, Plus, Star
from relrefute.calculus.models import Evaluator, Model
from relrefute.search.closure.automata import END, Automaton, Cover, State, Word, compare
from relrefute.search.closure.terms import join, meet, product
from relrefute.search.closure.theory import Nulls, Theory
from relrefute.search.tasks import GaveUp, Task


def by_automata(theory: Theory) -> Task[Steps | Model]:
    """Complete for regular expressions. Other parts of the claim are read as letters."""
    claim, automaton = theory.case.claim, Automaton()
    left, right = automaton.push(claim.left, END), automaton.push(claim.right, END)
    found = yield from compare(automaton, left, right, theory.budget)
    if isinstance(found, Word):
        return _countermodel(found, theory)
    lemmas = _Lemmas(automaton, found, theory)
    for state in postorder(left, lambda state: automaton.parts(state) or ()):
        yield from lemmas.show(state)
    laws = yield from lemmas.laws(END)
    return (yield from theory.conclude(claim, lemmas.shown[left] + laws))


def _countermodel(word: Word, theory: Theory) -> Model:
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
    def __init__(self, automaton: Automaton, cover: Cover, theory: Theory) -> None:
        self.shown: dict[State, Nulls] = {}
        self._automaton = automaton
        self._cover = cover
        self._theory = theory

    def show(self, state: State) -> Task[None]:
        """Prove the state's lemma, once those of its parts are proved."""
        theory = self._theory
        term, below = self._automaton.stacks[state]
        parts = self._automaton.parts(state) or ()
        nulls = tuple(null for part in parts for null in self.shown[part])
        nulls += yield from self.laws(state)
        if isinstance(term, Plus | Star):
            nulls = yield from self._induction(term.operand, parts[0], nulls)
            nulls += yield from self.laws(state)
        lemma = Inclusion(product(term, self._bound(below)), self._bound(state))
        steps = yield from theory.conclude(lemma, nulls)
        self.shown[state] = theory.record(Shown(lemma, steps))

    def laws(self, state: State) -> Task[Nulls]:
        """T <= T+ and T+;T+ <= T+, for the closures in the state's bound."""
        nulls: Nulls = ()
        for part in postorder(self._bound(state)):
            self._theory.budget.spend(3)
            if isinstance(part, Plus | Star):
                nulls += self._theory.laws(part.operand)
                yield
        return nulls

    def _induction(self, step: Label, entry: State, nulls: Nulls) -> Task[Nulls]:
        loop = self._automaton.stacks[entry][1]
        fact = Induction(step, Over(self._bound(entry), self._bound(loop)), "left", (), ())
        base = yield from self._theory.conclude(fact.premises[0], nulls)
        longer = yield from self._theory.conclude(fact.premises[1], nulls)
        return self._theory.record(fact._replace(base=base, step=longer))

    def _bound(self, state: State) -> Label:
        terms = self._automaton.terms
        sets = sorted(map(sorted, self._cover.get(state, ())))
        self._theory.budget.spend(10 + sum(map(len, sets)))
        return meet(*[join(*[terms[member] for member in states]) for states in sets])
