"""Inclusion of regular expressions, by Antimirov's partial derivatives and antichains.

A state is a stack of terms, and accepts their product. Any term whose outermost operation is
not regular counts as a letter.
"""

from collections import deque
from typing import NamedTuple

from relrefute.calculus import rules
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
from relrefute.search.tasks import Task

State = int
States = frozenset[State]
END = 0
"""The empty stack."""
_FLAT_PRODUCT = 12


class Automaton:
    """All stacks of terms, made as they are reached."""

    def __init__(self) -> None:
        self.stacks: list[tuple[Label, State]] = [(IDENTITY, END)]
        """For each state, its top term and the state below."""
        self.terms: list[Label] = [IDENTITY]
        """For each state, the term that it accepts."""
        self._states: dict[tuple[Label, State], State] = {}

    def push(self, term: Label, below: State) -> State:
        if (term, below) not in self._states:
            self._states[term, below] = len(self.stacks)
            self.stacks.append((term, below))
            self.terms.append(_before(term, self.terms[below]))
        return self._states[term, below]

    def parts(self, state: State) -> list[State] | None:
        """The states with an operand of this one's term on top; None if that is a letter."""
        term, below = self.stacks[state]
        match term:
            case Product(operands):
                chain = [below := self.push(operand, below) for operand in reversed(operands)]
                return chain[::-1]
            case Join(operands):
                return [self.push(operand, below) for operand in operands]
            case Plus(operand) | Star(operand):
                return [self.push(operand, self.push(Star(operand), below))]
            case Defined() | Power() | Reflexive():
                return [self.push(rules.definition(term) or term, below)]
        return [] if term in (IDENTITY, BOT) else None

    def silent_moves(self, state: State) -> list[State] | None:
        """Where a state leads without reading; None if a letter is on top."""
        term, below = self.stacks[state]
        parts = self.parts(state)
        if parts is None or state == END:
            return parts
        if term is IDENTITY or isinstance(term, Star):
            return [below, *parts]
        return parts[:1] if isinstance(term, Product) else parts


def _before(term: Label, rest: Label) -> Label:
    if rest is IDENTITY:
        return term
    if isinstance(rest, Product) and len(rest.operands) < _FLAT_PRODUCT:
        return Product((term, *rest.operands))
    return Product((term, rest))


class Word(NamedTuple):
    """Accepted by the left side and not by the right."""

    letters: list[Label]


Cover = dict[State, list[States]]
"""For each state of the left side, the least sets of states that the right can then be in."""
_Trail = tuple[Label, "_Trail"] | None


class _Derivatives(NamedTuple):
    accepts: bool
    after: dict[Label, States]


def compare(automaton: Automaton, left: State, right: State, budget: Budget) -> Task[Cover | Word]:
    """Run the left state against the subsets of the right, short words first."""
    cover: Cover = {}
    known: dict[States, _Derivatives] = {}
    waiting: deque[tuple[State, States, _Trail]] = deque([(left, frozenset([right]), None)])
    while waiting:
        state, states, trail = waiting.popleft()
        least = cover.setdefault(state, [])
        budget.spend(15 + len(least) * (1 + len(states) // 8))
        yield
        if any(other <= states for other in least):
            continue
        least[:] = [*[other for other in least if not states <= other], states]
        if states not in known:
            known[states] = yield from _derive(automaton, states, budget)
        if state == END and not known[states].accepts:
            return _word(trail)
        if (moves := automaton.silent_moves(state)) is not None:
            waiting.extendleft([(move, states, trail) for move in reversed(moves)])
        else:
            letter, below = automaton.stacks[state]
            waiting.append((below, known[states].after.get(letter, frozenset()), (letter, trail)))
    return cover


def _derive(automaton: Automaton, states: States, budget: Budget) -> Task[_Derivatives]:
    after: dict[Label, set[State]] = {}
    reached = sorted(states)
    seen = set(states)
    for state in reached:
        moves = automaton.silent_moves(state)
        if moves is None:
            letter, below = automaton.stacks[state]
            after.setdefault(letter, set()).add(below)
        reached += [move for move in dict.fromkeys(moves or ()) if move not in seen]
        seen.update(moves or ())
        budget.spend(10)
        yield
    return _Derivatives(END in seen, {letter: frozenset(to) for letter, to in after.items()})


def _word(trail: _Trail) -> Word:
    letters = []
    while trail is not None:
        letter, trail = trail
        letters.append(letter)
    return Word(letters[::-1])
