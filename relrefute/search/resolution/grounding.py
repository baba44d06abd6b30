"""From a refutation by resolution to an argument, by way of its ground instances."""

from collections import Counter
from collections.abc import Iterator, Sequence

from relrefute.calculus.derivation import Argument, Fact, Lemma
from relrefute.calculus.expression import postorder
from relrefute.calculus.labels import Arc, Complement, Slice
from relrefute.calculus.rules import X, Y, between
from relrefute.search.budget import Budget
from relrefute.search.ground.clauses import Clauses
from relrefute.search.ground.saturation import finish
from relrefute.search.ground.signature import Predicate, Signature
from relrefute.search.resolution.formulas import Axiom, Clause, clausal_form
from relrefute.search.resolution.loop import Loop, Selection
from relrefute.search.resolution.terms import EQUALITY, Literal, Term, apply
from relrefute.search.tasks import GaveUp, Task

_LEMMA_WORTH = 4
"""The inferences that a clause must stand for, to be stated as a lemma."""
_WIDEST_SLICE = 16


def refute(
    gamma: tuple[Slice, ...], start: Slice, select: Selection, budget: Budget
) -> Task[Argument]:
    signature = Signature(gamma, budget.tick)
    atoms = signature.atoms(start)
    if any(len(predicate.body) > _WIDEST_SLICE for predicate in signature.predicates):
        raise GaveUp
    empty = yield from Loop(select, budget).refute(clausal_form(signature, atoms))
    lemmas: dict[Clause, Predicate] = {}
    facts: list[Fact] = []
    for clause in _general(empty):
        slice_ = _null_slice(clause, signature)
        argument = yield from _argue(clause, slice_, signature, lemmas, budget)
        facts += [*argument.facts, Lemma(slice_, argument.steps)]
        lemmas[clause] = signature.assume(slice_)
    argument = yield from _argue(empty, start, signature, lemmas, budget)
    return Argument((*facts, *argument.facts), argument.steps)


def _parents(clause: Clause) -> list[Clause]:
    return [parent for parent in clause.parents if isinstance(parent, Clause)]


def _general(empty: Clause) -> Iterator[Clause]:
    """The clauses worth stating as lemmas: they hold of all nodes and mention no witness."""
    order = list(postorder(empty, _parents))
    uses = Counter(parent for clause in order for parent in _parents(clause))
    work: dict[Clause, int] = {}
    special = set()
    for clause in order[:-1]:
        parents = _parents(clause)
        work[clause] = bool(parents) + sum(work[parent] for parent in parents)
        if not clause.parents or not special.isdisjoint(parents):
            special.add(clause)
        elif work[clause] * uses[clause] >= _LEMMA_WORTH and all(map(_is_flat, clause.literals)):
            work[clause] = 0
            yield clause


def _is_flat(literal: Literal) -> bool:
    symbol, u, v = literal
    return symbol != -EQUALITY and isinstance(u, int) and isinstance(v, int)


def _null_slice(clause: Clause, signature: Signature) -> Slice:
    """The slice in which every literal fails."""
    arcs: list[Arc] = []
    for symbol, u, v in clause.literals:
        predicate = signature.predicates[abs(symbol) - 1]
        fails = Complement(predicate.slice)
        if symbol > 0:
            arcs.append((u, fails, v))
        elif predicate.is_name:
            arcs.append((u, predicate.slice.arcs[0][1], v))
        else:
            arcs.append((u, Complement(between((X, fails, Y))), v))
    return Slice(clause.width, tuple(arcs), 0, min(1, clause.width - 1))


def _argue(
    clause: Clause,
    start: Slice,
    signature: Signature,
    lemmas: dict[Clause, Predicate],
    budget: Budget,
) -> Task[Argument]:
    store = Clauses(signature, start, budget)
    waiting = [(clause, tuple(range(clause.width)))]
    seen = set(waiting)
    while waiting:
        clause, nodes = waiting.pop()
        budget.spend(30)
        if clause in lemmas:
            store.instantiate(lemmas[clause], nodes)
            continue
        for instance in _Instance(store, clause, nodes).premises():
            if instance not in seen:
                seen.add(instance)
                waiting.append(instance)
        yield
    # Resolution takes every witness to exist, so now and then these instances leave a gap.
    return (yield from finish(store))


class _Instance:
    """A clause with nodes for its variables."""

    def __init__(self, store: Clauses, clause: Clause, nodes: Sequence[int]) -> None:
        self._store = store
        self._clause = clause
        self._nodes = nodes
        self._renaming = dict(clause.renaming)

    def premises(self) -> Iterator[tuple[Clause, tuple[int, ...]]]:
        """The instances of its parents. What it needs besides goes into the store."""
        store, clause = self._store, self._clause
        if clause.rewrite is not None:
            equality, before, after = map(self._literal, clause.rewrite)
            store.move(before, equality, *store.atoms[abs(after)][1:])
        for index, parent in enumerate(clause.parents):
            if isinstance(parent, Axiom):
                self._use(parent)
            else:
                yield parent, tuple(self._node(~v if index else v) for v in range(parent.width))

    def _use(self, axiom: Axiom) -> None:
        store, predicate = self._store, axiom.predicate
        slice_ = predicate.slice
        if axiom.is_rule:
            store.instantiate(predicate, [self._node(node) for node in range(slice_.size)])
        elif slice_.size not in self._renaming:
            ends = self._node(slice_.input), self._node(slice_.output)
            store.body(store.literal(predicate, True, *ends))

    def _literal(self, literal: Literal) -> int:
        symbol, u, v = literal
        predicate = self._store.signature.predicates[abs(symbol) - 1]
        return self._store.literal(predicate, symbol > 0, self._node(u), self._node(v))

    def _node(self, term: Term) -> int:
        return self._ground(apply(term, self._clause.bindings, self._renaming))

    def _ground(self, term: Term) -> int:
        if isinstance(term, int):
            return self._nodes[term] if term < len(self._nodes) else 0
        (number, place), *arguments = term
        if not arguments:
            return int(place)
        store, ends = self._store, [self._ground(argument) for argument in arguments]
        predicate = store.signature.predicates[number]
        atom = store.literal(predicate, True, ends[0], ends[-1])
        store.body(atom)
        return store.witnesses[atom][predicate.inner.index(place)]
