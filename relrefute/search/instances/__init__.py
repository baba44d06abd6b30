"""Problems with a given `forall`: choosing its instances, and checking it in small models."""

from relrefute.search.instances.proving import decide_quantified

__all__ = ["decide_quantified"]
