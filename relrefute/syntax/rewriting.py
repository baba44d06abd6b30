"""Changing an expression from the leaves up."""

from collections.abc import Callable, Iterable
from typing import Any

from relrefute.calculus.expression import Expression, Root, postorder, substitute


def rewrite(
    root: Root,
    change: Callable[[Any], Expression],
    enter: Callable[[Expression], bool] = lambda _: True,
) -> Root:
    """Apply `change` to each part, after its own parts where `enter` allows."""

    def parts(expression: Any) -> Iterable[Any]:
        return expression.parts if enter(expression) else ()

    new: dict[Expression, Any] = {}
    for part in postorder(root, parts):
        inner = {old: new[old] for old in parts(part)}
        new[part] = change(substitute(part, inner) if inner else part)
    result: Root = new[root]
    return result
