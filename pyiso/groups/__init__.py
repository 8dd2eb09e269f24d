"""Permutation groups on integer arrays: chains, cosets, blocks and homomorphisms."""
