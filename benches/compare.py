#!/usr/bin/env python3
"""Runs covercert beside QSopt_ex, HiGHS, Clarabel and SCIP, and prints Markdown tables.

Exits with 1 if two answers disagree, a certificate does not verify or a time target is missed.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from comparison import install, tables
from comparison.runs import Bench
from comparison.targets import targets

ROOT = Path(__file__).resolve().parent.parent
RACES = [tables.fractional, tables.average, tables.domination, tables.heterogeneous]
TABLES = {table.__name__: table for table in (*RACES, tables.growth, targets)}


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    option = parser.add_argument
    option("--bin", type=Path, help="folder of covercert and verify (default: a release build)")
    option("--data", type=Path, default=ROOT.parent / "shared", help="holds bench/ and data/")
    option("--table", action="append", choices=TABLES, help="only this table; may repeat")
    option("--only", default="", metavar="REGEX", help="only the instances whose names match")
    option("--alone", action="store_true", help="leave out the other solvers")
    option("--python", type=Path, help="an interpreter that has the other solvers already")
    option("--limit", type=float, default=80, metavar="SECONDS", help="for one run (default: 80)")
    option("--gap-after", type=float, default=60, metavar="SECONDS", help="(default: 60)")
    return parser.parse_args()


def main() -> int:
    options = arguments()
    install.debian("time", "/usr/bin/time")
    python = None
    if not options.alone:
        install.debian("qsopt-ex", "esolver")
        python = options.python or install.solvers(ROOT / "target" / "comparison")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(
            binaries=(options.bin or install.release(ROOT)).resolve(),
            data=options.data.resolve(),
            scratch=Path(scratch),
            python=python and python.absolute(),
            only=options.only,
            limit=options.limit,
            gap_after=options.gap_after,
        )
        for name in options.table or TABLES:
            print(TABLES[name](bench), flush=True)
    for fault in bench.faults:
        print(f"error: {fault}", file=sys.stderr)
    return 1 if bench.faults else 0


if __name__ == "__main__":
    sys.exit(main())
