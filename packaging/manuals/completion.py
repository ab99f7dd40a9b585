"""Writes the completion scripts of bash, zsh and fish for a program's flags."""

import re
import shlex
from dataclasses import dataclass

from help_text import Flag


@dataclass
class Option:
    """One spelling of a flag, and what may follow it as the next word."""

    name: str
    help: str
    takes_argument: bool = False
    takes_file: bool = False
    choices: tuple[str, ...] = ()


def literal_choices(value: str) -> tuple[str, ...]:
    """Returns the words of `all|none|count=N` that are typed as they stand."""
    return tuple(word for word in value.strip().split("|") if re.fullmatch(r"[a-z0-9]+", word))


def options_of(flags: list[Flag], profiles: list[str]) -> list[Option]:
    options = []
    for flag in flags:
        for name in flag.names:
            if flag.takes_argument:
                choices = tuple(profiles) if name.lstrip("-") == "profile" else literal_choices(flag.value)
                options.append(Option(name, flag.help, True, flag.value in (" FILE", " PROGRAM"), choices))
            else:
                options += [Option(name + choice, flag.help) for choice in literal_choices(flag.value) or ("",)]
    return options


def bash(program: str, options: list[Option]) -> str:
    function = "_" + program.replace("-", "_")
    cases = ""
    for option in options:
        if option.takes_file:
            cases += f"  {option.name}) return ;;\n"
        elif option.takes_argument:
            cases += f"  {option.name}) words='{' '.join(option.choices)}' ;;\n"
    return f"""{function}() {{
  local words
  COMPREPLY=()
  case $3 in
{cases}  *)
    [[ $2 == -* ]] || return 0
    words='{' '.join(option.name for option in options)}'
    ;;
  esac
  compopt +o default 2>/dev/null
  COMPREPLY=($(compgen -W "$words" -- "$2"))
}}
complete -o default -F {function} {program}
"""


def zsh(program: str, options: list[Option]) -> str:
    specifications = []
    for option in options:
        action = "_files" if option.takes_file else f"({' '.join(option.choices)})" if option.choices else " "
        text = re.sub(r"[][\\:]", r"\\\g<0>", option.help)
        name = option.name.replace("=", r"\=")
        specifications.append(f"*{name}[{text}]" + (f":value:{action}" if option.takes_argument else ""))
    words = ["_arguments", *map(shlex.quote, [*specifications, "*:file:_files"])]
    return f"#compdef {program}\n" + " \\\n  ".join(words) + "\n"


def fish(program: str, options: list[Option]) -> str:
    lines = []
    for option in options:
        words = ["complete", "-c", program, "-l" if option.name.startswith("--") else "-o", option.name.lstrip("-")]
        if option.takes_argument:
            words.append("-r" if option.takes_file else "-x")
        if option.choices:
            words += ["-a", " ".join(option.choices)]
        lines.append(shlex.join([*words, "-d", option.help.replace("\\", "\\\\")]) + "\n")
    return "".join(lines)
