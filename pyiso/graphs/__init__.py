"""Graph isomorphism on integer arrays: the compiled solver and the reduction to strings."""
