"""Varied small models of the hypotheses, on which guesses are tested before any proof is tried."""

from collections.abc import Sequence
from itertools import product
from random import Random

from relrefute.calculus.labels import Name, Slice
from relrefute.calculus.models import Model
from relrefute.calculus.rules import POINT
from relrefute.search.budget import Budget
from relrefute.search.finite.encoding import Encoding
from relrefute.search.finite.plan import Plan, make_plan
from relrefute.search.finite.symmetry import no_symmetry
from relrefute.search.question import Question
from relrefute.search.sat import Sat
from relrefute.search.tasks import Task

_COUNTS = {3: 12, 4: 24, 6: 60}
"""How many models to draw of each size."""
_MOST_CLAUSES = 100_000
_PROPAGATIONS = 50_000


def draw(names: Sequence[Name], gamma: tuple[Slice, ...], budget: Budget) -> Task[list[Model]]:
    """The same models on every run. There may be none."""
    random = Random(0)
    plan = yield from make_plan({0: Question((POINT,), gamma)}, budget)
    models = []
    for size, count in _COUNTS.items():
        if plan.clauses(size, size) > _MOST_CLAUSES:
            break
        sampler = _Sampler(plan, size, random, budget)
        yield from sampler.load()
        for _ in range(count):
            model = yield from sampler.draw(names)
            if model is None:
                break
            models.append(model)
    return models


class _Sampler:
    """Wishes for some pairs at random, and gives up the wishes that the hypotheses forbid."""

    def __init__(self, plan: Plan, size: int, random: Random, budget: Budget) -> None:
        self._plan = plan
        self._size = size
        self._random = random
        self._budget = budget
        self._encoding = Encoding(plan, no_symmetry(size))
        self._sat = Sat(budget)

    def load(self) -> Task[None]:
        for batch in self._encoding.clauses():
            self._budget.spend(10 + len(list(map(self._sat.add, batch))))
            yield

    def draw(self, names: Sequence[Name]) -> Task[Model | None]:
        encoding, random = self._encoding, self._random
        tables = [n for n in self._plan.used if self._plan.tables.all[n][:2] in _NAMED]
        cells = [encoding.entries[number] for number in tables]
        wishes = [cell for table in cells for cell in random.sample(table, self._many(len(table)))]
        random.shuffle(wishes)
        self._sat.prefer([-cell for table in cells for cell in table])
        while not self._sat.attempt(wishes, _PROPAGATIONS):
            core = set(self._sat.core())
            forbidden = [wish for wish in wishes if wish in core]
            if not forbidden:
                return None
            wishes.remove(forbidden[-1])
            self._budget.spend(15 + len(wishes) // 4)
            yield
        relations = dict(encoding.model(self._sat.model()).relations)
        pairs = list(product(range(self._size), repeat=2))
        for name in names:
            if name.text not in relations:
                relations[name.text] = frozenset(random.sample(pairs, self._many(len(pairs))))
        self._budget.spend(50 + 30 * len(names) + encoding.variables // 20)
        yield
        return Model(self._size, relations)

    def _many(self, cells: int) -> int:
        """Few enough that paths are long, and closures far from everything."""
        return self._random.randint(1, min(cells - 1, self._size + 2))


_NAMED = (("free", 1), ("free", 2), ("symmetric", 2))
