"""The sources of a build, for the checks that read each one and remember those that passed."""

import hashlib
import json
import re
import shlex
from dataclasses import dataclass
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
INCLUDE = re.compile(r'^#include "([^"]+)"', re.MULTILINE)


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


def portable_flags(command: str) -> tuple[str, ...]:
    """Keeps the flags that decide what the source means. The others are GCC's, as is the precompiled header."""
    words = shlex.split(command)
    kept = ("-I", "-D", "-isystem", "-std=", "-fno-char8_t")
    return tuple(word for before, word in zip(words, words[1:]) if word.startswith(kept) or before == "-isystem")


def members(unit: Path) -> list[Path]:
    """Returns the sources that one of CMake's unity files stands for, or else the file itself."""
    return [Path(name).resolve() for name in INCLUDE.findall(text_of(unit))] if unit.parent.name == "Unity" else [unit]


def read_sources(build: Path, paths: list[str]) -> list[Source]:
    """Returns the sources under the paths, or all if there are no paths."""
    wanted = [Path(path).resolve() for path in paths] or [ROOT]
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


class Passed:
    """Remembers that a source passed a check, until it, a header that it includes, its flags or the check change."""

    def __init__(self, folder: Path, check: str) -> None:
        self.folder, self.check = folder, check
        folder.mkdir(exist_ok=True)

    def mark_of(self, source: Source) -> Path:
        texts = [text_of(path) for path in sorted(with_headers(source.path))]
        return self.folder / hashlib.sha256(repr((self.check, source, texts)).encode()).hexdigest()

    def __contains__(self, source: Source) -> bool:
        return self.mark_of(source).exists()

    def add(self, source: Source) -> None:
        self.mark_of(source).touch()
