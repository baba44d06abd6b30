"""The graph refutation calculus of Veloso & Veloso: all that a verdict rests on."""
