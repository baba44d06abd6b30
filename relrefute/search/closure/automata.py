"""Automata for regular expressions, after Antimirov's partial derivatives.

A state is a stack of terms, and accepts their product. Any term whose outermost operation is
not regular counts as a letter.
"""

from collections.abc import Sequence

from relrefute.calculus import rules
from relrefute.calculus.expression import postorder
from relrefute.calculus.labels import (
    BOT,
    IDENTITY,
    Defined,
    Join,
    Label,
    Plus,
    Power,
    Product,
    Reflexive,
    Star,
)
from relrefute.search.budget import Budget

State = int
END = 0
"""The empty stack."""
_FLAT_PRODUCT = 12
_FEW_FACTORS = 3


class Automaton:
    """Follows a term's structure, so that each state is one step of a proof about the term."""

    def __init__(self, budget: Budget) -> None:
        self.stacks: list[tuple[Label, State]] = [(IDENTITY, END)]
        """For each state, its top term and the state below."""
        self._budget = budget
        self._states: dict[tuple[Label, State], State] = {}

    def push(self, term: Label, below: State) -> State:
        self._budget.spend(2)
        if (term, below) not in self._states:
            self._states[term, below] = len(self.stacks)
            self.stacks.append((term, below))
        return self._states[term, below]

    def parts(self, state: State) -> list[State]:
        """The states that have an operand of this one's top term on top."""
        term, below = self.stacks[state]
        if isinstance(term, Plus | Star):
            below = self.push(Star(term.operand), below)
        if not isinstance(term, Product):
            return [self.push(operand, below) for operand in _operands(term)]
        return [below := self.push(operand, below) for operand in reversed(_operands(term))][::-1]

    def silent_moves(self, state: State) -> list[State] | None:
        """Where a state leads without reading; None if a letter is on top."""
        term, below = self.stacks[state]
        if state == END or term is BOT:
            return []
        if term is IDENTITY or isinstance(term, Star):
            return [below, *self.parts(state)]
        return self.parts(state)[: 1 if isinstance(term, Product) else None] or None


class Compact(Automaton):
    """Keeps its states' terms short and free of unions, since invariants are made of them.

    A closure within a closure gets no loop of its own (the star normal form of
    Brüggemann-Klein), and a loop is written T?+, which unlike T* converts to a single arc.
    """

    def __init__(self, budget: Budget) -> None:
        super().__init__(budget)
        self.loops: dict[Label, Label] = {}
        """Each T?+ that stands in for a T*, with its T."""
        self._terms: dict[State, Label] = {END: IDENTITY}
        self._nullable: dict[Label, bool] = {}
        self._rounds: dict[Label, list[Label]] = {}

    def silent_moves(self, state: State) -> list[State] | None:
        term, below = self.stacks[state]
        if not isinstance(term, Plus | Star):
            return super().silent_moves(state)
        step = term.operand
        if not self._is_nullable(step):
            self.loops[Plus(Reflexive(step))] = step
        loop = self.push(Plus(step if self._is_nullable(step) else Reflexive(step)), below)
        if step not in self._rounds:
            self._rounds[step] = [
                part
                for part in postorder(step, self._repeatable)
                if part is not IDENTITY and not self._repeatable(part)
            ]
        rounds = [self.push(part, loop) for part in self._rounds[step]]
        return [below, *rounds] if self._is_nullable(term) else rounds

    def term(self, state: State) -> Label:
        """The product of the stack."""
        for part in postorder(state, lambda above: self.stacks[above][1:], skip=self._terms):
            top, below = self.stacks[part]
            rest = self._terms[below]
            is_short = isinstance(rest, Product) and len(rest.operands) < _FLAT_PRODUCT
            factors = rest.operands if isinstance(rest, Product) and is_short else (rest,)
            self._terms[part] = top if below == END else Product((top, *factors))
            self._budget.spend(10)
        return self._terms[state]

    def _repeatable(self, term: Label) -> Sequence[Label]:
        """Operands that together have the same star as the term, if there are such."""
        self._budget.spend(3)
        return () if isinstance(term, Product) and not self._is_nullable(term) else _operands(term)

    def _is_nullable(self, term: Label) -> bool:
        known = self._nullable
        for part in postorder(term, _operands, skip=known):
            self._budget.spend(5)
            inside = (all if isinstance(part, Product) else any)(map(known.get, _operands(part)))
            known[part] = inside or part is IDENTITY or isinstance(part, Star)
        return known[term]


def _operands(term: Label) -> Sequence[Label]:
    """Those of a regular operation. A letter has none, and a long product is taken in halves."""
    match term:
        case Product(operands) if len(operands) > _FEW_FACTORS:
            half = len(operands) // 2
            return Product(operands[:half]), Product(operands[half:])
        case Product(operands) | Join(operands):
            return operands
        case Plus(operand) | Star(operand):
            return (operand,)
        case Defined() | Power() | Reflexive():
            return (rules.definition(term) or term,)
    return ()
