"""Prints a pixel program that is as large as asked in one direction: grow.py KIND SIZE."""

import sys
from typing import Callable


def program(body: str, before: str = "") -> str:
    return f"{before}\nfloat4 main(float4 x : TEXCOORD0, uniform int n) : COLOR {{\n{body}\nreturn x;\n}}"


def lines(pattern: str, count: int) -> str:
    """Repeats a line, with `$` counting from 1 and `@` from 0."""
    return "".join(pattern.replace("$", str(i + 1)).replace("@", str(i)) + "\n" for i in range(count))


def calls(body: str, depth: int) -> str:
    leaf = "float4 f0(float4 x) { return x * x.yzwx; }\n"
    return program(f"x = f{depth}(x);", leaf + lines("float4 f$(float4 x) { " + body + " }", depth))


def structs(fields: str, depth: int) -> str:
    types = "struct S0 { float4 a; };\n" + lines("struct S$ { S@ " + fields + "; };", depth)
    return program(f"S{depth} s = u; x += s{'.a' * (depth + 1)};", f"{types}uniform S{depth} u;")


def doubled(text: str, times: int) -> str:
    """Defines a macro that stands for 2 to the `times` copies of the text, and uses it."""
    return f"#define M0 {text}\n" + lines("#define M$ M@ M@", times) + f"M{times}\n"


def versions(count: int) -> str:
    before = lines("uniform float4 u$[2];", count) + "float4 f(float4 a[2], int n) { return a[n]; }"
    return program(lines("x += f(u$, n);", count), before)


KINDS: dict[str, Callable[[int], str]] = {
    "brackets": lambda n: program(f"x = {'(x * ' * n}x{')' * n};"),
    "prefixes": lambda n: program(f"x = {'- ' * n}x;"),
    "casts": lambda n: program(f"x = {'(half4)' * n}x;"),
    "arguments": lambda n: program(f"x = {'abs(' * n}x{')' * n};"),
    "braces": lambda n: program(f"float a = {'{' * n}1{'}' * n}; x *= a;"),
    "blocks": lambda n: program(f"{'{' * n}x *= x;{'}' * n}"),
    "ifs": lambda n: program(lines("if (x.x > $)", n) + "x *= x;"),
    "loops": lambda n: program(lines("for (int i$ = 0; i$ < n; i$++)", n) + "x *= x;"),
    "else-ifs": lambda n: program(lines("if (n == $) x *= $; else", n) + "x *= x;"),
    "returns": lambda n: program(lines("if (x.x > $) return x * $;", n)),
    "cases": lambda n: program("switch (n) {" + lines("case $: x *= $; break;", n) + "}"),
    "sum": lambda n: program(f"x = x{' + x' * n};"),
    "commas": lambda n: program(f"x = (x{', x' * n});"),
    "assignments": lambda n: program(f"{'x += ' * n}x;"),
    "conditionals": lambda n: program("x = " + lines("n == $ ? x * $ :", n) + "x;"),
    "swizzles": lambda n: program(f"x = x{'.yzwx' * n};"),
    "statements": lambda n: program(lines("x = x * x.yzwx + 1;", n)),
    "calls": lambda n: calls("return f@(x) * x;", n),
    "calls-in-sums": lambda n: calls(f"return f@(x){' + x' * 300};", n),
    "calls-in-ifs": lambda n: calls("if (x.x > 0) if (x.y > 0) if (x.z > 0) x = f@(x); return x;", n),
    "inlining": lambda n: calls("return f@(f@(x));", n),
    "globals": lambda n: program(f"x *= g{n};", "uniform float g0;\n" + lines("static float g$ = g@ * g@;", n)),
    "structs": lambda n: structs("a", n),
    "struct-tree": lambda n: structs("a, b", n),
    "uniform-array": lambda n: program("x += a[n];", f"uniform float4 a[{n}];"),
    "local-array": lambda n: program(f"float4 a[{n}]; a[n] = x; x += a[n + 1];"),
    "array-copies": lambda n: program("float4 a[8000]; a[n] = x;" + lines("float4 b$[8000] = a; x += b$[n];", n)),
    "smear": lambda n: program("S s = (S)x.x; x += s.a[n];", f"struct S {{ float4 a[{n}]; }};"),
    "struct-array": lambda n: program("x += s[n].a;", f"struct S {{ float4 a; float b; }}; uniform S s[{n}];"),
    "dimensions": lambda n: program(f"float a{'[2]' * n}; a{'[n]' * n} = x.x; x += a{'[1]' * n};"),
    "unrolling": lambda n: program(f"[unroll] for (int i = 0; i < {n}; i++) x = x * x.yzwx + 1;"),
    "nested-unrolling": lambda n: program(lines("[unroll] for (int i$ = 0; i$ < 8; i$++)", n) + "x = x * x.yzwx + 1;"),
    "steps": lambda n: program(f"for (unsigned int i = 0; i < {n}u; i++) x = x.yzwx;"),
    "bare-brackets": lambda n: program(f"x = {'(' * n}x{')' * n};"),
    "macro-doubling": lambda n: program(doubled("x *= x;", n)),
    "empty-macro-doubling": lambda n: program(doubled("", n)),
    "argument-doubling": lambda n: program(f"{'F(' * n};{')' * n}", "#define F(a) a a"),
    "paste-doubling": lambda n: program(f"{'F(' * n}x{')' * n};", "#define P(a) a##a\n#define F(a) P(a)"),
    "string-doubling": lambda n: program(f"{'F(' * n}x{')' * n};", "#define S(a) #a\n#define F(a) S(a a)"),
    "macro-parameters": lambda n: program("", f"#define F({', '.join(f'a{i}' for i in range(n))})"),
    "macro-arguments": lambda n: program(f"x = {'F(' * n}x{')' * n};", "#define F(a) a"),
    "condition-brackets": lambda n: program("", f"#if {'(' * n}1{')' * n}\n#endif"),
    "includes": lambda n: program("", '#include "part.h"\n' * n),
    "tokens": lambda n: program(";" * n),
    "flat-dimensions": lambda n: program(f"float a{'[1]' * n};"),
    "syntax-errors": lambda n: program("x = ;\n" * n),
    "scalar-array": lambda n: program(f"float a[{n}]; a[n] = x.x; x += a[n + 1];"),
    "library-calls": lambda n: program("x = atan2(x, x);" * n),
    "versions": versions,
    "branches-in-calls": lambda n: calls(f"{'if (x.x > 0) ' * 100}x = f@(x); return x;", n),
}

if __name__ == "__main__":
    print(KINDS[sys.argv[1]](int(sys.argv[2])))
