"""Verdicts stored as JSON, and their replay without the search (docs/certificates.md)."""
