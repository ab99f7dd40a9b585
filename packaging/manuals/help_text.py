"""Reads what a program of Facet prints for --help."""

import re
from dataclasses import dataclass, field

NAMES = re.compile(r"-[-\w=]+(?:, -[-\w]+)*")
# A flag of one letter with its value joined to it, as in -IDIRECTORY, -jN and -O0|1|2|3. -MMD is not one.
JOINED = re.compile(r"(-[A-Za-z])(N|[A-Z]{4}\S*|\d\|\S+)(?= )")
# Where the column of flags overflows, a single space parts a flag from its help, so a value is told by its look.
VALUE = re.compile(r"\[=\S+| \S+(?=  )| (?:\S*\|\S*|[^a-z ]+)(?= )")


@dataclass
class Flag:
    names: list[str]
    # As it follows the last name: " FILE", "DIRECTORY", "[=N]" or nothing.
    value: str
    help: str

    @property
    def takes_argument(self) -> bool:
        """Whether the next word of a command line is its value."""
        return self.value.startswith(" ")


@dataclass
class Block:
    """What stands between two empty lines: prose, indented examples, or flags under an optional title."""

    lines: list[str] = field(default_factory=list)
    flags: list[Flag] = field(default_factory=list)


@dataclass
class Help:
    usages: list[str]
    blocks: list[Block]

    def accepted_flags(self) -> list[Flag]:
        return [flag for block in self.blocks if "refused" not in " ".join(block.lines) for flag in block.flags]


def read_flag(line: str) -> Flag:
    if joined := JOINED.match(line):
        return Flag([joined[1]], joined[2], line[joined.end():].strip())
    names = NAMES.match(line)
    if not names:
        raise ValueError(f"no flag starts this line of help: {line}")
    value = VALUE.match(line, names.end())
    return Flag(names[0].split(", "), value[0] if value else "", line[(value or names).end():].strip())


def read_block(text: str) -> Block:
    block = Block()
    for line in text.splitlines():
        if line.startswith("  -"):
            block.flags.append(read_flag(line.strip()))
        elif block.flags:
            block.flags[-1].help += " " + line.strip()
        else:
            block.lines.append(line)
    return block


def read_help(text: str) -> Help:
    usage, *rest = text.strip().split("\n\n")
    return Help([line.strip() for line in usage.partition(":")[2].splitlines()], [read_block(part) for part in rest])
