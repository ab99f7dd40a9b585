"""check_blocks.py ROOT SCRATCH [C COMPILER...]: tries the fenced blocks of the manual, as a reader would.

The blocks of a page run in order in SCRATCH/PAGE, which starts with `examples/` and `build/bin/`. A block's info string
says what is done with it, and any other string is an error, so that no block goes untested by accident.

  sh                   The commands must succeed. `cc` is the C compiler, and finds Facet's headers and libraries.
  console              Each `$ command` must print the lines below it, and fail only if they show an error.
  cg, toml, asm, ir    It must compile, render as a scene, validate as a listing or verify as IR.
  json                 It must parse.
  LANGUAGE file=NAME   It is written to NAME, which a later block must use.
  LANGUAGE from=NAME   It must be what the file NAME holds.
  LANGUAGE skip        It needs what a test cannot have, such as apt or another toolchain, or is a fragment.
  text                 It is not code.

In shown output, a line of `...` stands for any lines, and blanks at the ends of lines do not count.
"""

import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from pages import Block, all_pages, blocks_of

CHECKERS = {
    "cg": "facetc -noentry",
    "toml": "facet-run --print-pixel 0,0",
    "asm": "facet-as --check",
    "ir": "facet-opt",
    "json": f"{shlex.quote(sys.executable)} -m json.tool",
}


class Fault(Exception):
    pass


def expect(shown: str, actual: str) -> None:
    lines = [line.rstrip() for line in shown.splitlines()]
    pattern = "".join(r"(?:.*\n)*?" if line.strip() == "..." else re.escape(line) + r"\n" for line in lines)
    if not re.fullmatch(pattern, "".join(line.rstrip() + "\n" for line in actual.splitlines())):
        raise Fault(f"the page shows\n{shown}but the truth is\n{actual}")


class Reader:
    """Follows one page, in a folder of its own."""

    def __init__(self, root: Path, folder: Path, c_compiler: list[str]) -> None:
        self.folder = folder
        includes = [f"-I{path}" for path in sorted(root.glob("tools/*/include"))]
        self.prelude = f'HOME=$PWD; cc() {{ command {shlex.join(c_compiler + includes)} "$@"; }}\n'
        shutil.copytree(root / "examples", folder / "examples")
        (folder / "build").mkdir()
        (folder / "build/bin").symlink_to(Path(shutil.which("facetc") or sys.exit("facetc is not on the path")).parent)

    def run(self, script: str, fails: bool = False) -> str:
        result = subprocess.run(["bash", "-e", "-o", "pipefail", "-c", self.prelude + script], cwd=self.folder,
                                stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                encoding="utf-8", errors="replace", timeout=120)
        if (result.returncode != 0) != fails:
            raise Fault(f"exit status {result.returncode} from\n{script.strip()}\n{result.stdout}")
        return result.stdout

    def run_session(self, text: str) -> None:
        before, *steps = re.split(r"^\$ ", text, flags=re.MULTILINE)
        if before or not steps:
            raise Fault("a console block starts with '$ '")
        for step in steps:
            command, _, shown = step.partition("\n")
            expect(shown, self.run(command, fails=re.search(r"\berror( F\d+)?:", shown) is not None))

    def follow(self, block: Block, later: list[Block]) -> None:
        verb, _, name = block.mark.partition("=")
        if verb == "file":
            if not any(name in other.text for other in later if other.mark != "skip"):
                raise Fault(f"no later block uses {name}")
            (self.folder / name).write_text(block.text, encoding="utf-8")
        elif verb == "from":
            expect(block.text, self.run(f"cat {name}"))
        elif block.mark:
            raise Fault(f"unknown mark '{block.mark}'")
        elif block.language == "sh":
            self.run(block.text)
        elif block.language == "console":
            self.run_session(block.text)
        elif block.language in CHECKERS:
            name = f"line{block.line}.{block.language}"
            (self.folder / name).write_text(block.text, encoding="utf-8")
            self.run(f"{CHECKERS[block.language]} {name}")
        else:
            raise Fault(f"nothing tests a block of '{block.language}'; {Path(__file__).name} lists the choices")


def faults_of(page: Path, root: Path, scratch: Path, c_compiler: list[str]) -> Iterator[str]:
    blocks = [block for block in blocks_of(page) if block.mark != "skip" and (block.language != "text" or block.mark)]
    if not blocks:
        return
    reader = Reader(root, scratch / page.stem, c_compiler)
    for index, block in enumerate(blocks):
        try:
            reader.follow(block, blocks[index + 1:])
        except Fault as fault:
            yield f"{page}:{block.line}: error: {fault}"


def main(root: Path, scratch: Path, c_compiler: list[str]) -> int:
    faults = [fault for page in all_pages(root) for fault in faults_of(page, root, scratch, c_compiler)]
    for fault in faults:
        print(fault)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3:] or ["cc"]))
