"""Reading the relation-algebra problems of TPTP."""
