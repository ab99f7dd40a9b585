"""Compiles under paths with awkward characters, and has other programs read the results: odd_names.py CC..."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

MARKS = ["\n", "\r", "\t", '"', "'", "\\", "\\ ", "*/", "$", "#", " ", ":", ";", "=", "|", "%", "é", "\udcff"]
# Ninja has no way to spell these. It takes such a file for missing, and so builds again, which is safe.
UNKNOWN_TO_NINJA = ["\t", '"', "'", "*/", "|"]
SHADER = '#include "scale.h"\nfloat4 main(float4 x : TEXCOORD0, uniform float a$b) : COLOR { return x * a$b * K; }\n'


def run(*command: str, status: int = 0) -> subprocess.CompletedProcess[bytes]:
    result = subprocess.run(command, capture_output=True, check=False)
    assert result.returncode == status, result
    return result


def check_products(source: str, folder: Path) -> None:
    header = f"{folder.as_posix().replace('/', '')}.h"
    run("facetc", "-profile", "gp4fp", source, "-o", "out.asm", "-reflect", "out.json", "-header", header)
    run("facet-as", "--check", "out.asm")
    assert "a$b" in [parameter["name"] for parameter in json.loads(Path("out.json").read_text())["parameters"]]
    Path("headers.c").write_bytes(Path("headers.c").read_bytes() + Path(header).read_bytes())
    for profile in ["glslf", "hlslf"]:
        assert run("facetc", "-profile", profile, source).stdout == run("facetc", "-profile", profile, "main.cg").stdout


def check_places(source: str) -> None:
    """An error keeps its file, also after a trip through `#line`."""
    run("facetc", "-E", "-DK=__FILE__ + missing", source, "-o", "flat.cg")
    for path, encoding in [(source, "utf-8"), ("flat.cg", "latin-1" if "\udcff" in source else "utf-8")]:
        said = run("facetc", "-noentry", "-diagnostics", "json", "-DK=missing", path, status=1).stderr
        assert json.loads(said)[0]["file"] == os.fsencode(source).decode(encoding, "replace"), said


def check_rule(source: str, include: Path, mark: str) -> None:
    command = ["facetc", "-M", "-MP", "-MT", "product", "-MF", "rule.d", source]
    if mark in "\n\r;":
        assert b"F0111" in run(*command, status=1).stderr
        return
    run(*command)
    has_ninja = shutil.which("ninja") is not None and mark not in UNKNOWN_TO_NINJA
    if has_ninja:
        run("ninja")
    Path("product").touch()
    for is_stale in [False, True]:
        if is_stale:
            os.utime(include, (0, Path("product").stat().st_mtime + 100))
        if shutil.which("make") and mark != "=":
            run("make", "-q", status=int(is_stale))
        if has_ninja:
            assert (b"no work to do" in run("ninja", "-n").stdout) != is_stale, mark


def write_shader(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "main.cg").write_text(SHADER)
    (folder / "scale.h").write_text("#ifndef K\n#define K 2\n#endif\n")


def main() -> None:
    Path("Makefile").write_text("product:\n\ttouch product\ninclude rule.d\n")
    Path("build.ninja").write_text("rule touch\n command = touch product\n depfile = rule.d\nbuild product: touch\n")
    Path("headers.c").touch()
    write_shader(Path())
    for number, mark in enumerate(MARKS):
        folder = Path(f"a{mark}b{number}")
        write_shader(folder)
        source = str(folder / "main.cg")
        check_products(source, folder)
        check_places(source)
        check_rule(source, folder / "scale.h", mark)
    run(*sys.argv[1:], "-fsyntax-only", "headers.c")


if __name__ == "__main__":
    main()
