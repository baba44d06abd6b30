"""What there is to show of one result."""

from relrefute.calculus.formulas import Inclusion
from relrefute.report.outline import NodeNames, words
from relrefute.report.pictures.countermodels import countermodel_blocks
from relrefute.report.pictures.document import Block, Section
from relrefute.report.pictures.proofs import proof_blocks
from relrefute.report.pictures.slices import difference
from relrefute.report.pictures.wording import MOST_LINES, counted, formula, some
from relrefute.result import Result
from relrefute.syntax.misreadings import notes

MOST_STEPS = 200
"""How many steps of a derivation are drawn when the goal has a file to itself."""


def verdict(result: Result) -> str:
    if result.status != "proved":
        return result.status
    steps = counted(result.expansions, "expansion") if result.expansions else "no expansion"
    return f"proved with {steps}"


def story(result: Result, most_steps: int = MOST_STEPS) -> list[Block]:
    """All that follows the goal's name, statement and verdict."""
    blocks = _setting(result)
    if result.theorem is not None:
        if result.vacuous:
            blocks.append(
                "Vacuous: the proof needs only the hypotheses, which contradict each other."
            )
        return blocks + proof_blocks(result.theorem, most_steps)
    if result.countermodel is not None:
        misread = notes(result.goal, result.countermodel)
        return [*blocks, *countermodel_blocks(result.countermodel), *misread]
    if result.message is not None:
        return [*blocks, f"Error: {result.message}"]
    return blocks + _undecided(result)


def _setting(result: Result) -> list[Block]:
    """The definitions, and the hypotheses that the verdict is about."""
    hypotheses = result.goal.problem.hypotheses
    if result.theorem is not None:
        lemmas = [(name, lemma.problem.goal) for name, lemma in result.theorem.lemmas]
        used = set(result.hypotheses_used)
        stated = [(name, it) for name, it in (*hypotheses, *lemmas) if name in used]
    else:
        stated = list(hypotheses)
    lines = [f"{name}: {formula(it)}" for name, it in stated]
    title = "Hypotheses used" if result.theorem is not None else "Hypotheses"
    sections = [
        Section("Definitions", tuple(some(result.goal.definitions, "definition")), folded=True),
        Section(title, tuple(some(lines, "statement")), folded=len(lines) > MOST_LINES // 5),
    ]
    return [section for section in sections if section.blocks]


def _undecided(result: Result) -> list[Block]:
    blocks: list[Block] = [f"The search was stopped by --{result.reason}; raise it to go further."]
    if size := result.no_countermodel_up_to:
        blocks.append(f"No countermodel has {counted(size, 'point')} or fewer.")
    if isinstance(goal := result.goal.problem.goal, Inclusion):
        blocks.append(difference(goal, NodeNames(words([goal]))))
    return blocks
