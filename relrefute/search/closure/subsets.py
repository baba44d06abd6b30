"""Inclusion of automata: each state of the left against sets of states of the right."""

from collections import deque
from typing import NamedTuple

from relrefute.calculus.labels import Label
from relrefute.search.budget import Budget
from relrefute.search.closure.automata import END, Automaton, Compact, State
from relrefute.search.tasks import Task, within

States = frozenset[State]
Cover = dict[State, list[States]]
"""For each state of the left, sets that accept all that it does, closed under reading a letter."""
_Trail = tuple[Label, "_Trail"] | None
_STEPS_TO_NARROW = 20_000


class Counterexample(NamedTuple):
    """A word that the left accepts and the right does not."""

    letters: list[Label]


class _Derivatives(NamedTuple):
    accepts: bool
    after: dict[Label, States]


class Comparison:
    def __init__(self, budget: Budget) -> None:
        self.left = Automaton(budget)
        self.right = Compact(budget)
        self._budget = budget
        self._derivatives: dict[States, _Derivatives] = {}

    def run(self, start: State, against: States, narrow: bool) -> Task[Cover | Counterexample]:
        """Short words first. A set that holds another needs no visit of its own.

        With `narrow`, for an inclusion known to hold, each set keeps only the states it needs.
        """
        cover: Cover = {}
        waiting: deque[tuple[State, States, _Trail]] = deque([(start, against, None)])
        while waiting:
            state, states, trail = waiting.popleft()
            least = cover.setdefault(state, [])
            self._budget.spend(8 + len(least) * (1 + len(states) // 8))
            yield
            if any(other <= states for other in least):
                continue
            if narrow and len(states) > 1:
                states = yield from self._narrow(state, states)
            least[:] = [*[other for other in least if not states <= other], states]
            accepts, after = self._derivatives.get(states) or (yield from self._derive(states))
            if state == END and not accepts:
                return _spelt(trail)
            if (moves := self.left.silent_moves(state)) is not None:
                waiting.extendleft([(move, states, trail) for move in reversed(moves)])
            else:
                letter, below = self.left.stacks[state]
                waiting.append((below, after.get(letter, frozenset()), (letter, trail)))
        return cover

    def _narrow(self, state: State, states: States) -> Task[States]:
        for member in sorted(states, reverse=True):
            search = self.run(state, states - {member}, narrow=False)
            if isinstance((yield from within(self._budget, _STEPS_TO_NARROW, search)), dict):
                states -= {member}
        return states

    def _derive(self, states: States) -> Task[_Derivatives]:
        after: dict[Label, States] = {}
        reached = sorted(states)
        seen = set(states)
        for state in reached:
            moves = self.right.silent_moves(state)
            if moves is None:
                letter, below = self.right.stacks[state]
                after[letter] = after.get(letter, frozenset()) | {below}
            reached += [move for move in dict.fromkeys(moves or ()) if move not in seen]
            seen.update(moves or ())
            self._budget.spend(10)
            yield
        self._derivatives[states] = _Derivatives(END in seen, after)
        return self._derivatives[states]


def _spelt(trail: _Trail) -> Counterexample:
    letters = []
    while trail is not None:
        letter, trail = trail
        letters.append(letter)
    return Counterexample(letters[::-1])
