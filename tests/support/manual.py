"""The code blocks of the README and the manual."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]


def code_blocks(language):
    pages = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.MULTILINE | re.DOTALL)
    blocks = [block for page in pages for block in pattern.findall(page.read_text("utf-8"))]
    assert blocks, f"the manual has no {language} example"
    return blocks
