"""Ground instances of the rules, chosen with a SAT solver, and the derivations they give."""
