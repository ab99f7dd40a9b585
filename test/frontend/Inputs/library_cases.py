"""What the standard functions compute, by their mathematical definitions."""

import itertools
import math
import struct
from collections.abc import Callable

from pixel_program import Vector

Definition = Callable[[Vector, Vector, Vector, Vector], Vector]
Matrix = list[Vector]


def each(function: Callable[..., float], arity: int = 1) -> Definition:
    return lambda *vectors: [function(*lanes) for lanes in zip(*vectors[:arity])]


def dot(a: Vector, b: Vector) -> float:
    return sum(x * y for x, y in zip(a, b))


def product(left: Matrix, right: Matrix) -> Matrix:
    return [[dot(row, column) for column in zip(*right)] for row in left]


def determinant(matrix: Matrix) -> float:
    total = 0.0
    for order in itertools.permutations(range(len(matrix))):
        swaps = sum(a > b for a, b in itertools.combinations(order, 2))
        total += (-1) ** swaps * math.prod(row[column] for row, column in zip(matrix, order))
    return total


def smoothstep(start: float, end: float, x: float) -> float:
    t = min(max((x - start) / (end - start), 0), 1)
    return 3 * t**2 - 2 * t**3


def refract(incident: Vector, eta: float) -> Vector:
    """Snell's law at a surface whose normal is the z axis, for a ray that points down."""
    x, y = (eta * lane / math.hypot(*incident) for lane in incident[:2])
    return [x, y, -math.sqrt(1 - x * x - y * y)] if x * x + y * y < 1 else [0, 0, 0]


def whole(x: float) -> int:
    return int(x * 64)


def bits(x: float) -> int:
    return whole(x) & 0xFFFFFFFF


def float_bits(x: float) -> int:
    return int(struct.unpack("<i", struct.pack("<f", x))[0])


def noise(point: Vector, seed: int = 57) -> float:
    """Blends the cubes modulo 251 at the corners of the point's cell, from the last axis to the first."""
    if not point:
        return seed / 250
    cell = math.floor(point[-1])
    low, high = (noise(point[:-1], (seed + cell + side) ** 3 % 251) for side in (0, 1))
    return low + (high - low) * smoothstep(0, 1, point[-1] - cell)


# The lanes of a, b, c and d are multiples of 1/64 in (-4, 4).
CASES: dict[str, Definition] = {
    "abs(a)": each(abs),
    "sign(a)": each(lambda x: (x > 0) - (x < 0)),
    "min(a, b)": each(min, 2),
    "max(a, 0.5)": each(lambda x: max(x, 0.5)),
    "mad(a, b, c)": each(lambda x, y, z: x * y + z, 3),
    "clamp(a, -1, 2)": each(lambda x: min(max(x, -1), 2)),
    "clamp(a, 0, 1) + saturate(b)": each(lambda x, y: min(max(x, 0), 1) + min(max(y, 0), 1), 2),
    "floor(a)": each(math.floor),
    "ceil(a)": each(math.ceil),
    "trunc(a)": each(math.trunc),
    "round(a + 0.001)": each(lambda x: round(x + 0.001)),
    "frac(a)": each(lambda x: x - math.floor(x)),
    "fmod(a, -0.5) + fmod(b, 1.3)": each(lambda x, y: math.fmod(x, -0.5) + math.fmod(y, 1.3), 2),
    "mod(a, 1.3) + mod(b, -0.5)": each(lambda x, y: x % 1.3 + y % -0.5, 2),
    "mix(a, fract(b), inversesqrt(c + 5))": each(lambda x, y, z: x + (y % 1 - x) / math.sqrt(z + 5), 3),
    "modf(a, b) + 10 * b": each(lambda x: math.modf(x)[0] + 10 * math.modf(x)[1]),
    "frexp(a, b) + 10 * b": each(lambda x: math.frexp(x)[0] + 10 * math.frexp(x)[1]),
    "ldexp(a, b)": each(lambda x, y: x * 2**math.trunc(y), 2),
    "lerp(a, b, c)": each(lambda x, y, w: x * (1 - w) + y * w, 3),
    "step(a, b) + step(a, a)": each(lambda edge, x: (x >= edge) + 1, 2),
    "smoothstep(-1, 2, a)": each(lambda x: smoothstep(-1, 2, x)),
    "smoothstep(2, -1, a)": each(lambda x: smoothstep(2, -1, x)),
    "float4(all(a > -3), any(a.xyz > 3), all(float2x4(a, b) > -3.5), any(a.x))": lambda a, b, c, d: [
        min(a) > -3,
        max(a[:3]) > 3,
        min(*a, *b) > -3.5,
        a[0] != 0,
    ],
    "isinf(exp2(a * 100))": each(lambda x: x * 100 >= 128),
    "isfinite(exp2(a * 100))": each(lambda x: x * 100 < 128),
    "sqrt(abs(a))": each(lambda x: math.sqrt(abs(x))),
    "rsqrt(a + 5)": each(lambda x: (x + 5) ** -0.5),
    "pow(a + 5, b)": each(lambda x, y: (x + 5) ** y, 2),
    "pow(a, 2) + pow(b, 3) + pow(c, 4)": each(lambda x, y, z: x**2 + y**3 + z**4, 3),
    "exp(a)": each(math.exp),
    "log(a + 5)": each(lambda x: math.log(x + 5)),
    "log2(a + 5)": each(lambda x: math.log2(x + 5)),
    "log10(a + 5)": each(lambda x: math.log10(x + 5)),
    "radians(a)": each(math.radians),
    "degrees(a)": each(math.degrees),
    "(sincos(a, b, c), b + 3 * c)": each(lambda x: math.sin(x) + 3 * math.cos(x)),
    "tan(a / 3)": each(lambda x: math.tan(x / 3)),
    "asin(clamp(a / 3, -1, 1))": each(lambda x: math.asin(min(max(x / 3, -1), 1))),
    "acos(clamp(a / 3, -1, 1))": each(lambda x: math.acos(min(max(x / 3, -1), 1))),
    "atan(a)": each(math.atan),
    "atan2(a, b + 0.001)": each(lambda y, x: math.atan2(y, x + 0.001), 2),
    "sinh(a)": each(math.sinh),
    "cosh(a)": each(math.cosh),
    "tanh(a * b * c)": each(lambda x, y, z: math.tanh(x * y * z), 3),
    "float4(dot(a, b), dot(a.xy, b.xy), dot(a.x, b.x), dot(int4(a), int4(b)))": lambda a, b, c, d: [
        dot(a, b),
        dot(a[:2], b),
        a[0] * b[0],
        dot([int(x) for x in a], [int(x) for x in b]),
    ],
    "dot(cross(a.xyz, b.xyz), c.xyz)": lambda a, b, c, d: [determinant([a, b, c])],
    "float4(length(a), length(a.x), distance(a, b), 0)": lambda a, b, c, d: [
        math.hypot(*a), abs(a[0]), math.dist(a, b)],
    "normalize(a + 5)": lambda a, b, c, d: [(x + 5) / math.dist(a, [-5] * 4) for x in a],
    "faceforward(a, b, c)": lambda a, b, c, d: a if dot(b, c) < 0 else [-x for x in a],
    "reflect(a, b)": lambda a, b, c, d: [i - 2 * dot(a, b) * n for i, n in zip(a, b)],
    "refract(normalize(float3(a.xy, -2)), float3(0, 0, 1), 1.3).xyzz": lambda a, b, c, d: refract([*a[:2], -2], 1.3),
    "lit(a.x + 0.001, a.y + 0.001, 2.5)": lambda a, b, c, d: [
        1,
        max(a[0] + 0.001, 0),
        (a[1] + 0.001) ** 2.5 if min(a[:2]) >= 0 else 0,
        1,
    ],
    "mul(float3x4(a, b, c), d).xyzz": lambda a, b, c, d: [dot(row, d) for row in (a, b, c)],
    "mul(d.xyz, float3x4(a, b, c))": lambda a, b, c, d: product([d], [a, b, c])[0],
    "mul(float2x2(a), float2x4(b, c))[1]": lambda a, b, c, d: product([a[2:]], [b, c])[0],
    "mul(a.x, float2x4(b, c))[1] + mul(a, b)": lambda a, b, c, d: [a[0] * x + dot(a, b) for x in c],
    "transpose(float3x4(a, b, c))[3].xyzz": lambda a, b, c, d: [a[3], b[3], c[3]],
    "abs(float2x4(a, b))[1]": lambda a, b, c, d: [abs(x) for x in b],
    "determinant(float2x2(a))": lambda a, b, c, d: [determinant([a[:2], a[2:]])],
    "determinant(float3x3(a.xyz, b.xyz, c.xyz))": lambda a, b, c, d: [determinant([a, b, c])],
    "determinant(float4x4(a, b, c, d))": lambda a, b, c, d: [determinant([a, b, c, d])],
    "mul(mul(a.xy, inverse((float2x2)m)), (float2x2)m).xyxy": lambda a, b, c, d: a[:2],
    "mul(mul(a.xyz, inverse((float3x3)m)), (float3x3)m).xyzz": lambda a, b, c, d: a[:3],
    "mul(mul(a, inverse(m)), m)": lambda a, b, c, d: a,
    "atan(a, b)": each(math.atan2, 2),
    "atan2(floor(a), floor(b))": each(lambda y, x: math.atan2(math.floor(y), math.floor(x)), 2),
    "atan(a * 1e30)": each(lambda x: math.atan(x * 1e30)),
    "tanh(a * 1000)": each(lambda x: math.tanh(x * 1000)),
    "sin(a * 8)": each(lambda x: math.sin(x * 8)),
    "cos(a * 8)": each(lambda x: math.cos(x * 8)),
    "pow(abs(floor(a)), 2.5)": each(lambda x: abs(math.floor(x)) ** 2.5),
    "pow(abs(floor(a)), abs(floor(b)))": each(lambda x, y: abs(math.floor(x)) ** abs(math.floor(y)), 2),
    "fmod(floor(a * 16), 3) + 10 * fmod(floor(b * 16), 7)": each(
        lambda x, y: math.fmod(math.floor(x * 16), 3) + 10 * math.fmod(math.floor(y * 16), 7), 2
    ),
    "abs(i) + 1000 * sign(i) + clamp(i, -7, 9)": each(
        lambda x: abs(whole(x)) + 1000 * ((x > 0) - (x < 0)) + min(max(whole(x), -7), 9)
    ),
    "length(floor(abs(a.xy) / 4))": lambda a, b, c, d: [0],
    "rcp(a + 5)": each(lambda x: 1 / (x + 5)),
    "dst(a, b)": lambda a, b, c, d: [1, a[1] * b[1], a[2], b[3]],
    "D3DCOLORtoUBYTE4(abs(i) / 255.0)": lambda a, b, c, d: [abs(whole(a[lane])) for lane in (2, 1, 0, 3)],
    "lessThan(floor(a), 1) + 2 * lessThanEqual(floor(a), 1)": each(lambda x: (x < 1) + 2 * (x < 2)),
    "greaterThan(floor(a), 1) + 2 * greaterThanEqual(floor(a), 1)": each(lambda x: (x >= 2) + 2 * (x >= 1)),
    "equal(floor(a), 1) + 2 * notEqual(floor(a), 1)": each(lambda x: 1 if 1 <= x < 2 else 2),
    "matrixCompMult(float2x4(a, b), float2x4(c, d))[1]": lambda a, b, c, d: [x * y for x, y in zip(b, d)],
    "noise(a.x * 200)": lambda a, b, c, d: [noise([a[0] * 200])],
    "float4(noise(a.xy), noise(b.xyz), noise(c), 0)": lambda a, b, c, d: [noise(a[:2]), noise(b[:3]), noise(c)],
    "tex_dp3x2_depth(a.xyz + 5, b, c + 5)": lambda a, b, c, d: [
        dot(b[:3], [x + 5 for x in c]) / dot([x + 5 for x in a[:3]], [x + 5 for x in c])
    ],
}

# The manual has halves rounded up on the older profiles.
DIRECT3D_CASES: dict[str, Definition] = {
    "round(floor(a * 2) / 2)": each(lambda x: math.ceil(math.floor(x * 2) / 2)),
}

# These need the instructions of gp4, or a NaN.
GP4_CASES: dict[str, Definition] = {
    "round(floor(a * 2) / 2)": each(lambda x: round(math.floor(x * 2) / 2)),
    "isnan(exp2(a * 100) - exp2(b * 100))": each(lambda x, y: min(x, y) * 100 >= 128, 2),
    "bitCount(i)": each(lambda x: bits(x).bit_count()),
    "findLSB(i)": each(lambda x: (whole(x) & -whole(x)).bit_length() - 1),
    "findMSB(i)": each(lambda x: max(whole(x), ~whole(x)).bit_length() - 1),
    "findMSB(uint4(i))": each(lambda x: bits(x).bit_length() - 1),
    "bitfieldReverse(uint4(i)) >> 20": each(lambda x: int(f"{bits(x):032b}"[::-1], 2) >> 20),
    "bitfieldExtract(i, 2, 5) + bitfieldExtract(i, 0, 32)": each(lambda x: (bits(x) >> 2 & 31) + whole(x)),
    "bitfieldInsert(i, 13, 2, 3)": each(lambda x: whole(x) & ~0b11100 | 0b10100),
    "floatToIntBits(a) >> 16": each(lambda x: float_bits(x) >> 16),
    "intBitsToFloat(floatToRawIntBits(a + 5) + (1 << 23))": each(lambda x: 2 * (x + 5)),
    "unpack_2half(pack_2half(a.xy)).xyxy": lambda a, b, c, d: a[:2],
    "unpack_4ubyte(pack_4ubyte(a))": each(lambda x: round(min(max(x, 0), 1) * 255) / 255),
    "unpack_2ushort(pack_2ushort(a.xy)).xyxy": lambda a, b, c, d: [min(max(x, 0), 1) for x in a[:2]],
    "unpack_4byte(pack_4byte(a))": each(lambda x: math.floor(min(max(x * 127, -128), 127) + 0.5) / 127),
    "asint(a) >> 16": each(lambda x: float_bits(x) >> 16),
    "asuint(a) >> 16": each(lambda x: float_bits(x) >> 16 & 0xFFFF),
    "asfloat(asint(a + 5) + (1 << 23))": each(lambda x: 2 * (x + 5)),
}

# A pixel's value, from the values of a in its quad and its own. None is a killed pixel.
QUAD_CASES: dict[str, Callable[[list[Vector], Vector], Vector | None]] = {
    "ddx(a) + 10 * dFdy(a)": lambda quad, a: [x - o + 10 * (y - o) for o, x, y in zip(*quad[:3])],
    "ddy(a) + 10 * dFdx(a)": lambda quad, a: [y - o + 10 * (x - o) for o, x, y in zip(*quad[:3])],
    "fwidth(a)": lambda quad, a: [abs(x - o) + abs(y - o) for o, x, y in zip(*quad[:3])],
    "(clip(floor(a.xy) + 1), a)": lambda quad, a: None if min(a[:2]) < -1 else a,
    "(debug(b), a)": lambda quad, a: a,
}
