"""What the benchmarks share. They run in an empty folder."""

import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median

THREADS = len(os.sched_getaffinity(0))
ROUNDS = 5


@dataclass
class Cost:
    seconds: float
    megabytes: float


def report(job: str, ours: float, peer: float, unit: str, target: float | None) -> None:
    verdict = (
        "" if target is None else f"{target:.2g}x {'met' if peer >= target * ours else 'MISSED'}"
    )
    print(f"| {job} | {ours:.3g} {unit} | {peer:.3g} {unit} | {peer / ours:.2f}x | {verdict} |")


def report_figure(job: str, figure: str, target: str = "", is_met: bool = True) -> None:
    print(
        f"| {job} | {figure} | | | {target} {('met' if is_met else 'MISSED') if target else ''} |"
    )


def run_process(command: list[str], output: str) -> Cost:
    """GNU time gives the peak, since a child of this process would inherit its size."""
    Path(output).unlink(missing_ok=True)
    start = time.perf_counter()
    timed = ["time", "-f", "%M", "-o", "peak", *command, "-o", output]
    subprocess.run(timed, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    return Cost(time.perf_counter() - start, int(Path("peak").read_text()) / 1024)


def take_turns(commands: dict[str, list[str]], rounds: int = ROUNDS) -> list[Cost]:
    """Each command, by the file that it writes: its median time and its highest peak."""
    costs = [[run_process(c, output) for output, c in commands.items()] for _ in range(rounds)]
    return [
        Cost(median(cost.seconds for cost in column), max(cost.megabytes for cost in column))
        for column in zip(*costs)
    ]


def report_copying(cost: Cost, inputs: list[str], output: str) -> None:
    """How far a job is from reading its files and writing as many bytes as its result has."""
    block = bytearray(1 << 20)
    seconds = []
    for _ in range(ROUNDS):
        start = time.perf_counter()
        for name in inputs:
            with open(name, "rb", buffering=0) as file:
                while file.readinto(block):
                    pass
        with open("copy", "wb", buffering=0) as file:
            for _ in range(Path(output).stat().st_size // len(block)):
                file.write(block)
        seconds.append(time.perf_counter() - start)
        Path("copy").unlink()
    figure = f"{cost.seconds / median(seconds):.1f}x of {1e3 * median(seconds):.0f} ms"
    report_figure("Its time against copying its bytes once", figure)
