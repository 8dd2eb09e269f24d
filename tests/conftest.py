import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def corpus():
    """The folder of public test data."""
    if not os.environ.get("PYISO_CORPUS"):
        pytest.skip("PYISO_CORPUS is not set")
    return Path(os.environ["PYISO_CORPUS"])
