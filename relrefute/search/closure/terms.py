"""Building terms without needless operators, since invariants are shown as they are built."""

from collections.abc import Iterable

from relrefute.calculus.labels import (
    BOT,
    DIVERSITY,
    IDENTITY,
    TOP,
    Complement,
    Converse,
    Join,
    Label,
    Meet,
    Over,
    Product,
    Under,
)


def _operation(kind: type[Join | Meet | Product], unit: Label, terms: Iterable[Label]) -> Label:
    flat = [
        operand
        for term in terms
        for operand in (term.operands if isinstance(term, kind) else (term,))
        if operand is not unit
    ]
    if kind is not Product:
        flat = list(dict.fromkeys(flat))
    if kind is not Join and BOT in flat:
        return BOT
    return kind(tuple(flat)) if len(flat) > 1 else flat[0] if flat else unit


def join(*terms: Label) -> Label:
    return _operation(Join, BOT, terms)


def meet(*terms: Label) -> Label:
    return _operation(Meet, TOP, terms)


def product(*terms: Label) -> Label:
    return _operation(Product, IDENTITY, terms)


def _mirrored(*terms: Label) -> Label:
    return product(*reversed(terms))


EITHER_ORDER = (product, _mirrored)


def converse(term: Label) -> Label:
    if isinstance(term, Converse):
        return term.operand
    return term if term in (BOT, TOP, IDENTITY, DIVERSITY) else Converse(term)


def complement(term: Label) -> Label:
    if isinstance(term, Complement):
        return term.operand
    opposites: dict[Label, Label] = {BOT: TOP, TOP: BOT, IDENTITY: DIVERSITY, DIVERSITY: IDENTITY}
    return opposites.get(term) or Complement(term)


def between(before: Label, whole: Label, after: Label) -> Label:
    """The largest X with before;X;after <= whole."""
    inner = whole if before is IDENTITY else Under(before, whole)
    return inner if after is IDENTITY else Over(inner, after)
