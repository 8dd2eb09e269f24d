"""String isomorphism and canonical strings inside a permutation group."""
