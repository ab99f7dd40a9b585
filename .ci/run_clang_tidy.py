#!/usr/bin/env python3
"""Runs clang-tidy on a build's sources. Usage: run_clang_tidy.py BUILD [PATH...]

clang-tidy spends nearly all its time in standard headers, so several sources are checked as one translation unit.
A batch that does not pass is split, which tells a finding from a mere clash of private names. A source that passed is
not checked again until it changes.
"""

import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

from sources import ROOT, Passed, Source, read_sources, text_of

CONFIG = ROOT / ".clang-tidy"
CLANG_TIDY = "clang-tidy-19"
BATCH_SIZE = 16
ANONYMOUS_NAMESPACE = re.compile(r"^namespace \{$(.*?)^\} // namespace$", re.MULTILINE | re.DOTALL)
# In formatted code, a declaration at namespace scope starts its line.
DECLARED_NAME = re.compile(
    r"^(?=\w)(?:template <.*?> )?[^(={;\n]*?(?<![:\w])(\w+)(?: final)?(?:[(\[{;]| [={]| : )", re.MULTILINE
)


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
        return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)


def check(batch: list[Source], passed: Passed) -> bool:
    result = run_tidy(batch)
    if result.returncode == 0:
        for source in batch:
            passed.add(source)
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
    passed = Passed(build / "clang-tidy-passed", CLANG_TIDY + text_of(CONFIG))
    sources = read_sources(build, sys.argv[2:])
    stale = [source for source in sources if source not in passed]
    batches = make_batches(stale)
    print(f"clang-tidy: checking {len(stale)} of {len(sources)} sources, in {len(batches)} batches", flush=True)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return 0 if all(list(pool.map(lambda batch: check(batch, passed), batches))) else 1


if __name__ == "__main__":
    sys.exit(main() if len(sys.argv) > 1 else __doc__)
