"""Many small models at once. A term's value in all of them is one integer.

With `count` models on `size` points, bit (a * size + b) * count + m stands for the pair (a, b)
in model m. So a product in all the models takes `size` operations on long integers.
"""

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import and_, or_

from relrefute.calculus import labels as t
from relrefute.calculus.expression import postorder
from relrefute.calculus.formulas import Inclusion
from relrefute.calculus.models import Evaluator, Model, Pair
from relrefute.calculus.rules import definition
from relrefute.search.budget import Budget


class Samples:
    """The models may differ in size."""

    def __init__(self, models: Sequence[Model], budget: Budget) -> None:
        self.models = models
        self._budget = budget
        self._count = count = len(models)
        self._size = size = max(model.size for model in models)
        self._along_row = sum(1 << b * count for b in range(size))
        self._down_column = sum(1 << a * size * count for a in range(size))
        self._cell = (1 << count) - 1
        self._first_row = self._cell * self._along_row
        self._first_column = self._cell * self._down_column
        self._cost = 1 + size * size * count // 2_000
        self._columns: dict[int, list[int]] = {}
        self._rows: dict[int, list[int]] = {}
        identity = self.pack([(a, a) for a in range(model.size)] for model in models)
        top = self.compose(self.compose(identity, self._first_row * self._down_column), identity)
        self.values: dict[t.Label, int] = {
            t.BOT: 0,
            t.TOP: top,
            t.IDENTITY: identity,
            t.DIVERSITY: top ^ identity,
        }
        """What has been evaluated. A caller may add values that a term does not truly have."""

    def pack(self, relations: Iterable[Iterable[Pair]]) -> int:
        """The value that is the first relation in the first model, and so on."""
        size, count = self._size, self._count
        bits = [1 << (a * size + b) * count + m for m, r in enumerate(relations) for a, b in r]
        self._budget.spend(5 + len(bits) * self._cost // 3)
        return sum(bits)

    def holds(self, inclusion: Inclusion) -> bool:
        return not self.value(inclusion.left) & ~self.value(inclusion.right)

    def value(self, term: t.Label) -> int:
        values = self.values
        if term not in values:
            for part in postorder(term, _operands, skip=values):
                self._budget.spend(6)
                values[part] = self._apply(part, [values[inner] for inner in _operands(part)])
        return values[term]

    def compose(self, first: int, second: int) -> int:
        if first not in self._columns:
            columns = [first >> via * self._count for via in range(self._size)]
            self._columns[first] = [(c & self._first_column) * self._along_row for c in columns]
            self._budget.spend(self._size * self._cost // 2)
        if second not in self._rows:
            rows = [second >> via * self._size * self._count for via in range(self._size)]
            self._rows[second] = [(row & self._first_row) * self._down_column for row in rows]
            self._budget.spend(self._size * self._cost // 2)
        result: int = reduce(or_, map(and_, self._columns[first], self._rows[second]))
        return result

    def _apply(self, term: t.Label, parts: list[int]) -> int:
        top = self.values[t.TOP]
        match term:
            case t.Name(text):
                return self.pack(model.relations.get(text, ()) for model in self.models)
            case t.Product():
                return reduce(self.compose, parts)
            case t.Sum():
                return top ^ reduce(self.compose, [top ^ part for part in parts])
            case t.Meet():
                return reduce(and_, parts, top)
            case t.Join() | t.Graph():
                return reduce(or_, parts, 0)
            case t.Complement():
                return top ^ parts[0]
            case t.Converse():
                return self._converse(parts[0])
            case t.Plus():
                return self._closure(parts[0])
            case t.Slice():
                return self.pack(self._extension(term, parts, m) for m in range(self._count))
        return parts[0]

    def _converse(self, value: int) -> int:
        size, count = self._size, self._count
        self._budget.spend(size * size * self._cost // 3)
        return sum(
            (value >> (a * size + b) * count & self._cell) << (b * size + a) * count
            for a in range(size)
            for b in range(size)
        )

    def _closure(self, value: int) -> int:
        while (larger := value | self.compose(value, value)) != value:
            value = larger
        return value

    def _extension(self, slice_: t.Slice, parts: list[int], m: int) -> Iterable[Pair]:
        """A slice has no shortcut, so the plain evaluator works it out, a model at a time."""
        size = self.models[m].size
        pairs = [(a, b) for a in range(size) for b in range(size)]
        relations = {
            str(i): frozenset(
                (a, b) for a, b in pairs if part >> (a * self._size + b) * self._count + m & 1
            )
            for i, part in enumerate(parts)
        }
        arcs = tuple((u, t.Name(str(i)), v) for i, (u, _, v) in enumerate(slice_.arcs))
        evaluator = Evaluator(Model(size, relations), lambda: self._budget.spend(5 + size))
        return evaluator.relation(t.Slice(slice_.size, arcs, slice_.input, slice_.output))


def _operands(term: t.Label) -> Sequence[t.Label]:
    meaning = definition(term)
    return term.parts if meaning is None else (meaning,)  # type: ignore[return-value]
