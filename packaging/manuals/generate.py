#!/usr/bin/env python3
"""Writes a program's manual page and completion scripts from its --help, so that they cannot go stale."""

import argparse
import subprocess
from pathlib import Path

import completion
from help_text import read_help
from manual_page import manual_page


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--emulator", action="append", default=[], help="a word of the command that runs the programs")
    parser.add_argument("bin", type=Path, help="the folder of the programs")
    parser.add_argument("program")
    parser.add_argument("output", type=Path, help="the folder to write under")
    arguments = parser.parse_args()
    program: str = arguments.program

    def run(name: str, flag: str) -> str:
        return subprocess.check_output([*arguments.emulator, arguments.bin / name, flag], encoding="utf-8")

    text = read_help(run(program, "--help"))
    version = run(program, "--version").split()[-1]
    profile_rows = run("facetc", "--list-profiles").split("\n\n")[0].splitlines()[1:]
    options = completion.options_of(text.accepted_flags(), [row.split()[0] for row in profile_rows])
    files = {
        f"man1/{program}.1": manual_page(program, version, text),
        f"bash/{program}": completion.bash(program, options),
        f"zsh/_{program}": completion.zsh(program, options),
        f"fish/{program}.fish": completion.fish(program, options),
    }
    for name, contents in files.items():
        path = arguments.output / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(contents, encoding="utf-8")


if __name__ == "__main__":
    main()
