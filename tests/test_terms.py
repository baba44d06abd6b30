"""What a trace or a picture says a basic label means is what it means."""

import random
from itertools import product

from relrefute.calculus import labels as t
from relrefute.calculus.conversion import Conversion
from relrefute.calculus.expression import postorder, substitute
from relrefute.calculus.models import Evaluator, Model
from relrefute.report.terms import Terms

LEAVES = [t.Name("r"), t.Name("s"), t.Name("r"), t.Name("s"), t.TOP, t.IDENTITY, t.DIVERSITY]


def random_term(rng, depth):
    if depth == 0:
        return rng.choice(LEAVES)
    a, b = random_term(rng, depth - 1), random_term(rng, rng.randrange(depth))
    arcs = tuple((rng.randrange(4), rng.choice([a, b]), rng.randrange(4)) for _ in range(4))
    return rng.choice(
        [
            *(kind(a) for kind in (t.Complement, t.Complement, t.Converse, t.Plus)),
            *(kind((a, b)) for kind in (t.Meet, t.Join, t.Product, t.Product, t.Sum)),
            t.Defined("f", (), t.Complement(t.Product((a, b)))),
            t.Defined("g", (), t.Join((a, t.Product((b, t.TOP))))),
            t.Slice(4, arcs, 0, rng.randrange(2)),
        ]
    )


def random_model(rng):
    pairs = list(product(range(3), repeat=2))
    return Model(3, {name: frozenset(rng.sample(pairs, rng.randrange(2, 7))) for name in "rs"})


def test_terms_and_arcs_keep_their_meaning():
    rng = random.Random(1)
    for _ in range(400):
        log = []
        conversion = Conversion(log=log)
        graph = conversion.basic(random_term(rng, 3))
        terms = Terms(conversion, log)
        evaluators = [Evaluator(random_model(rng)) for _ in range(2)]
        for part in postorder(graph):
            shown = [terms.label(part)]
            if isinstance(part, t.Slice):
                arcs = tuple(terms.arc(arc) for arc in part.arcs)
                shown.append(t.Slice(part.size, arcs, part.input, part.output))
            meanings = {name: label for label, name in terms.named.items()}
            for term, evaluator in product(shown, evaluators):
                assert evaluator.relation(substitute(term, meanings)) == evaluator.relation(part)
