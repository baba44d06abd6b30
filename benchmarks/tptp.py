"""The REL problems of TPTP, beside the status in each header, which the prover never reads."""

import json
import re
from collections import Counter
from pathlib import Path

import click

from benchmarks.running import RELREFUTE, measure, require, timeout_option

_VALID = ("Theorem", "Unsatisfiable")


@click.command(help=__doc__)
@click.argument("directory", type=click.Path(exists=True))
@timeout_option
def main(directory: str, timeout: float) -> None:
    # Problems outside the fragment are refused, so the exit code says nothing here.
    run = measure([*RELREFUTE, "prove", "--json", "-j", "1", "-t", str(timeout), directory])
    records = [json.loads(line) for line in run.output.splitlines()]
    require(bool(records), f"there are problems to read: {run.errors}")
    counts: Counter[tuple[str, str]] = Counter()
    wrong = []
    for record in records:
        header = re.search(r"^% Status +: (\w+)", Path(record["file"]).read_text(), re.MULTILINE)
        status = header[1] if header else "none"
        counts[status, record["status"]] += 1
        if (status in _VALID) != (record["status"] == "proved"):
            wrong.append(Path(record["file"]).name)
    for (status, ours), count in sorted(counts.items()):
        print(f"{count:4}  status {status}: {ours}")
    proved = [record["seconds"] for record in records if record["status"] == "proved"]
    print(f"The slowest proof took {max(proved, default=0):.2f} s")
    require(not wrong, f"exactly the valid ones are proved; see {' '.join(wrong)}")


if __name__ == "__main__":
    main()
