"""Runs each solver as a process of its own, and measures it."""

import json
import re
import resource
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path

from . import graphs

REPEATS = 5
"""A run is repeated this often, or until a second has gone, and the median counts."""


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    bounds: tuple[Fraction, Fraction] | None = None
    """`None` if the solver did not finish."""


@dataclass(frozen=True)
class Certified:
    solve: Run
    verify: Run
    status: str
    size: int


def median(once: Callable[[], Run]) -> Run:
    runs = [once()]
    while len(runs) < REPEATS and sum(run.seconds for run in runs) < 1:
        runs.append(once())
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@dataclass
class Bench:
    binaries: Path
    data: Path
    scratch: Path
    python: Path | None
    """`None` if the other solvers are left out."""
    only: str
    limit: float
    gap_after: float
    faults: list[str] = field(default_factory=list)

    def source(self, graph: str) -> str | None:
        """The family or file of this name, or `None` if it is not wanted or not there."""
        if not re.search(self.only, graph):
            return None
        if ":" in graph:
            return graph
        is_map = graph.endswith(".map")
        path = self.data / (f"data/movingai/{graph}" if is_map else f"bench/{graph}.gr")
        if path.exists():
            return str(path)
        print(f"skipped: {path} is missing", file=sys.stderr)
        return None

    def measure(self, *command: str | Path) -> tuple[Run, subprocess.CompletedProcess[str]]:
        # A child's own peak memory would start at that of this interpreter, so `time` forks it.
        peak = self.scratch / "peak"
        timed = ["/usr/bin/time", "--quiet", "--format=%M", f"--output={peak}", *command]
        before, folder = children_seconds(), Path(__file__).parent.parent
        done = subprocess.run(timed, capture_output=True, text=True, cwd=folder, check=False)
        return Run(children_seconds() - before, int(peak.read_text()) / 1000), done

    def ours(self, *arguments: str, limit: float | None = None) -> Certified | None:
        """The whole process, which writes and checks its certificate; then `verify` alone."""
        print("covercert", *arguments, file=sys.stderr)
        certificate = self.scratch / "certificate.json"
        reports: list[dict[str, str]] = []

        def once(program: str, *words: str | Path) -> Run:
            run, done = self.measure(self.binaries / program, *words, "--json")
            if done.returncode not in (0, 3):
                raise ChildProcessError(f"{program} exited with {done.returncode}: {done.stderr}")
            reports.append(json.loads(done.stdout))
            return replace(run, bounds=(exact(reports[-1]["lower"]), exact(reports[-1]["upper"])))

        options = ["--time-limit", str(limit or self.limit), "-o", str(certificate)]
        try:
            solve = median(lambda: once("covercert", *arguments, *options))
            verify = median(lambda: once("verify", certificate))
        except ChildProcessError as error:
            self.faults.append(f"{' '.join(arguments)}: {error}")
            return None
        solve = replace(solve, bounds=verify.bounds)
        return Certified(solve, verify, reports[-1]["status"], certificate.stat().st_size)

    def peer(self, solver: str, source: str, number: int, limit: float | None = None) -> Run | None:
        """One of the solvers in `peers`."""
        python, seconds = self.python, str(limit or self.limit)
        if python is None:
            return None

        def once() -> Run:
            words = ["-m", "comparison.peers", solver, source, str(number), seconds]
            run, done = self.measure(python, *words)
            if done.returncode != 0:
                raise ChildProcessError(done.stderr)
            lower, upper, spent = json.loads(done.stdout.splitlines()[-1])
            bounds = None if lower is None else (Fraction(lower), Fraction(upper))
            return Run(spent, run.megabytes, bounds)

        try:
            return median(once)
        except ChildProcessError as error:
            self.faults.append(f"{solver} on {source}: {error}")
            return None

    def qsopt(self, source: str) -> Run | None:
        if self.python is None:
            return None
        model, solution = self.scratch / "model.lp", self.scratch / "model.sol"
        model.write_text(graphs.covering_program(graphs.load(source)))

        def once() -> Run:
            solution.write_text("")
            command = ["esolver", "-L", "-O", str(solution), str(model)]
            run, _ = self.measure("timeout", str(self.limit), *command)
            value = re.search(r"OPTIMAL\s+Value = (\S+)", solution.read_text())
            return replace(run, bounds=(exact(value[1]), exact(value[1])) if value else None)

        return median(once)

    def agree(self, name: str, ours: Run, other: Run | None, tolerance: float) -> None:
        """Notes a fault unless the intervals meet, to within a relative tolerance."""
        if ours.bounds and other and other.bounds:
            (lower, upper), (low, high) = ours.bounds, other.bounds
            if max(lower, low) - min(upper, high) > Fraction(tolerance) * upper:
                theirs = f"{float(low)} to {float(high)}"
                self.faults.append(f"{name}: {theirs} misses {float(lower)} to {float(upper)}")


def exact(text: str) -> Fraction:
    sys.set_int_max_str_digits(0)
    return Fraction(text)
