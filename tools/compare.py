#!/usr/bin/env python3
"""Times `uzn` beside its peers, as whole processes, and prints a Markdown table.

    tools/compare.py loop                  the interpreter, beside Lua 5.4 and `luajit -joff`
    tools/compare.py flatten PATH…         flattening, beside MiniZinc

A PATH is a folder that is searched for models, each run with every data file beside it, or a
.jsonl index whose lines have a "name", "files" and perhaps "define". Needs GNU time.
"""

import argparse
import json
import math
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path
from statistics import geometric_mean

ROOT = Path(__file__).resolve().parent.parent
MINIZINC = ["minizinc", "-c", "--solver", "org.minizinc.mzn-fzn", "--no-output-ozn"]
OUR_COLOUR, THEIR_COLOUR = "#0b6bcb", "#c2570c"


@dataclass
class Run:
    seconds: float
    mebibytes: float
    output: str


@dataclass
class Instance:
    name: str
    arguments: list[str]


@dataclass
class Flattened:
    name: str
    ours: Run
    theirs: Run
    our_size: int
    their_size: int

    def ratios(self) -> list[float]:
        return [
            self.theirs.seconds / self.ours.seconds,
            self.ours.mebibytes / self.theirs.mebibytes,
            max(1, self.our_size) / max(1, self.their_size),
        ]


def measure(command: Sequence[str | Path], runs: int) -> Run:
    """The fastest of some runs."""

    def once() -> Run:
        with tempfile.NamedTemporaryFile("r") as peak:
            timed: list[str | Path] = ["time", "-f", "%M", "-o", peak.name, *command]
            start = time.perf_counter()
            ran = subprocess.run(timed, capture_output=True, text=True, check=True)
            return Run(time.perf_counter() - start, int(peak.read()) / 1024, ran.stdout)

    return min((once() for _ in range(runs)), key=lambda run: run.seconds)


def row(*cells: object) -> None:
    print("| " + " | ".join(str(cell) for cell in cells) + " |", flush=True)


def heading(*names: str) -> None:
    row(*names)
    row("---", *["--:"] * (len(names) - 1))


def loop(uzn: Path, runs: int) -> None:
    heading("Program", "`uzn`, s", "Times Lua 5.4's speed", "Times `luajit -joff`'s")
    table = []
    for program in sorted((ROOT / "tools/loop").glob("*.uzn")):
        twin = program.with_suffix(".lua")
        ours = measure([uzn, "run", program], runs)
        peers = [measure(["lua5.4", twin], runs), measure(["luajit", "-joff", twin], runs)]
        if any(peer.output != ours.output for peer in peers):
            sys.exit(f"{program.stem}: the results differ")
        table.append([peer.seconds / ours.seconds for peer in peers])
        row(program.stem, f"{ours.seconds:.2f}", *(f"{ratio:.2f}" for ratio in table[-1]))
    row("Geometric mean", "", *(f"{geometric_mean(column):.2f}" for column in zip(*table)))


def instances(path: Path) -> Iterator[Instance]:
    if path.is_file():
        for case in map(json.loads, path.read_text().splitlines()):
            files = [str(path.parent / name) for name in case["files"]]
            yield Instance(case["name"], files + [f"-D{text}" for text in case.get("define", [])])
        return
    for model in sorted(path.rglob("*.mzn")):
        data = sorted(file for file in model.parent.iterdir() if file.suffix in (".dzn", ".json"))
        for file in data:
            yield Instance(f"{model.stem}/{file.stem}", [str(model), str(file)])
        if not data:
            yield Instance(model.stem, [str(model)])


def constraints(path: Path) -> int:
    with path.open("rb") as lines:
        return sum(line.startswith(b"constraint") for line in lines)


def flatten_one(uzn: Path, instance: Instance, runs: int) -> Flattened:
    with tempfile.TemporaryDirectory() as folder:
        our_file, their_file = Path(folder, "ours.fzn"), Path(folder, "theirs.fzn")
        ours = measure([uzn, "run", "-G", "std", "-o", our_file, *instance.arguments], runs)
        theirs = measure([*MINIZINC, "-G", "std", "--fzn", their_file, *instance.arguments], runs)
        return Flattened(
            instance.name, ours, theirs, constraints(our_file), constraints(their_file)
        )


def flatten(uzn: Path, paths: list[Path], runs: int) -> list[Flattened]:
    heading("Instance", "`uzn`, ms", "MiB", "Constraints", "Speed", "Memory", "Size")
    results = []
    for instance in (instance for path in paths for instance in instances(path)):
        try:
            result = flatten_one(uzn, instance, runs)
        except subprocess.CalledProcessError as failure:
            print(f"{instance.name} is left out: {failure.stderr.strip()[:200]}", file=sys.stderr)
            continue
        results.append(result)
        own = (f"{1000 * result.ours.seconds:.0f}", f"{result.ours.mebibytes:.0f}", result.our_size)
        row(result.name, *own, *(f"{ratio:.3g}" for ratio in result.ratios()))
    means = map(geometric_mean, zip(*(result.ratios() for result in results)))
    row("Geometric mean", "", "", "", *(f"{mean:.3g}" for mean in means))
    return results


def plot(results: list[Flattened]) -> str:
    """Both times of each instance on a logarithmic axis, the greatest speed-up first."""
    left, decade, step, decades = 330, 100, 16, 5
    width, height = left + decade * decades + 70, step * len(results) + 60

    def x(seconds: float) -> float:
        return round(left + decade * math.log10(max(1, 1000 * seconds)), 1)

    frame = f'width="{width}" height="{height}" font-family="sans-serif" font-size="11"'
    key = (
        f'<tspan fill="{OUR_COLOUR}">● uzn</tspan> <tspan fill="{THEIR_COLOUR}">● MiniZinc</tspan>'
    )
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {frame}>',
        '<rect width="100%" height="100%" fill="white"/>',
        f'<text x="{left}" y="14">Time to flatten: {key}</text>',
    ]
    for power, label in enumerate(["1 ms", "10 ms", "100 ms", "1 s", "10 s", "100 s"]):
        at = left + decade * power
        parts.append(f'<path d="M{at} 38V{height - 8}" stroke="#ddd"/>')
        parts.append(f'<text x="{at}" y="33" text-anchor="middle">{label}</text>')
    for number, result in enumerate(sorted(results, key=lambda result: -result.ratios()[0])):
        y, ours, theirs = 50 + step * number, x(result.ours.seconds), x(result.theirs.seconds)
        name = escape(result.name[:48])
        parts += [
            f'<text x="{left - 8}" y="{y + 4}" text-anchor="end">{name}</text>',
            f'<path d="M{ours} {y}H{theirs}" stroke="#999"/>',
            f'<circle cx="{ours}" cy="{y}" r="4" fill="{OUR_COLOUR}"/>',
            f'<circle cx="{theirs}" cy="{y}" r="4" fill="{THEIR_COLOUR}"/>',
            f'<text x="{theirs + 8}" y="{y + 4}">{result.ratios()[0]:.0f}×</text>',
        ]
    return "\n".join([*parts, "</svg>\n"])


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("comparison", choices=["loop", "flatten"])
    parser.add_argument("paths", nargs="*", type=Path, metavar="PATH")
    parser.add_argument("--uzn", type=Path, default=ROOT / "target/release/uzn")
    parser.add_argument("--runs", type=int, default=3, help="of each command; the fastest counts")
    parser.add_argument("--plot", type=Path, metavar="SVG", help="draw the flattening times")
    options = parser.parse_args()
    if options.comparison == "loop":
        loop(options.uzn, options.runs)
    elif not options.paths:
        parser.error("`flatten` needs a PATH")
    else:
        results = flatten(options.uzn, options.paths, options.runs)
        if options.plot:
            options.plot.write_text(plot(results))


if __name__ == "__main__":
    main()
