import shlex

import pytest

from tests.support.manual import code_blocks

EXAMPLES = [
    example.split("\n", 1) for block in code_blocks("console") for example in block.split("$ ")[1:]
]


@pytest.mark.parametrize(
    ("command", "output"), [example for example in EXAMPLES if example[0].startswith("pyiso")]
)
def test_commands_print_what_the_manual_says(cli, command, output):
    run = cli(*shlex.split(command)[1:], a_edges="x y\ny z\n", b_edges="3 2\n2 1\n")
    assert (run.status, run.out) == (0, output)
