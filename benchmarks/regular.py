"""Random inclusions between regular expressions with up to 9 leaves a side.

Most such inclusions fail at once, so every second one is drawn again until no short word
refutes it. One that a short word refutes must not be proved.
"""

from itertools import product
from random import Random

import click

from benchmarks.running import count_decided, prove_formulas, require, timeout_option

_Words = frozenset[str]
_LEAVES = {"a": {"a"}, "b": {"b"}, "c": {"c"}, "I": {""}, "bot": set()}
_LONGEST_WORD = 4


def _followed(first: _Words, second: _Words) -> _Words:
    return frozenset(u + v for u, v in product(first, second) if len(u + v) <= _LONGEST_WORD)


def _expression(rng: Random, leaves: int) -> tuple[str, _Words]:
    """Its text, and its short words."""
    if leaves == 1:
        (text,) = rng.choices(list(_LEAVES), weights=(8, 8, 2, 1, 0.5))
        words = frozenset(_LEAVES[text])
    else:
        split = rng.randrange(1, leaves)
        (left, first), (right, second) = _expression(rng, split), _expression(rng, leaves - split)
        sign = rng.choice(";;|")
        text = f"({left} {sign} {right})"
        words = first | second if sign == "|" else _followed(first, second)
    closure = rng.choice(("", "", "", "", "+", "*", "*", "?"))
    while closure in ("+", "*") and (more := words | _followed(words, words)) != words:
        words = more
    return text + closure, words | {""} if closure in ("*", "?") else words


def _inclusion(rng: Random, must_seem_valid: bool) -> tuple[str, bool]:
    sizes = rng.randint(1, 9), rng.randint(1, 9)
    while True:
        (left, some), (right, others) = (_expression(rng, size) for size in sizes)
        if some <= others or not must_seem_valid:
            return f"{left} <= {right}", some <= others


@click.command(help=__doc__)
@click.option("--count", type=click.IntRange(1), default=400, show_default=True)
@click.option("--seed", default=0, show_default=True)
@timeout_option
def main(count: int, seed: int, timeout: float) -> None:
    rng = Random(seed)
    drawn = [_inclusion(rng, number % 2 == 1) for number in range(count)]
    records = prove_formulas([text for text, _ in drawn], timeout)
    for (text, seems_valid), record in zip(drawn, records, strict=True):
        require(seems_valid or record["status"] != "proved", f"{text} is not proved")
    require(count_decided(records) == count, "all are decided")


if __name__ == "__main__":
    main()
