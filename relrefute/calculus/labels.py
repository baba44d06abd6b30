"""Labels: relational terms, slices and graphs (section 3.1 of the paper)."""

from typing import Any

from relrefute.calculus.expression import Expression, postorder


class Label(Expression):
    """Denotes a binary relation."""


class Name(Label):
    text: str


class Variable(Label):
    """A name bound by `forall`. `level` counts the binders around its own: no capture."""

    text: str
    level: int


class Constant(Label):
    text: str


BOT, TOP, IDENTITY, DIVERSITY = map(Constant, ("bot", "top", "I", "di"))


class Complement(Label):
    operand: Label


class Converse(Label):
    operand: Label


class Meet(Label):
    operands: tuple[Label, ...]


class Join(Label):
    operands: tuple[Label, ...]


class Product(Label):
    """The relative product of two or more operands."""

    operands: tuple[Label, ...]


class Sum(Label):
    """The relative sum of two or more operands."""

    operands: tuple[Label, ...]


class Plus(Label):
    """The transitive closure, which the paper does not have."""

    operand: Label


Node = int
Arc = tuple[Node, Label, Node]


class Slice(Label):
    """The pairs (input, output) for which the other nodes exist. Its nodes are range(size)."""

    size: int
    arcs: tuple[Arc, ...]
    input: Node
    output: Node

    def _find_parts(self, fields: tuple[Any, ...]) -> tuple[Expression, ...]:
        # Gluing numbers new nodes from `size` on, so no slice may reach past it.
        nodes = range(self.size)
        inside = [label for u, label, v in self.arcs if u in nodes and v in nodes]
        if len(inside) < len(self.arcs) or self.input not in nodes or self.output not in nodes:
            raise ValueError("a slice mentions a node that it does not have")
        return tuple(inside)


class Graph(Label):
    """The union of its slices."""

    slices: tuple[Slice, ...]


# The rest only abbreviate. They are kept so that a goal is evaluated and shown as typed.


class Difference(Label):
    """left - right"""

    left: Label
    right: Label


class Under(Label):
    r"""left \ right"""

    left: Label
    right: Label


class Over(Label):
    """left / right"""

    left: Label
    right: Label


class Power(Label):
    operand: Label
    exponent: int

    def _find_parts(self, fields: tuple[Any, ...]) -> tuple[Expression, ...]:
        if self.exponent < 0:
            raise ValueError("a power has a negative exponent")
        return (self.operand,)


class Star(Label):
    operand: Label


class Reflexive(Label):
    """operand?"""

    operand: Label


class Defined(Label):
    """A use of a `let`. It means `body`, in which the arguments already stand."""

    name: str
    arguments: tuple[Label, ...]
    body: Label


class Drawn(Label):
    """A slice as typed. It means `body`, and remembers what its nodes were called."""

    nodes: str
    """The names of nodes 0, 1, ..., with spaces between."""
    body: Slice


def names(*expressions: Expression) -> tuple[Name, ...]:
    """The relation names that occur, in order of first occurrence."""
    seen: dict[Expression, None] = {}
    for expression in expressions:
        seen.update(dict.fromkeys(list(postorder(expression, skip=seen))))
    return tuple(part for part in seen if isinstance(part, Name))
