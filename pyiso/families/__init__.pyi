from .catalog import cfi as cfi
from .catalog import graph as graph
from .catalog import multipede as multipede
