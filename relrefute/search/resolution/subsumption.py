"""Dropping and shortening clauses that others make redundant."""

from collections.abc import Sequence

from relrefute.search.budget import Budget
from relrefute.search.resolution.formulas import Clause
from relrefute.search.resolution.terms import EQUALITY, Bindings, Literal, apart, match, size


class Indexed:
    """A clause that takes part in inferences, with what makes them quick."""

    def __init__(self, clause: Clause, features: dict[object, int]) -> None:
        self.clause = clause
        self.is_retired = False
        self.apart = [(symbol, apart(u), apart(v)) for symbol, u, v in clause.literals]
        self.pattern = sorted(self.apart, key=lambda lit: -size(lit[1]) - size(lit[2]))
        self.by_symbol: dict[int, list[Literal]] = {}
        self.features = self.flipped = 0
        """Bit sets, such that a clause has all the features of any that subsumes it."""
        for literal in clause.literals:
            symbol, u, v = literal
            self.by_symbol.setdefault(symbol, []).append(literal)
            marks: list[object] = [None]
            if abs(symbol) == EQUALITY:
                self.by_symbol[symbol].append((symbol, v, u))
            else:
                marks += [(side, t[0]) for side, t in enumerate((u, v)) if t.__class__ is not int]
                marks += ["loop"] if u == v else []
            for mark in marks:
                place = 2 * features.setdefault((abs(symbol), mark), len(features))
                self.features |= 1 << place + (symbol > 0)
                self.flipped |= 1 << place + (symbol < 0)


def subsumes(general: Indexed, special: Indexed, budget: Budget) -> bool:
    if len(general.pattern) > len(special.pattern):
        return False
    return _embed(general.pattern, special, {}, None, budget) is not None


def shorten(special: Indexed, general: Indexed, budget: Budget) -> Clause | None:
    """If `general` would subsume `special` but for one sign, `special` without that literal."""
    for index, (symbol, u, v) in enumerate(general.pattern):
        for literal in special.by_symbol.get(-symbol, ()):
            budget.steps += 2
            bindings: Bindings = {}
            if match(u, literal[1], bindings) and match(v, literal[2], bindings):
                rest = general.pattern[:index] + general.pattern[index + 1 :]
                twins = (literal, (-symbol, literal[2], literal[1]))
                dropped = twins if abs(symbol) == EQUALITY else twins[:1]
                found = _embed(rest, special, bindings, dropped, budget)
                if found is not None:
                    kept = [other for other in special.clause.literals if other not in dropped]
                    return Clause(kept, found, (special.clause, general.clause))
    return None


def _embed(
    pattern: Sequence[Literal],
    target: Indexed,
    bindings: Bindings,
    avoided: Sequence[Literal] | None,
    budget: Budget,
) -> Bindings | None:
    if not pattern:
        return bindings
    symbol, u, v = pattern[0]
    candidates = target.by_symbol.get(symbol, ())
    budget.spend(2 + 2 * len(candidates))
    for literal in candidates:
        longer = dict(bindings)
        fits = match(u, literal[1], longer) and match(v, literal[2], longer)
        if fits and not (avoided and literal in avoided):
            found = _embed(pattern[1:], target, longer, avoided, budget)
            if found is not None:
                return found
    return None
