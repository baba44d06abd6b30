"""Clauses over variables: how each was derived, and the first ones, read off a question."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from relrefute.search.ground.signature import Atom, Predicate, Signature
from relrefute.search.resolution.terms import EQUALITY, Bindings, Literal, Term, apply, size


class Axiom(NamedTuple):
    """What a predicate means. The variables are the nodes of its slice."""

    predicate: Predicate
    is_rule: bool
    """It says that the slice is null or implies its atom; if not, that the atom implies it."""

    @property
    def is_general(self) -> bool:
        return True


class Clause:
    """A disjunction of literals over the variables range(width)."""

    def __init__(
        self,
        literals: Iterable[Literal],
        bindings: Bindings,
        parents: "Sequence[Clause | Axiom]",
        rewrite: tuple[Literal, Literal, Literal] | None = None,
    ) -> None:
        self.bindings = bindings
        self.renaming: Bindings = {}
        self.parents = parents
        """The second, if any, took part over negative variables."""
        self.is_general: bool = bool(parents) and parents[0].is_general and parents[-1].is_general
        """It follows from Gamma alone, without the slice under study."""
        self.rewrite = rewrite
        """An equality that was used, and a literal before and after."""
        renaming = self.renaming
        found = {
            (symbol, apply(u, bindings, renaming), apply(v, bindings, renaming)): None
            for symbol, u, v in literals
        }
        self.is_tautology = False
        self.weight = 0
        kept = []
        for literal in found:
            symbol, u, v = literal
            if (-symbol, u, v) in found or (symbol == EQUALITY and u == v):
                self.is_tautology = True
            elif symbol != -EQUALITY or u != v:
                kept.append(literal)
                self.weight += 1 + size(u) + size(v)
        self.literals = tuple(kept)

    @property
    def width(self) -> int:
        return len(self.renaming)


def symbol_of(predicate: Predicate) -> int:
    """Predicates are numbered from 1 here, so that a sign can mark them. Equality is 1."""
    return predicate.number + 1


def clausal_form(signature: Signature, facts: Sequence[Atom]) -> Iterator[Clause]:
    """Only the half of each definition that the signs call for.

    A start node is the term `((-1, node),)`, and a witness `((predicate, node), u, v)`.
    """
    for u, predicate, sign, v in facts:
        yield Clause([_literal(predicate, sign, ((-1, u),), ((-1, v),))], {}, ())
    waiting = [Axiom(rule, True) for rule in signature.hypotheses]
    waiting += [Axiom(predicate, True) for _, predicate, sign, _ in facts if not sign]
    seen = set()
    for axiom in waiting:
        predicate = axiom.predicate
        if axiom not in seen and (predicate.body or predicate.is_hypothesis):
            seen.add(axiom)
            waiting += [Axiom(p, not axiom.is_rule) for _, p, sign, _ in predicate.body if not sign]
            for literals in [_rule(predicate)] if axiom.is_rule else _gluing(predicate):
                yield Clause(literals, {}, (axiom,))


def _literal(predicate: Predicate, sign: bool, u: Term, v: Term) -> Literal:
    return symbol_of(predicate) * (1 if sign else -1), u, v


def _rule(predicate: Predicate) -> list[Literal]:
    literals = [_literal(part, not sign, u, v) for u, part, sign, v in predicate.body]
    if not predicate.is_hypothesis:
        literals.append(_literal(predicate, True, predicate.slice.input, predicate.slice.output))
    return literals


def _gluing(predicate: Predicate) -> Iterator[list[Literal]]:
    x, y = predicate.slice.input, predicate.slice.output
    ends = (x,) if x == y else (x, y)
    term: Bindings = {node: ((predicate.number, node), *ends) for node in predicate.inner}
    term |= {x: x, y: y}
    for u, part, sign, v in predicate.body:
        yield [_literal(predicate, False, x, y), _literal(part, sign, term[u], term[v])]
    if x == y:
        other = predicate.slice.size
        yield [_literal(predicate, False, x, other), (EQUALITY, x, other)]
