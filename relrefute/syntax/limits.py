"""Input beyond these limits is refused. docs/language.md lists them."""

DEPTH = 10_000
"""Levels of operators and uses of definitions in one formula. Parentheses do not count."""
EXPANSION = 100_000
"""Symbols that one statement may copy out of definitions that have been expanded before."""
EXPONENT_DIGITS = 18
INCLUDE_DEPTH = 100
FILE_MIB = 64

TOO_DEEP = f"this is nested too deeply: the limit is {DEPTH:,} levels"
