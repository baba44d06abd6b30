"""What became of one goal."""

from dataclasses import dataclass
from typing import Literal

from relrefute.calculus.countermodel import Countermodel
from relrefute.calculus.derivation import Derivation
from relrefute.calculus.kernel import Theorem
from relrefute.syntax.goals import Goal

Status = Literal["proved", "refuted", "unknown", "error"]


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A verdict with its evidence: only a theorem proves, and only a countermodel refutes."""

    goal: Goal
    seconds: float
    theorem: Theorem | None = None
    hypotheses_used: tuple[str, ...] = ()
    expansions: int = 0
    vacuous: bool = False
    countermodel: Countermodel | None = None
    reason: str | None = None
    """The bound that was hit, named as the option that raises it."""
    no_countermodel_up_to: int = 0
    message: str | None = None
    """What went wrong, if the status is `error`."""

    @property
    def status(self) -> Status:
        if self.theorem is not None:
            return "proved"
        if self.countermodel is not None:
            return "refuted"
        return "unknown" if self.message is None else "error"

    @property
    def derivation(self) -> Derivation | None:
        return None if self.theorem is None else self.theorem.derivation
