#!/usr/bin/env python3
"""Seeds the fuzz targets from the tests and examples, and runs them. Arguments that it does not know go to libFuzzer.

The corpora grow in BUILD/fuzz/corpus, and each fault is left in BUILD/fuzz/faults.
"""

import argparse
import hashlib
import json
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent.parent
LARGEST_INPUT = 4096
PART = re.compile(r"^(?:#|//|;)--- (\S+)\n", re.MULTILINE)
MARKER = re.compile(r"<\|\w+\|>")
SCRIPT_LINE = re.compile(r"^\s*(?:#|//|;) *(?:[A-Z][A-Z0-9-]+:|>).*\n", re.MULTILINE)
HEADERS = {
    "arb": r"!!(ARB|NV[vfg]p)",
    "combiners": r"!!(TS|RC)1",
    "raster": r"!!RASTER",
    "nv": r"!!",
    "d3d10": r"[vpg]s_4_0$",
    "d3d9": r"[vp]s[_.][123][_.]\w+$",
}
TARGETS = ["cg", "ir", *HEADERS, "bytecode", "dxbc", "scene", "lsp"]
# A seed's target, and its bytes.
Seed = tuple[str, bytes]


def parts_of(path: Path) -> dict[str, str]:
    pieces = PART.split(path.read_text(encoding="utf-8", errors="replace"))
    return dict(zip([path.name, *pieces[1::2]], pieces[::2]))


def bundled(text: str, others: dict[str, str]) -> str:
    named = {name: SCRIPT_LINE.sub("", body) for name, body in others.items() if f'"{name}"' in text}
    return text + "".join(f"\n#--- {name}\n{body}" for name, body in named.items())


def conversation(name: str, marked: str, methods: list[str]) -> str:
    """Opens a document, asks some questions at its first marked place or else in the middle of it, and edits it."""
    document: dict[str, object] = {"uri": f"file:///project/{name}"}
    text = MARKER.sub("", marked)
    place: dict[str, int] = {"line": text.count("\n") // 2, "character": 9}
    if marker := MARKER.search(marked):
        lines = marked[: marker.start()].split("\n")
        place = {"line": len(lines) - 1, "character": len(lines[-1])}
    span = {"start": place, "end": {"line": place["line"] + 1, "character": 2}}
    question: dict[str, object] = {"textDocument": document, "position": place, "range": span}
    question |= {"newName": "other", "query": "a", "options": {}}
    messages: list[dict[str, object]] = [
        {"id": 0, "method": "initialize", "params": {"rootUri": "file:///project", "capabilities": {}}},
        {"method": "textDocument/didOpen", "params": {"textDocument": document | {"version": 1, "text": text}}},
        *({"id": 1, "method": method, "params": question} for method in methods),
        {
            "method": "textDocument/didChange",
            "params": {"textDocument": document | {"version": 2}, "contentChanges": [{"range": span, "text": "."}]},
        },
        {"id": 2, "method": "facet/flush"},
    ]
    return "\n".join(json.dumps({"jsonrpc": "2.0", **message}) for message in messages)


def neighbours(name: str, parts: dict[str, str]) -> str:
    """Returns the other files of a document's folder as the closed files of a workspace, if they are few."""
    files = {
        other: MARKER.sub("", SCRIPT_LINE.sub("", body))
        for other, body in list(parts.items())[1:]
        if other != name and Path(other).parent == Path(name).parent
    }
    text = "".join(f"\n#--- /project/{other}\n{body}" for other, body in files.items())
    return text if len(text) < LARGEST_INPUT // 4 else ""


def text_seeds(path: Path, methods: list[str]) -> Iterator[tuple[str, str]]:
    parts = parts_of(path)
    flags = re.findall(r"-profile \w+", parts[path.name]) or ["-profile gp4fp"]
    for number, (name, whole) in enumerate(parts.items()):
        text = SCRIPT_LINE.sub("", whole)
        if "facet-lsp" in path.parts and name.endswith((".cg", ".cgh", ".cgfx")):
            for first in range(0, len(methods), 4):
                yield "lsp", conversation(name, text, methods[first : first + 4]) + neighbours(name, parts)
        if name.endswith((".cg", ".cgfx", ".fx")):
            yield "cg", f"// {flags[number % len(flags)]}\n" + bundled(text, parts)
        elif name.endswith(".ir"):
            yield from (("ir", module) for module in text.split("// -----"))
        elif name.endswith(".toml") and "[[draw]]" in text:
            yield "scene", bundled(text, parts)
        elif target := next((key for key, header in HEADERS.items() if re.search(rf"^\s*{header}", text, re.M)), None):
            yield target, text


def output_of(command: list[str | Path], text: bytes) -> bytes:
    return subprocess.run(command, input=text, capture_output=True, check=False).stdout


def seeds(programs: Path) -> Iterator[Seed]:
    handlers = (ROOT / "tools/facet-lsp/handlers.cpp").read_text(encoding="utf-8")
    methods = re.findall(r'"(\w+/[\w/]+)"', handlers)
    yield "lsp", b'Content-Length: 46\r\n\r\n{"jsonrpc":"2.0","id":1,"method":"initialize"}'
    for path in sorted([*(ROOT / "test").rglob("*"), *(ROOT / "examples").rglob("*")]):
        if path.suffix not in (".cg", ".ir", ".asm", ".test", ".toml"):
            continue
        for target, text in text_seeds(path, methods):
            yield target, text.encode()
            if target == "cg" and "backends" in path.parts and (profile := re.match(r"// -profile (\w+)", text)):
                listing = output_of([programs / "facetc", "-profile", profile[1]], text.encode()).decode()
                for key, header in HEADERS.items():
                    if re.search(rf"^\s*{header}", listing, re.M):
                        yield key, listing.encode()
                        break


def write_seeds(programs: Path, corpus: Path) -> None:
    def write(target: str, data: bytes) -> None:
        if 0 < len(data) <= LARGEST_INPUT:
            (corpus / target / hashlib.sha1(data).hexdigest()).write_bytes(data)

    for target in TARGETS:
        (corpus / target).mkdir(parents=True)
    for target, data in seeds(programs):
        write(target, data)
        if binary := {"d3d9": "bytecode", "d3d10": "dxbc"}.get(target):
            write(binary, output_of([programs / "facet-as", "-format", "bytecode", "-"], data))


def fuzz(target: str, build: Path, seconds: int, extra: list[str]) -> bool:
    folder = build / "fuzz"
    command = [str(build / "bin/facet-fuzz"), f"--target={target}", f"-max_total_time={seconds}", "-timeout=60"]
    command += [f"-max_len={LARGEST_INPUT}", f"-artifact_prefix={folder}/faults/{target}-", "-print_final_stats=1"]
    log = folder / f"{target}.log"
    with log.open("w") as output:
        command += [*extra, str(folder / "corpus" / target)]
        status = subprocess.run(command, stdout=output, stderr=output, check=False).returncode
    runs = re.findall(r"number_of_executed_units: (\d+)", log.read_text(errors="replace"))
    print(f"{target}: {sum(map(int, runs))} runs, {'no fault' if status == 0 else f'a fault; see {log}'}", flush=True)
    return status == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("build", type=Path, help="a build with libFuzzer")
    parser.add_argument("--target", action="append", choices=TARGETS, help="by default, all")
    parser.add_argument("--seconds", type=int, default=600, help="for each target")
    parser.add_argument("--programs", type=Path, help="the folder of a facetc and facet-as that make seeds")
    options, extra = parser.parse_known_args()
    (options.build / "fuzz/faults").mkdir(parents=True, exist_ok=True)
    if not (options.build / "fuzz/corpus").exists():
        write_seeds(options.programs or options.build / "bin", options.build / "fuzz/corpus")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        targets = options.target or TARGETS
        return 0 if all(list(pool.map(lambda name: fuzz(name, options.build, options.seconds, extra), targets))) else 1


if __name__ == "__main__":
    sys.exit(main())
