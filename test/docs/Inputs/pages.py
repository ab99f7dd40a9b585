"""Reads the manual's Markdown into prose and fenced blocks."""

import re
import textwrap
from dataclasses import dataclass
from pathlib import Path

FENCE = re.compile(r"^( *)```([^\n]*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)


@dataclass
class Block:
    line: int
    language: str
    # The rest of the info string: `skip`, `file=NAME` or `from=NAME`.
    mark: str
    text: str


def all_pages(root: Path) -> list[Path]:
    return [root / "README.md", *sorted((root / "docs").glob("*.md"))]


def blocks_of(page: Path) -> list[Block]:
    text = page.read_text(encoding="utf-8")
    blocks = []
    for fence in FENCE.finditer(text):
        language, _, mark = fence[2].partition(" ")
        blocks.append(Block(text.count("\n", 0, fence.start()) + 1, language, mark, textwrap.dedent(fence[3])))
    return blocks


def prose_of(page: Path) -> str:
    """Returns the page with its blocks blanked, so that lines keep their numbers."""
    return FENCE.sub(lambda fence: "\n" * fence[0].count("\n"), page.read_text(encoding="utf-8"))
