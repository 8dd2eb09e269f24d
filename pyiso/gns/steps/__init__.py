"""The results of the paper as functions on public groups and ordinary strings."""
