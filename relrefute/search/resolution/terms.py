"""First-order terms and literals, as plain integers and tuples for speed.

A variable is an integer. A term `(symbol, *arguments)` is a node of the starting slice or
the witness of an atom. A literal is `(sign * predicate, left, right)`.
"""

from typing import Any

Term = Any
Literal = tuple[int, Term, Term]
Bindings = dict[int, Term]
EQUALITY = 1


def unify(left: Term, right: Term, bindings: Bindings) -> bool:
    while left.__class__ is int and left in bindings:
        left = bindings[left]
    while right.__class__ is int and right in bindings:
        right = bindings[right]
    if left == right:
        return True
    if left.__class__ is not int:
        if right.__class__ is not int:
            return (
                left[0] == right[0]
                and unify(left[1], right[1], bindings)
                and (len(left) == 2 or unify(left[2], right[2], bindings))
            )
        left, right = right, left
    if right.__class__ is not int and _occurs(left, right, bindings):
        return False
    bindings[left] = right
    return True


def _occurs(variable: int, term: Term, bindings: Bindings) -> bool:
    if term.__class__ is int:
        return term == variable or (
            term in bindings and _occurs(variable, bindings[term], bindings)
        )
    return len(term) > 1 and (
        _occurs(variable, term[1], bindings)
        or (len(term) > 2 and _occurs(variable, term[2], bindings))
    )


def match(pattern: Term, term: Term, bindings: Bindings) -> bool:
    if pattern.__class__ is int:
        return bool(bindings.setdefault(pattern, term) == term)
    if term.__class__ is int or pattern[0] != term[0]:
        return False
    return len(term) == 1 or (
        match(pattern[1], term[1], bindings)
        and (len(term) == 2 or match(pattern[2], term[2], bindings))
    )


def apply(term: Term, bindings: Bindings, renaming: Bindings) -> Term:
    """The term under the bindings. Free variables are renamed 0, 1, ... as they are met."""
    while term.__class__ is int:
        if term not in bindings:
            return renaming.setdefault(term, len(renaming))
        term = bindings[term]
    if len(term) == 3:
        return term[0], apply(term[1], bindings, renaming), apply(term[2], bindings, renaming)
    return term if len(term) == 1 else (term[0], apply(term[1], bindings, renaming))


def apart(term: Term) -> Term:
    """The same term over negative variables, which no stored clause has."""
    return ~term if term.__class__ is int else (term[0], *map(apart, term[1:]))


def size(term: Term) -> int:
    if term.__class__ is int or len(term) == 1:
        return 1
    return 1 + size(term[1]) + (size(term[2]) if len(term) == 3 else 0)


def variables(term: Term) -> int:
    """As a bit set."""
    if term.__class__ is int:
        return 1 << int(term)
    return 0 if len(term) == 1 else variables(term[1]) | variables(term[-1])


def dominates(left: Term, right: Term) -> bool:
    """Is the left term the larger, whatever its variables stand for (more or less)?"""
    if left.__class__ is int or variables(right) & ~variables(left):
        return False
    if right.__class__ is int:
        return True
    return bool((size(left), left[0]) > (size(right), right[0]))
