"""What `relrefute check` says of one certificate."""

from collections.abc import Iterator

from relrefute.calculus.countermodel import Countermodel
from relrefute.calculus.kernel import Theorem
from relrefute.report.lines import BAD, FAINT, GOOD, STRONG, Line, Span, counted, entry, prose
from relrefute.syntax.goals import Goal
from relrefute.syntax.printer import show


def established(
    file: str, goal: Goal, evidence: Theorem | Countermodel, ascii: bool
) -> Iterator[Line]:
    """The whole statement, never cut short: a hypothesis or a definition may empty it of sense."""
    yield Line(Span(f"{file}: ", STRONG), [Span("holds", GOOD)], "  ")
    status = "proved" if isinstance(evidence, Theorem) else "refuted"
    yield entry(f"  {status}", f"{goal.name}:", show(goal.problem.goal, ascii))
    if isinstance(evidence, Countermodel):
        yield entry("  by", f"a countermodel of {counted(evidence.size, 'point')}", style=FAINT)
    for name, formula in goal.problem.hypotheses:
        yield entry("  assuming", f"{name}:", show(formula, ascii), style=FAINT)
    for definition in goal.definitions:
        yield entry("  where", " ".join(definition.split()), style=FAINT)


def not_established(file: str, cause: str) -> Iterator[Line]:
    yield Line(Span(f"{file}: ", STRONG), [Span("does not hold", BAD)], "  ")
    yield entry("  because", *prose(cause), style=FAINT)
