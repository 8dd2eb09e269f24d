"""The table of subcommands.

The command ``some-name`` is the module ``pyiso.cli.some_name``. Its docstring is its help text. It
defines ``add_arguments(parser)`` and ``run(args)``, which returns the exit status. A command that
hands its arguments to another program defines ``run_unparsed(arguments)`` instead.
"""

COMMANDS = {
    "iso": "decide whether two graphs, hypergraphs or structures are isomorphic",
    "aut": "compute automorphism groups",
    "canon": "compute canonical forms",
    "classify": "sort a collection into isomorphism classes",
    "string": "solve a string problem under a permutation group",
    "explain": "show the recursion tree of a run",
    "generate": "write a seeded graph of a named family",
    "experiment": "run the benchmark beside other solvers, and report on it",
    "gap": "start GAP with the pyiso package loaded",
    "gap-install": "register the pyiso package with a GAP that you have",
}
