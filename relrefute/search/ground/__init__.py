"""The first-order prover: ground instances of the rules, chosen with a SAT solver."""

from relrefute.search.ground.portfolio import Search, prove

__all__ = ["Search", "prove"]
