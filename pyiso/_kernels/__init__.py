"""Compiled inner loops. They check their arguments and release the GIL."""
