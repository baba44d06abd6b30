"""Theorems as Coq scripts that replay their derivations. docs/exports.md gives the layout."""

from relrefute.report.coq.theorems import script

__all__ = ["script"]
