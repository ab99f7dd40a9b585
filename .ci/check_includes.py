#!/usr/bin/env python3
"""Compiles each source of a build by itself. Usage: check_includes.py BUILD [PATH...]

A precompiled header or a unity build hides a missing #include, which then breaks the builds that have neither, such as
that of a parent project with no build type. Assertions are compiled too, as they are there.
"""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from sources import Passed, Source, read_sources

COMMAND = ("clang++-19", "-fsyntax-only", "-w", "-UNDEBUG")


def check(source: Source, passed: Passed) -> bool:
    command = [COMMAND[0], *source.flags, *COMMAND[1:], str(source.path)]
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
    print(result.stdout, end="", flush=True)
    if result.returncode == 0:
        passed.add(source)
    return result.returncode == 0


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    passed = Passed(build / "includes-passed", repr(COMMAND))
    sources = read_sources(build, sys.argv[2:])
    stale = [source for source in sources if source not in passed]
    print(f"includes: checking {len(stale)} of {len(sources)} sources", flush=True)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return 0 if all(list(pool.map(lambda source: check(source, passed), stale))) else 1


if __name__ == "__main__":
    sys.exit(main() if len(sys.argv) > 1 else __doc__)
