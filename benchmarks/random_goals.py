"""Random goals over two names: terms up to depth 3, every operator but the closures."""

from random import Random

import click

from benchmarks.running import count_decided, prove_formulas, require

_LEAVES = ("r", "s") * 6 + ("bot", "top", "I", "di")
_TERMS = ("~{}", "~{}", "{}^", "{}^2", *[f"{{}} {sign} {{}}" for sign in ";;&&||!-\\/"])
_FORMULAS = (
    *["{}"] * 3,
    *["{} -> {}"] * 3,
    "{} and {} -> {}",
    "not {}",
    "{} or {}",
    "not {} -> {}",
    "{} or {} -> {}",
)
_LEAST_SHARE = 597 / 600


def _term(rng: Random, depth: int) -> str:
    if depth == 0 or rng.random() < 0.1:
        return rng.choice(_LEAVES)
    if rng.random() < 0.1:
        ends = [rng.choices("xyuv", k=2) for _ in range(rng.randint(1, 4))]
        arcs = ", ".join(f"{u} ({_term(rng, depth - 1)}) {v}" for u, v in ends)
        return f"{{x, {rng.choice('xyyy')} : {arcs}}}"
    form = rng.choice(_TERMS)
    return f"({form.format(*[_term(rng, depth - 1) for _ in range(form.count('{}'))])})"


def _goal(rng: Random) -> str:
    atoms = [f"({_term(rng, 3)} {rng.choice(('<=', '<=', '='))} {_term(rng, 3)})" for _ in range(3)]
    return rng.choice(_FORMULAS).format(*atoms)


@click.command(help=__doc__)
@click.option("--count", type=click.IntRange(1), default=600, show_default=True)
@click.option("--seed", default=0, show_default=True)
def main(count: int, seed: int) -> None:
    rng = Random(seed)
    decided = count_decided(prove_formulas([_goal(rng) for _ in range(count)], timeout=1))
    require(decided / count >= _LEAST_SHARE, "597 in 600 decided in 1 s each")


if __name__ == "__main__":
    main()
