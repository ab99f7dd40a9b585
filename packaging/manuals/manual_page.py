"""Writes a program's help as a manual page."""

from help_text import Block, Flag, Help

# The line that `apropos` shows for each program.
SUMMARIES = {
    "facetc": "compile Cg shaders",
    "facet-as": "assemble, disassemble and validate shader micro-code",
    "facet-diff": "compare the results of two compiled shaders",
    "facet-lsp": "language server for Cg",
    "facet-opt": "run compiler passes on Facet's IR",
    "facet-run": "run shaders on the reference executor",
}


def escape(text: str) -> str:
    text = text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq").replace("`", r"\(ga")
    return r"\&" + text if text.startswith(".") else text


def bold(text: str) -> str:
    return rf"\fB{escape(text)}\fR"


def flag_lines(flag: Flag) -> list[str]:
    value = rf"\fI{escape(flag.value)}\fR" if flag.value else ""
    return [".TP", ", ".join(map(bold, flag.names)) + value, escape(flag.help)]


def prose_lines(block: Block) -> list[str]:
    lines = [escape(line) for line in block.lines]
    return [".PP", ".nf", *lines, ".fi"] if block.lines[0].startswith(" ") else [".PP", *lines]


def manual_page(program: str, version: str, text: Help) -> str:
    lines = [f'.TH {escape(program.upper())} 1 "" "Facet {version}" "Facet Manual"', ".nh", ".ad l"]
    lines += [".SH NAME", rf"{escape(program)} \- {escape(SUMMARIES[program])}", ".SH SYNOPSIS"]
    lines.append("\n.br\n".join(bold(program) + escape(usage.removeprefix(program)) for usage in text.usages))
    description: list[str] = []
    options: list[str] = []
    for block in text.blocks:
        if not block.flags:
            description += prose_lines(block)
        elif block.lines:
            options.append(".SS " + escape(" ".join(block.lines).removesuffix(":")))
        options += [line for flag in block.flags for line in flag_lines(flag)]
    # A heading starts a paragraph by itself.
    lines += [".SH DESCRIPTION", *description[1:], ".SH OPTIONS", *options, ".SH SEE ALSO"]
    lines.append(", ".join(f"{bold(other)}(1)" for other in SUMMARIES if other != program))
    lines += [".PP", r"The full manual is in \fIshare/doc/facet\fR, under the prefix where Facet is installed."]
    return "\n".join(lines) + "\n"
