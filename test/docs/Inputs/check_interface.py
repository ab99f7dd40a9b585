"""check_interface.py RELEASE: finds what a release's flags, reflection and header had, and is gone.

The working folder holds move.reflect.json and move.h, as today's compiler writes them.
"""

import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

# These follow from the instructions that were chosen, so only their form is kept.
FREE_MEMBERS = ("resources", "literals")


def lost_flags(release: Path) -> Iterator[str]:
    for line in (release / "flags.txt").read_text().splitlines():
        program, *flags = line.split()
        usage = subprocess.run([program, "--help"], capture_output=True, text=True, check=True).stdout
        yield from (f"{program} {flag}" for flag in flags if flag not in re.findall(r"--?[\w-]+", usage))


def lost_members(old: Any, new: Any, path: str, is_free: bool = False) -> Iterator[str]:
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old:
            yield from lost_members(old[key], new.get(key), f"{path}.{key}", is_free or key in FREE_MEMBERS)
    elif isinstance(old, list) and isinstance(new, list) and (is_free or len(old) == len(new)):
        for index, (before, after) in enumerate(zip(old, new)):
            yield from lost_members(before, after, f"{path}[{index}]", is_free)
    elif new is None or (old != new and not is_free):
        yield path


def macros_of(header: Path) -> dict[str, str]:
    macros = re.findall(r"^#define (\w+) (.*)", header.read_text(), re.MULTILINE)
    return {name: "" if "LITERAL" in name else value for name, value in macros}


def main(release: Path) -> int:
    reflections = [json.loads((folder / "move.reflect.json").read_text()) for folder in (release, Path())]
    lost = [*lost_flags(release), *lost_members(reflections[0], reflections[1], "reflection"),
            *lost_members(macros_of(release / "move.h"), macros_of(Path("move.h")), "header")]
    for name in lost:
        print(f"{name} is gone or has changed")
    return 1 if lost else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
