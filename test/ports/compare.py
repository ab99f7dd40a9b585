#!/usr/bin/env python3
"""Checks that two builds give the same bytes, for the examples and the Cg sources of the tests.

Each build is a command that ends in the folder of its programs, such as "qemu-aarch64 build-aarch64/bin".
"""

import argparse
import os
import re
import shlex
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent.parent
PART = re.compile(r"^(?:#|//|;)--- (\S+)\n", re.MULTILINE)
# A program, its arguments and its standard input.
Job = tuple[str, list[str], str]


def compiles() -> Iterator[Job]:
    """Tries each source with the profiles and entries that its file names. Errors must be the same too."""
    for path in sorted([*(ROOT / "test").rglob("*.cg"), *(ROOT / "test").rglob("*.test")]):
        text = path.read_text(encoding="utf-8", errors="replace")
        pieces = PART.split(text)
        profiles = sorted(set(re.findall(r"-profile (\w+)", text)))
        entries = sorted(set(re.findall(r"-entry (\w+)", text)))
        sources = [body for name, body in zip([path.name, *pieces[1::2]], pieces[::2]) if name.endswith(".cg")]
        for source in sources if profiles else []:
            for turn, entry in enumerate([name for name in entries if re.search(rf"\b{name}\(", source)] or ["main"]):
                profile = profiles[(turn + len(source)) % len(profiles)]
                binary = ["-format", "bytecode"] if re.fullmatch(r"[vpg]s_\w+", profile) and turn % 2 else []
                yield "facetc", ["-profile", profile, "-entry", entry, *binary], source


def renders() -> Iterator[Job]:
    for scene in sorted((ROOT / "examples").glob("*/scene.toml")):
        for engine in ("interpreter", "jit"):
            yield "facet-run", [str(scene), "--engine", engine, "-o", "-"], ""


def run(build: str, job: Job) -> tuple[int, bytes, bytes]:
    *prefix, folder = shlex.split(build)
    command = [*prefix, str(Path(folder) / job[0]), *job[1]]
    result = subprocess.run(command, input=job[2].encode(), capture_output=True, check=False)
    return result.returncode, result.stdout, result.stderr


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("builds", nargs=2)
    builds = parser.parse_args().builds
    jobs = [*compiles(), *renders()]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(lambda job: [run(build, job) for build in builds], jobs))
    differing = [job for job, (first, second) in zip(jobs, results) if first != second]
    for program, arguments, source in differing:
        print(f"differs: {program} {shlex.join(arguments)}\n{source}")
    succeeded = sum(first[0] == 0 for first, _ in results)
    same = len(jobs) - len(differing)
    print(f"{same} of {len(jobs)} runs are the same; {succeeded} succeed, the rest are refusals")
    return 1 if differing or succeeded == 0 else 0


if __name__ == "__main__":
    sys.exit(main())
