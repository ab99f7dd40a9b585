#!/usr/bin/env python3
"""Runs clang-tidy on a build's sources. Usage: run_clang_tidy.py BUILD [PATH...]

clang-tidy spends nearly all its time in standard headers, so several sources are checked as one translation unit.
A batch that does not pass is split, which tells a finding from a mere clash of private names. A source that passed is
not checked again until it, a header that it includes, its flags or the checks change.
"""

import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CONFIG = ROOT / ".clang-tidy"
CLANG_TIDY = "clang-tidy-19"
BATCH_SIZE = 16
STANDARD_HEADERS = ("algorithm", "array", "cmath", "memory", "optional", "span", "string", "utility", "vector")
INCLUDE = re.compile(r'^#include "([^"]+)"', re.MULTILINE)
ANONYMOUS_NAMESPACE = re.compile(r"^namespace \{$(.*?)^\} // namespace$", re.MULTILINE | re.DOTALL)
# In formatted code, a declaration at namespace scope starts its line.
DECLARED_NAME = re.compile(
    r"^(?=\w)(?:template <.*?> )?[^(={;\n]*?(?<![:\w])(\w+)(?: final)?(?:[(\[{;]| [={]| : )", re.MULTILINE
)


@dataclass(frozen=True)
class Source:
    path: Path
    flags: tuple[str, ...]


@cache
def text_of(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def with_headers(path: Path) -> set[Path]:
    """Returns a source with all of the project's files that it includes."""
    found, pending = {path}, [path]
    while pending:
        headers = {ROOT / name for name in INCLUDE.findall(text_of(pending.pop()))}
        new = {header for header in headers - found if header.is_file()}
        found |= new
        pending += new
    return found


def fingerprint(source: Source) -> str:
    texts = [text_of(path) for path in sorted(with_headers(source.path) | {CONFIG})]
    return hashlib.sha256(repr((CLANG_TIDY, source, texts)).encode()).hexdigest()


def portable_flags(command: str) -> tuple[str, ...]:
    """Keeps the flags that decide what the source means. The others are GCC's, as is the precompiled header."""
    words = shlex.split(command)
    kept = ("-I", "-D", "-isystem", "-std=", "-fno-char8_t")
    return tuple(word for before, word in zip(words, words[1:]) if word.startswith(kept) or before == "-isystem")


def members(unit: Path) -> list[Path]:
    """Returns the sources that one of CMake's unity files stands for, or else the file itself."""
    return [Path(name).resolve() for name in INCLUDE.findall(text_of(unit))] if unit.parent.name == "Unity" else [unit]


def read_sources(build: Path, wanted: list[Path]) -> list[Source]:
    entries = json.loads((build / "compile_commands.json").read_text(encoding="utf-8"))
    # A source that is compiled in several modes is checked in the first, which is the plain interpreter's.
    flags: dict[Path, tuple[str, ...]] = {}
    for entry in entries:
        for path in members(Path(entry["file"]).resolve()):
            flags.setdefault(path, portable_flags(entry["command"]))
    sources = [Source(path, flags[path]) for path in flags]
    return [
        source
        for source in sorted(sources, key=lambda source: source.path)
        if not source.path.is_relative_to(build) and any(source.path.is_relative_to(path) for path in wanted)
    ]


@cache
def private_names(path: Path) -> set[str]:
    """Guesses the names that could clash in a batch. A wrong guess only costs time."""
    lines = "\n".join(ANONYMOUS_NAMESPACE.findall(text_of(path)))
    return set(DECLARED_NAME.findall(lines)) - {"TEST", "TEST_F", "TEST_P"}


def fits(source: Source, batch: list[Source]) -> bool:
    return len(batch) < BATCH_SIZE and all(
        other.flags == source.flags
        and other.path.relative_to(ROOT).parts[0] == source.path.relative_to(ROOT).parts[0]
        and private_names(other.path).isdisjoint(private_names(source.path))
        for other in batch
    )


def make_batches(sources: list[Source]) -> list[list[Source]]:
    batches: list[list[Source]] = []
    for source in sources:
        if batch := next((batch for batch in batches if fits(source, batch)), None):
            batch.append(source)
        else:
            batches.append([source])
    return batches


def run_tidy(batch: list[Source]) -> subprocess.CompletedProcess[str]:
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as unit:
        unit.writelines(f'#include "{source.path}"\n' for source in batch)
        unit.flush()
        path = unit.name if len(batch) > 1 else str(batch[0].path)
        command = [CLANG_TIDY, "--quiet", f"--config-file={CONFIG}", path, "--", "-w", *batch[0].flags]
        # Otherwise a source that leans on the precompiled header would pass or fail by its neighbours in the batch.
        command += [word for header in STANDARD_HEADERS for word in ("-include", header)]
        return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)


def check(batch: list[Source], passed: Path) -> bool:
    result = run_tidy(batch)
    if result.returncode == 0:
        for source in batch:
            (passed / fingerprint(source)).touch()
        return True
    if len(batch) == 1:
        print(result.stdout, end="", flush=True)
        return False
    blamed = [source for source in batch if re.search(rf"{re.escape(str(source.path))}:\d+:\d+: error", result.stdout)]
    others = [source for source in batch if source not in blamed]
    parts = [[source] for source in blamed] + [others] if blamed else [batch[::2], batch[1::2]]
    return all([check(part, passed) for part in parts if part])


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    passed = build / "clang-tidy-passed"
    passed.mkdir(exist_ok=True)
    sources = read_sources(build, [Path(path).resolve() for path in sys.argv[2:]] or [ROOT])
    stale = [source for source in sources if not (passed / fingerprint(source)).exists()]
    batches = make_batches(stale)
    print(f"clang-tidy: checking {len(stale)} of {len(sources)} sources, in {len(batches)} batches", flush=True)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return 0 if all(list(pool.map(lambda batch: check(batch, passed), batches))) else 1


if __name__ == "__main__":
    sys.exit(main() if len(sys.argv) > 1 else __doc__)
