"""check_links.py ROOT: finds the links of the manual that lead nowhere, and the pages that the README's table lacks."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

from pages import all_pages, prose_of

LINK = re.compile(r'\]\(([^)\s]+)\)|(?:src|href)="([^"]+)"')


def anchors_of(page: Path) -> set[str]:
    """Returns the anchors that GitHub gives the headings."""
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def link_faults(page: Path) -> Iterator[str]:
    for number, line in enumerate(prose_of(page).splitlines(), start=1):
        for link in LINK.finditer(re.sub(r"`[^`]*`", "", line)):
            address = link[1] or link[2]
            if "://" in address:
                continue
            name, _, anchor = address.partition("#")
            target = page.parent / name if name else page
            if not target.exists():
                yield f"{page}:{number}: error: there is no {name}"
            elif anchor and anchor not in anchors_of(target):
                yield f"{page}:{number}: error: {target.name} has no heading for #{anchor}"


def table_faults(readme: Path, pages: list[Path]) -> Iterator[str]:
    table = prose_of(readme).partition("\n## Manual\n")[2]
    for page in pages:
        if (count := table.count(f"](docs/{page.name})")) != 1:
            yield f"{readme}: error: the table names {page.name} {count} times"


def main(root: Path) -> int:
    readme, *pages = all_pages(root)
    faults = [fault for page in (readme, *pages) for fault in link_faults(page)] + list(table_faults(readme, pages))
    for fault in faults:
        print(fault)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
