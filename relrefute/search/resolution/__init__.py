"""Reasoning over variables, for hypotheses that make a node for every pair.

Ordered resolution finds a refutation. Its instances then go to the ground search, which
turns them into a derivation; clauses that hold of all nodes become lemmas there.
"""
