#!/usr/bin/env python3
"""Compare Gecode's search on our FlatZinc and on MiniZinc's, for the same models.

Each line of INDEX is a JSON object with a `name` and the `files` of one instance, relative to
the index. Both searches stop at the same number of nodes, so that a weaker decomposition shows
as a worse objective or as more nodes, however fast the machine is. Prints a Markdown table.
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

WATCHED = "WATCHED_OBJECTIVE"
GOAL = re.compile(r"(minimize|maximize)\s+([^\s;]+)\s*;")


@dataclass
class Search:
    """What Gecode made of one FlatZinc file."""

    constraints: int
    nodes: int
    seconds: float
    solved: bool
    finished: bool
    objective: int | None
    maximising: bool

    def result(self) -> str:
        if not self.solved:
            return "unsatisfiable" if self.finished else "none"
        if self.objective is None:
            return "solved"
        return f"{self.objective}{'*' if self.finished else ''}"

    def rank(self) -> tuple[bool, bool, int]:
        """Greater for a search that got further."""
        gain = (self.objective or 0) * (1 if self.maximising else -1)
        return self.finished, self.solved, gain


def search(path: Path, nodes: int, seconds: int) -> Search:
    """Run Gecode on a copy of the file that prints its objective."""
    lines = path.read_text().splitlines()
    solve = next(line for line in reversed(lines) if line.startswith("solve"))
    constraints = [line for line in lines if line.startswith("constraint")]
    declarations = [line for line in lines if not line.startswith(("constraint", "solve"))]
    goal = GOAL.search(solve)
    watch = [f"var int: {WATCHED} :: output_var = {goal[2]};"] if goal else []
    ran = subprocess.run(
        ["fzn-gecode", "-s", "-node", str(nodes), "-time", str(1000 * seconds), "-"],
        input="\n".join([*declarations, *watch, *constraints, solve, ""]),
        capture_output=True,
        text=True,
        check=True,
    )
    statistics = dict(re.findall(r"%%%mzn-stat: (\w+)=(\S+)", ran.stdout))
    objectives = re.findall(rf"{WATCHED} = (-?\d+);", ran.stdout)
    solved = "----------" in ran.stdout
    exhausted = "==========" in ran.stdout or "UNSATISFIABLE" in ran.stdout
    return Search(
        constraints=len(constraints),
        nodes=int(statistics["nodes"]),
        seconds=float(statistics["solveTime"]),
        solved=solved,
        finished=exhausted or (solved and not goal),
        objective=int(objectives[-1]) if objectives else None,
        maximising=goal is not None and goal[1] == "maximize",
    )


def verdict(ours: Search, theirs: Search) -> str:
    if ours.rank() != theirs.rank():
        return "better" if ours.rank() > theirs.rank() else "worse"
    if ours.finished and abs(ours.nodes - theirs.nodes) > 0.1 * max(ours.nodes, theirs.nodes, 100):
        return "better" if ours.nodes < theirs.nodes else "worse"
    return "same"


def compare(files: list[Path], options: argparse.Namespace) -> tuple[Search, Search] | None:
    """Both searches, or None where the model does not say how to search."""
    with tempfile.TemporaryDirectory() as scratch:
        ours, theirs = Path(scratch, "ours.fzn"), Path(scratch, "theirs.fzn")
        peer = [
            "minizinc",
            "-c",
            "--solver",
            "org.minizinc.mzn-fzn",
            "--no-output-ozn",
            "--fzn",
        ]
        for command in ([options.uzn, "run", "-o", ours], [*peer, theirs]):
            subprocess.run([*command, "-G", "std", *files], capture_output=True, check=True)
        if "_search(" not in theirs.read_text().rpartition("\nsolve")[2]:
            return None
        limits = options.nodes, options.seconds
        return search(ours, *limits), search(theirs, *limits)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("index", type=Path)
    parser.add_argument("--uzn", default="target/release/uzn")
    parser.add_argument("--only", default="", help="a regular expression on the names")
    parser.add_argument("--nodes", type=int, default=20000, help="where each search stops")
    parser.add_argument("--seconds", type=int, default=10, help="or here, if that is sooner")
    options = parser.parse_args()

    print("| Instance | Constraints | Result | Nodes | Seconds | Ours is |")
    print("|---|---|---|---|---|---|")
    verdicts: Counter[str] = Counter()
    for case in map(json.loads, options.index.read_text().splitlines()):
        if not re.search(options.only, case["name"]):
            continue
        try:
            searches = compare([options.index.parent / file for file in case["files"]], options)
        except subprocess.CalledProcessError as error:
            print(f"{case['name']}: {error.cmd[0]} failed", file=sys.stderr)
            verdicts["failed"] += 1
            continue
        if searches is None:
            continue
        ours, theirs = searches
        verdicts[verdict(ours, theirs)] += 1
        print(
            f"| {case['name']} | {ours.constraints} / {theirs.constraints}",
            f"| {ours.result()} / {theirs.result()} | {ours.nodes} / {theirs.nodes}",
            f"| {ours.seconds:.2f} / {theirs.seconds:.2f} | {verdict(ours, theirs)} |",
            flush=True,
        )
    print("\nEach cell is ours / MiniZinc's; * is proved optimal.")
    print(", ".join(f"{count} {word}" for word, count in verdicts.most_common()))
    return 1 if verdicts["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())
