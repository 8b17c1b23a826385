"""Gives covercert's exports to the real tools, and compares their answers with the certificates.

Usage: check_exports.py COVERCERT VIPRCHK. It needs esolver, highspy and pyscipopt.
"""

import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction
from pathlib import Path

import highspy
import pyscipopt

REFERENCE = Path(__file__).resolve().parent.parent / "data" / "reference"
DOMINATION_GRAPHS = [
    "path:1",
    "petersen:5,2",
    "hypercube:5",
    "grid:7,7",
    "queen:6",
    "gnp:60,0.08,1",
]
MODELS = [
    "-r 1",
    "-r 2",
    "-r 3",
    "-r 2 --model cent",
    "-r 2 --model het",
    "-r 3 --model block --block 2",
    "-r 5 --model block --block 2",
]
TOLERANCE = 1e-4


def run(*command: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, capture_output=True, text=True, check=False, timeout=300)


def highs(model: Path) -> float:
    solver = highspy.Highs()
    solver.silent()
    assert solver.readModel(str(model)) == highspy.HighsStatus.kOk
    solver.run()
    assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return float(solver.getObjectiveValue())


def scip(model: Path) -> float:
    solver = pyscipopt.Model()
    solver.hideOutput()
    solver.readProblem(str(model))
    solver.setParam("limits/absgap", TOLERANCE / 10)
    solver.setParam("limits/time", 20)
    solver.optimize()
    return float(solver.getObjVal())


def esolver(model: Path) -> Fraction:
    answer = model.with_suffix(".sol")
    answer.unlink(missing_ok=True)
    run("esolver", *(["-L"] if model.suffix == ".lp" else []), "-O", answer, model)
    value = re.search(r"Value = (\S+)", answer.read_text())
    assert value
    return Fraction(value[1])


def optimum(text: str, objective: Fraction) -> Fraction:
    """Applies the formula that a worst-case model states in a comment."""
    formula = re.search(r"1 - \(1 - t\)\^(\d+)(?: \* \(1 - t\*(\d+/\d+)\))?", text)
    if not formula:
        return objective
    return 1 - (1 - objective) ** int(formula[1]) * (1 - objective * Fraction(formula[2] or 0))


def problems() -> Iterator[list[str]]:
    for graph in DOMINATION_GRAPHS:
        for variant in ["", "--fractional", "--budget 3", "--budget 8"]:
            yield ["domination", graph, *variant.split()]
    polytopes = [["--polytope", str(path)] for path in sorted(REFERENCE.glob("g8-*.json"))]
    for polytope in [[], *polytopes]:
        for model in MODELS:
            for objective in ["avg", "worst"]:
                graph = str(REFERENCE / "g8.gr")
                yield [
                    "solve",
                    graph,
                    *model.split(),
                    "--objective",
                    objective,
                    *polytope,
                ]


def check_model(model: Path, value: Fraction, tally: Counter[str]) -> None:
    text = model.read_text()
    solvers: list[Callable[[Path], float | Fraction]] = [scip]
    if "the rows are quadratic" not in text:
        solvers.append(highs)
        if not re.search(r"\^2 \]|QUADOBJ|Binary|INTORG", text):
            solvers.append(esolver)
    for solver in solvers:
        found = optimum(text, Fraction(solver(model)))
        allowed = 0 if solver is esolver else TOLERANCE
        assert abs(found - value) <= allowed, (
            solver.__name__,
            float(found),
            float(value),
        )
        tally[f"{solver.__name__} agrees on {model.suffix}"] += 1


def check_proof(viprchk: str, proof: Path, value: Fraction, tally: Counter[str]) -> None:
    text = proof.read_text()
    verdict = run(viprchk, proof)
    assert verdict.returncode == 0 and f"range [{value}, {value}]" in verdict.stdout, verdict
    tally["viprchk accepts"] += 1
    # Claim a bound that is better by 1, in the range and in every conclusion.
    sense, better = ("L", value - 1) if "OBJ max" in text else ("G", value + 1)
    bounds = f"{better} inf" if sense == "G" else f"-inf {better}"
    text = text.replace(f"{sense} {value} OBJ", f"{sense} {better} OBJ")
    proof.write_text(re.sub(r"RTP range .*", f"RTP range {bounds}", text))
    verdict = run(viprchk, proof)
    assert verdict.returncode != 0, verdict
    tally["viprchk refuses a false bound"] += 1


def main() -> None:
    covercert, viprchk = sys.argv[1:]
    tally: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        certificate = Path(folder) / "cert.json"
        for problem in problems():
            print(*problem, file=sys.stderr)
            solved = run(covercert, *problem, "-o", certificate, "--json")
            assert solved.returncode == 0, solved
            value = Fraction(json.loads(solved.stdout)["lower"])
            for kind in ["lp", "mps"] + ["vipr"] * (problem[0] == "domination"):
                exported = run(covercert, "export", "--to", kind, certificate)
                assert exported.returncode == 0, exported
                path = certificate.with_suffix(f".{kind}")
                path.write_text(exported.stdout)
                if kind == "vipr":
                    check_proof(viprchk, path, value, tally)
                else:
                    check_model(path, value, tally)
    for outcome, count in sorted(tally.items()):
        print(f"{count:5} {outcome}")


if __name__ == "__main__":
    main()
