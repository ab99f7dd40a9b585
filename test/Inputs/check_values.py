"""check_values.py SOURCE SCRATCH: runs each `// ENTRY: inputs -> outputs` line of a Cg file on every kind of machine.

The inputs are TEXCOORD0, and then the uniform `u`. The outputs are the first lanes of the result, and must be equal
in fp32; `_` stands for any. `// ENTRY on REGEX: ...` holds only for the profiles that match. Each entry is compiled
by default, and with no optimization and no fast math. The macro RESULT is the semantic of the stage's output.
"""

import json
import re
import struct
import subprocess
import sys
from pathlib import Path

VERTEX = "arbvp1 vp20 vp30 vp40 gp4vp vs_1_1 vs_2_0 vs_3_0 vs_4_0".split()
PIXEL = "arbfp1 fp30 fp40 fp40unlimited gp4fp ps_2_0 ps_3_0 ps_4_0".split()
MODES = [[], ["-O0", "-nofastmath"]]
CASE = re.compile(r"^// (\w+)(?: on (\S+))?: (.*) -> (.*)$", re.MULTILINE)


def fp32(number):
    return repr(struct.unpack("f", struct.pack("f", float(number)))[0] + 0.0)


def lanes(words):
    return [word if word in ("nan", "inf", "-inf") else float(word) for word in (words + ["0"] * 4)[:4]]


def main(source, scratch):
    scratch.mkdir(parents=True, exist_ok=True)
    cases = CASE.findall(source.read_text())
    listing, inputs = scratch / "program.asm", scratch / "inputs.json"
    failures, reached = [], set()
    for profile, mode in ((profile, mode) for profile in VERTEX + PIXEL for mode in MODES):
        semantic, runs = "POSITION" if profile in VERTEX else "COLOR0", {}
        for case in cases:
            if re.fullmatch(case[1] or ".*", profile):
                reached.add(case)
                runs.setdefault((case[0], *case[2].split()[4:]), []).append(case[2:])
        for (entry, *uniform), rows in runs.items():
            subprocess.run(["facetc", "-nowarn", f"-DRESULT={semantic}", "-profile", profile, "-entry", entry, *mode,
                            "-o", listing, source], check=True)
            inputs.write_text(json.dumps({"uniforms": {"u": lanes(uniform)} if uniform else {},
                                          "inputs": [{"TEXCOORD0": lanes(given.split())} for given, _ in rows]}))
            printed = subprocess.run(["facet-run", "--eval", listing, "--inputs", inputs], check=True,
                                     stdout=subprocess.PIPE)
            for (given, expected), output in zip(rows, json.loads(printed.stdout)["outputs"], strict=True):
                pairs = zip(expected.split(), output[semantic])
                if any(want != "_" and fp32(want) != fp32(got) for want, got in pairs):
                    failures.append(f"{entry}({given}) on {profile} {mode} gave {output[semantic]}, not {expected}")
    failures += [f"no profile matches '{case[1]}'" for case in cases if case not in reached]
    print(*failures, sep="\n")
    return 1 if failures or not cases else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), Path(sys.argv[2])))
