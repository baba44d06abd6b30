"""How a batch scales with the number of goals, and with the number of workers.

    python -m benchmarks.batches [PATH]...

Times are those of the whole command. The paths default to problems/.
"""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic

import click

_FEW, _MANY = 500, 5_000
_MOST_GROWTH = 12
_LEAST_SPEED_UP = 1.7


def _seconds(*arguments: str) -> float:
    start = monotonic()
    command = [sys.executable, "-m", "relrefute", "prove", "--json", *arguments]
    code = subprocess.run(command, stdout=subprocess.DEVNULL).returncode
    if code not in (0, 3):  # hard goals may stay unknown
        raise click.ClickException(f"relrefute prove {' '.join(arguments)} exited with {code}")
    return monotonic() - start


def _small_goals(count: int) -> float:
    """No two have the same names, so that nothing can be remembered from one to the next."""
    shapes = ("prove r{0};(s & t) <= r{0};s", "refute r{0};s <= s;r{0}")
    with TemporaryDirectory() as directory:
        file = Path(directory, "goals.rel")
        file.write_text("\n".join(shapes[n % 2].format(n) for n in range(count)))
        return min(_seconds(str(file), "-j", "1") for _ in range(3))


@click.command(help=__doc__)
@click.argument("paths", nargs=-1)
@click.option("-t", "--timeout", default="5", show_default=True, help="Seconds for one goal.")
def main(paths: tuple[str, ...], timeout: str) -> None:
    few, many = _small_goals(_FEW), _small_goals(_MANY)
    print(f"{_FEW} small goals: {few:.2f} s; {_MANY}: {many:.2f} s")
    print(f"  {many / few:.1f} times the cost (target: at most {_MOST_GROWTH})")
    paths = paths or (str(Path(__file__).parents[1] / "problems"),)
    one, two = (_seconds(*paths, "-t", timeout, "-j", jobs) for jobs in "12")
    print(f"-j 1: {one:.1f} s; -j 2: {two:.1f} s")
    print(f"  {one / two:.2f} times as fast (target: at least {_LEAST_SPEED_UP})")
    if many / few > _MOST_GROWTH or one / two < _LEAST_SPEED_UP:
        raise click.ClickException("a target was missed")


if __name__ == "__main__":
    main()
