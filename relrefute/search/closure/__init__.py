"""Goals with a transitive closure: finding the invariants for induction."""

from relrefute.search.closure.portfolio import prove_case

__all__ = ["prove_case"]
