#!/usr/bin/env python3
"""Checks that each folder includes only the headers that the architecture allows it.

All libraries share one include root, so the link lines alone would miss a header that needs no code.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# What each folder may include besides itself, as prefixes of paths.
ALLOWED = {
    "support": (),
    "microcode": ("support/",),
    "ir": ("support/",),
    "frontend": ("support/", "ir/"),
    "passes": ("support/", "ir/", "microcode/profile.h"),
    "backends": ("support/", "ir/", "microcode/"),
    "runtime-sim": ("support/", "microcode/"),
    "tools": ("support/", "microcode/", "ir/", "frontend/", "passes/", "backends/", "runtime-sim/"),
}
# What each folder of runtime-sim/ stands on. As with its link line, it may also include what those stand on.
EXECUTOR = {
    "core": (),
    "simd": ("core",),
    "state": ("core",),
    "handheld": ("core",),
    "kernel": ("simd", "state"),
    "jit": ("simd",),
    "engine": ("kernel", "jit"),
    "eval": ("engine",),
    "diff": ("eval",),
    "pipeline": ("engine", "handheld"),
    "debug": ("pipeline",),
    "scene": ("pipeline",),
}
# Outside libraries that stay within one folder.
CONFINED = {"antlr4": "frontend/parse/", "CgParser.h": "frontend/parse/"}
INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)')


def stands_on(upper: str, lower: str) -> bool:
    return upper == lower or any(stands_on(below, lower) for below in EXECUTOR.get(upper, ()))


def may_include(source: Path, header: str) -> bool:
    if ".." in Path(header).parts:
        return False
    if any(header.startswith(name) and not source.as_posix().startswith(home) for name, home in CONFINED.items()):
        return False
    folder, target = source.parts[0], header.split("/")[0]
    if folder == target == "runtime-sim":
        return stands_on(source.parts[1], header.split("/")[1])
    is_ours = target in ALLOWED or target == "test"
    return not is_ours or target == folder or header.startswith(ALLOWED[folder])


def faults(root: Path) -> Iterator[str]:
    for folder in ALLOWED:
        for path in sorted((root / folder).rglob("*")):
            if path.suffix not in (".cpp", ".h", ".def") or "node_modules" in path.relative_to(root).parts:
                continue
            source = path.relative_to(root)
            for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), start=1):
                if (match := INCLUDE.match(line)) and not may_include(source, match[1]):
                    yield f"{source}:{number}: error: {source.parent}/ may not include {match[1]}"


if __name__ == "__main__":
    found = list(faults(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parent.parent))
    sys.exit("\n".join(found) or None)
