#!/usr/bin/env python3
"""Times the centralized and block models, and prints a Markdown table.

Exits with 1 if a certificate does not verify, a search stays open or a target is missed.
"""

import argparse
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from comparison import install
from comparison.runs import Bench, Certified
from comparison.tables import figure, markdown

ROOT = Path(__file__).resolve().parent.parent
MEGABYTES = 1000


@dataclass(frozen=True)
class Case:
    graphs: str
    """A pattern for files under the data folder, or a family."""
    options: str
    robots: int | None
    """`None` for every number up to the domination number, timed together."""
    seconds: float | None = None
    """The target for each graph."""


CASES = [
    Case("bench/er100.gr", "--model cent --objective avg", None, 30),
    Case("bench/g15/*.gr", "--model cent", None, 2),
    Case("data/patrol/cumberland.graph", "--model cent", 5, 5),
    Case("bench/er100.gr", "--model cent", 10, 120),
    Case("cycle:30", "--model cent --floor 1e-10", 10),
    Case("clique-chain:5,35", "--model cent --floor 1e-10", 5),
    Case("data/patrol/cumberland.graph", "--model block --block 3 --objective avg", 7),
]


def runs(bench: Bench, case: Case, source: str) -> list[Certified]:
    teams = [case.robots] if case.robots else []
    if not teams and (number := bench.ours("domination", source)) and number.solve.bounds:
        teams = list(range(1, int(number.solve.bounds[1]) + 1))
    solved = (bench.ours("solve", source, "-r", str(r), *case.options.split()) for r in teams)
    return [run for run in solved if run]


def row(bench: Bench, case: Case) -> list[str]:
    """The figures of the slowest graph."""
    files = sorted(map(str, bench.data.glob(case.graphs)))
    by_graph = [runs(bench, case, source) for source in files or [case.graphs]]
    every = [run for graph in by_graph for run in graph]
    seconds = max(sum(run.solve.seconds for run in graph) for graph in by_graph)
    megabytes = max((run.solve.megabytes for run in every), default=0)
    name = f"`{case.graphs} {case.options}`"
    if any(run.status == "open" for run in every):
        bench.faults.append(f"{name}: the gap stayed open")
    if (case.seconds and seconds > case.seconds) or megabytes > MEGABYTES:
        bench.faults.append(f"{name}: {seconds:.1f} s and {megabytes:.0f} MB miss the target")
    robots = str(case.robots or "1 to γ")
    return [name, robots, str(case.seconds or ""), figure(seconds), figure(megabytes)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    option = parser.add_argument
    option("--bin", type=Path, help="folder of covercert and verify (default: a release build)")
    option("--data", type=Path, default=ROOT.parent / "shared", help="holds bench/ and data/")
    options = parser.parse_args()
    install.debian("time", "/usr/bin/time")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(
            binaries=(options.bin or install.release(ROOT)).resolve(),
            data=options.data.resolve(),
            scratch=Path(scratch),
            python=None,
            only="",
            limit=600,
            gap_after=0,
        )
        rows = [row(bench, case) for case in CASES]
    header = ["Instance", "Robots", "Target s", "covercert s", "MB"]
    print(markdown("Coordinated robots", header, rows))
    for fault in bench.faults:
        print(f"error: {fault}", file=sys.stderr)
    return 1 if bench.faults else 0


if __name__ == "__main__":
    sys.exit(main())
