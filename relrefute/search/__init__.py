"""Finding derivations and models, by any means. Nothing here is trusted."""
