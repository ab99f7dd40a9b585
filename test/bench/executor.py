#!/usr/bin/env python3
"""Draws the same scenes with the executor and with Mesa, checks that the pictures agree, and prints the ratios.

The renderers take turns, and each keeps its best round, so that a change in the machine's load falls on all alike.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

SCENES = ["textured", "arithmetic", "trilinear", "triangles", "primitive"]
THREADS = [1, 2]
# Mesa filters with 8-bit weights and approximates functions, and a tie on an edge may go to another triangle.
LARGEST_MEAN_ERROR = 0.5
LARGE_ERROR = 4
LARGEST_SHARE_OF_LARGE_ERRORS = 0.002


class Setting(NamedTuple):
    renderer: str
    threads: int


class Result(NamedTuple):
    """The first frame with its compiling and the median of the later ones, in milliseconds; peak memory, in MB."""

    first: float
    frame: float
    memory: float


SETTINGS = [Setting(renderer, threads) for threads in THREADS for renderer in ("llvmpipe", "jit", "auto")]
SETTINGS += [Setting("softpipe", 1), Setting("interpreter", 1)]
Results = dict[str, dict[Setting, Result]]


def run(options: argparse.Namespace, scene: str, setting: Setting) -> tuple[Result, bytes]:
    with tempfile.TemporaryDirectory() as folder:
        pixels = Path(folder) / "pixels"
        numbers = [setting.threads, options.vector_width, options.milliseconds]
        command = [options.program, scene, setting.renderer, *map(str, numbers), str(pixels)]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            assert process.stdout
            output = process.stdout.read()
            _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            sys.exit(f"failed: {' '.join(command)}")
        return Result(**json.loads(output), memory=usage.ru_maxrss / 1024), pixels.read_bytes()


def check_pictures(scene: str, pictures: dict[Setting, bytes]) -> None:
    ours = pictures[Setting("interpreter", 1)]
    if len(set(ours[::4001])) < 32:
        sys.exit(f"{scene}: the picture is nearly blank")
    for setting, picture in pictures.items():
        if "pipe" not in setting.renderer and picture != ours:
            sys.exit(f"{scene}: {setting} does not give the interpreter's bytes")
    for picture in {picture for setting, picture in pictures.items() if "pipe" in setting.renderer}:
        errors = bytes(abs(a - b) for a, b in zip(ours, picture, strict=True))
        mean, large = sum(errors) / len(errors), 1 - sum(map(errors.count, range(LARGE_ERROR + 1))) / len(errors)
        if mean > LARGEST_MEAN_ERROR or large > LARGEST_SHARE_OF_LARGE_ERRORS:
            sys.exit(f"{scene}: Mesa's picture differs by {mean:.2f}/255 on average, and widely in {large:.2%} of it")


def best_of(results: list[Result]) -> Result:
    return Result(*(min(values) for values in zip(*results)))


def measure(options: argparse.Namespace, scene: str) -> dict[Setting, Result]:
    rounds = [{setting: run(options, scene, setting) for setting in SETTINGS} for _ in range(options.rounds)]
    check_pictures(scene, {setting: picture for setting, (_, picture) in rounds[0].items()})
    return {setting: best_of([each[setting][0] for each in rounds]) for setting in SETTINGS}


def print_row(label: str, cells: Iterable[str]) -> None:
    print(f"{label:<38}" + "".join(f"{cell:>12}" for cell in cells))


def print_times(results: Results, field: str) -> None:
    print_row(f"\n{field} (ms)".ljust(39), results)
    for setting in SETTINGS:
        times = [getattr(scene[setting], field) for scene in results.values()]
        print_row(f"  {setting.renderer}, threads: {setting.threads}", (f"{time:.1f}" for time in times))


def print_speedup(results: Results, label: str, ours: Setting, peer: Setting, field: str = "frame") -> float:
    ratios = [getattr(scene[peer], field) / getattr(scene[ours], field) for scene in results.values()]
    print_row(f"  {label}", (f"{ratio:.2f}" for ratio in [*ratios, geometric_mean(ratios)]))
    return float(geometric_mean(ratios))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the path of facet-bench-executor")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--milliseconds", type=int, default=300, help="how long to go on drawing frames")
    parser.add_argument("--vector-width", type=int, choices=[0, 4, 8, 16], default=0)
    options = parser.parse_args()
    if options.rounds < 1:
        parser.error("--rounds must be at least 1")

    # First, since a child counts the peak memory of this process as its own.
    few, many = (run(options, scene, Setting("jit", 2))[0].memory for scene in ("triangles", "triangles-x16"))
    results = {scene: measure(options, scene) for scene in SCENES}
    print("The pictures agree.")
    print_times(results, "frame")
    print_times(results, "first")
    print(f"\npeak memory: {few:.1f} MB for 500,000 triangles, {many:.1f} MB for 8,000,000")

    print_row("\nhow many times as fast".ljust(39), [*results, "geomean"])
    print_speedup(results, "interpreter/softpipe", Setting("interpreter", 1), Setting("softpipe", 1))
    print_speedup(results, "jit, two threads/one", Setting("jit", 2), Setting("jit", 1))
    means = []
    for threads in THREADS:
        peer = Setting("llvmpipe", threads)
        for engine in ("jit", "auto"):
            label = f"first, {engine}/llvmpipe, threads: {threads}"
            print_speedup(results, label, Setting(engine, threads), peer, "first")
        means.append(print_speedup(results, f"jit/llvmpipe, threads: {threads}", Setting("jit", threads), peer))
    print(f"geomean jit/llvmpipe: {geometric_mean(means):.2f}")


if __name__ == "__main__":
    main()
