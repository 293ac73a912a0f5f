"""Graphs of thousands of nodes, whose time should grow no faster than their size."""

import resource
import subprocess
from pathlib import Path
from typing import Callable

from measure import ROUNDS, report_figure

SIZES = [1250, 2500, 5000]
# Of the time for four times the nodes. Linear is 4, and quadratic is 16.
MOST_GROWTH = 5
SOURCE = "type: ramp, set: {width: 64, height: 64, to-x: %g}"


def step(i: int, source: str) -> str:
    """No two are alike, so none shares the work of another."""
    if i % 10 == 0:
        return f"type: blur, in: {{image: {source}}}, set: {{sigma: {1 + i / 1e5:g}}}"
    return f"type: levels, in: {{image: {source}}}, set: {{white: {1 + i / 1e6:.6f}}}"


def section(nodes: list[str]) -> str:
    """The result is the last node."""
    lines = "".join(f"  n{i}: {{{node}}}\n" for i, node in enumerate(nodes))
    return f"nodes:\n{lines}outputs: {{result: n{len(nodes) - 1}}}\n"


def chain(n: int) -> str:
    return section([SOURCE % 1] + [step(i, f"n{i - 1}") for i in range(1, n)])


def wide(n: int) -> str:
    """Half the nodes are sources, and the rest mix them in pairs down to one."""
    sources = [SOURCE % (1 + i / n) for i in range(n // 2)]
    mixes = [f"type: mix, in: {{a: n{2 * i}, b: n{2 * i + 1}}}" for i in range(n // 2 - 1)]
    return section(sources + mixes)


def groups(n: int) -> str:
    """A chain of nests. Each is five groups deep, with four more nodes in each group."""
    text = "groups:\n"
    for i in range(n // 5):
        nodes = [step(5 * i + j, f"n{j - 1}" if j > 0 else "image") for j in range(4)]
        if i % 5 < 4:
            nodes.append(f"type: g{i + 1}, in: {{image: n3}}")
        lines = ["inputs: {image: {type: image}}", *section(nodes).splitlines()]
        text += f"  g{i}:\n" + "".join(f"    {line}\n" for line in lines)
    nests = [f"type: g{5 * i}, in: {{image: n{i}}}" for i in range(n // 25)]
    return text + section([SOURCE % 1, *nests])


def painted(n: int) -> str:
    """A chain after a painting, so that the key of every tile is regional."""
    paint = "type: paint, set: {width: 64, height: 64, strokes: ['colour=0 at 9,9 40,30']}"
    return section([paint] + [step(i, f"n{i - 1}") for i in range(1, n)])


SHAPES: dict[str, Callable[[int], str]] = {
    "A chain": chain,
    "A wide graph": wide,
    "Nested groups": groups,
    "A chain after `paint`": painted,
}


def processor_seconds(command: list[str]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def bench_size(build: Path) -> None:
    """The least processor time of the whole process, at each size."""
    for name, shape in SHAPES.items():
        for n in SIZES:
            Path(f"{n}.orple").write_text("orple: 1\n" + shape(n))
        for verb, *rest in [["check"], ["render", "-o", "out.tif"]]:
            commands = [[f"{build}/src/orple", verb, f"{n}.orple", *rest] for n in SIZES]
            rounds = [[processor_seconds(c) for c in commands] for _ in range(ROUNDS)]
            seconds = [min(column) for column in zip(*rounds)]
            growth = seconds[-1] / seconds[0]
            report_figure(
                f"{name} of {', '.join(map(str, SIZES))} nodes: `{verb}`",
                f"{', '.join(f'{1e3 * s:.0f}' for s in seconds)} ms; {growth:.1f} times",
                f"{MOST_GROWTH} times",
                growth <= MOST_GROWTH,
            )
