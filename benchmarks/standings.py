"""What the attempts of the provers come to: disagreements, a table and a cactus plot."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from statistics import median

from benchmarks.provers import OURS, Attempt
from benchmarks.running import DECIDED
from relrefute.syntax.goals import Goal

Attempts = Mapping[str, Mapping[str, Attempt]]
"""By prover, then by `key` of the goal."""
Sets = Mapping[str, Sequence[Goal]]

_TOGETHER = "Peers together"


def key(goal: Goal) -> str:
    return f"{Path(goal.file).name}:{goal.name}"


def disagreements(goals: Iterable[Goal], attempts: Attempts) -> list[str]:
    found = []
    for goal in goals:
        verdicts: dict[str, str] = {"its label": goal.expected or "unknown"}
        verdicts |= {p: a[key(goal)].status for p, a in attempts.items() if key(goal) in a}
        if set(DECIDED) <= set(verdicts.values()):
            found.append(f"{key(goal)}: " + ", ".join(f"{p}: {v}" for p, v in verdicts.items()))
    return found


def table(sets: Sets, attempts: Attempts) -> str:
    """In Markdown. A dash stands where a prover has not tried the whole set."""
    columns = [*attempts, _TOGETHER]
    rows = [["Decided", *columns], ["---"] + ["---:"] * len(columns)]
    for name, goals in sets.items():
        times = _times(goals, attempts)
        counts = [str(len(times[column])) if column in times else "–" for column in columns]
        rows.append([f"{name}, {len(goals)}", *counts])
    real = _times(sets["real"], attempts)
    ratios = [_ratio(real.get(OURS, {}), real.get(p, {})) if p != OURS else "" for p in columns]
    rows.append(["Median of our time over theirs, real goals", *ratios])
    keys = {key(goal) for goals in sets.values() for goal in goals}
    peaks = [[a.mib for k, a in tried.items() if k in keys] for tried in attempts.values()]
    rows.append(["Peak memory, MiB", *[f"{max(mib):.0f}" if mib else "–" for mib in peaks], ""])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def plot(sets: Sets, attempts: Attempts, path: Path) -> None:
    """For each set, how many goals each prover decides within a given time."""
    from matplotlib import rc_context, rcParams
    from matplotlib.figure import Figure

    times = {name: _times(goals, attempts) for name, goals in sets.items()}
    shown = [name for name in sets if len(times[name]) > 1] or list(sets)
    colours = rcParams["axes.prop_cycle"].by_key()["color"]
    styles = {p: {"color": c} for p, c in zip(attempts, colours, strict=False)}
    styles[_TOGETHER] = {"color": "grey", "linestyle": "--"}
    figure = Figure(figsize=(3.6 * len(shown), 3.6), layout="constrained")
    panels = figure.subplots(1, len(shown), sharey=True, squeeze=False)[0]
    for axes, name in zip(panels, shown, strict=True):
        for prover, decided in times[name].items():
            counts = range(1, len(decided) + 1)
            axes.plot(counts, sorted(decided.values()), label=prover, **styles[prover])
        total = len(sets[name])
        axes.set(title=f"{name}, {total}", xlabel="goals decided", xlim=(0, total), yscale="log")
        axes.grid(alpha=0.3)
    panels[0].set_ylabel("seconds for a goal")
    panels[0].legend(loc="upper left")
    with rc_context({"svg.hashsalt": OURS}):  # so that the same figures give the same file
        figure.savefig(path, metadata={"Date": None})


def _times(goals: Sequence[Goal], attempts: Attempts) -> dict[str, dict[str, float]]:
    """For each prover that tried all the goals, its seconds for those that it decided."""
    keys = [key(goal) for goal in goals]
    times = {
        prover: {k: tried[k].seconds for k in keys if tried[k].status in DECIDED}
        for prover, tried in attempts.items()
        if all(k in tried for k in keys)
    }
    if peers := [decided for prover, decided in times.items() if prover != OURS]:
        found = {k: [decided[k] for decided in peers if k in decided] for k in keys}
        times[_TOGETHER] = {k: min(seconds) for k, seconds in found.items() if seconds}
    return times


def _ratio(ours: Mapping[str, float], theirs: Mapping[str, float]) -> str:
    """Over the goals that both decided."""
    ratios = [ours[k] / theirs[k] for k in ours if k in theirs]
    return f"{median(ratios):.2f}" if ratios else "–"
