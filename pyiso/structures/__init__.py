"""Graphs, hypergraphs and relational structures, and their encoding for the solvers."""
