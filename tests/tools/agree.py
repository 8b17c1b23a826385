"""Holds `verify` against the proved checker, on stored and fresh certificates and on their mutants.

The two may differ only where one says that it cannot judge. Where both accept, they must name the
same bounds and digests. Where both reject a step of a tree, it must be the same step.
"""

import argparse
import copy
import gzip
import json
import random
import re
import shlex
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
# Commands for certificates that the proved checker must accept, with the files that they read.
COMMANDS = ROOT / "tests" / "data" / "verified"
CONSTRUCTIONS = """
    path:1 path:5 cycle:7 complete:5 complete-bipartite:2,3 binary-tree:4 grid:3,4 torus:1,4
    torus:2,3 torus:4,5 hypercube:0 hypercube:4 queen:5 queen:3,5 king:4 king:5,2 knight:5
    knight:3,6 rook:3,4 bishop:5,4 petersen:7,3 kneser:6,2 kneser:5,3 clique-chain:3,4
    clique-chain:4,1 star:4 wheel:6 circulant:9,2,3,9 hamming:3,3 graph6:DQc graph6:@
    cartesian(path:3,cycle:4) direct(torus:1,3,grid:2,3) strong(paw,star:2)
    lexicographic(path:3,bull) corona(cycle:3,path:2) union(grid:2,2,line(wheel:5))
    join(complement(cycle:5),path:2) line(torus:2,3) cycle:2 wheel:3 petersen:4,2 kneser:2,3
    hamming:2,1 grid:0,3 grid:3 line(path:1) union(cycle:2,path:2) graph6:DQ
"""
# Each gets mutants of its own, since a rare step would seldom be hit by chance.
STEP_KINDS = (
    "split leaf fix lemma dominated implied clique separator growth define clause search scan"
)

Json = Any


def named_graphs() -> list[str]:
    source = (ROOT / "src" / "model" / "family" / "named.rs").read_text()
    return re.findall(r'\(\s*"([a-z0-9-]+)",', source)


def about_graph(construction: str) -> Json:
    """A claim that is true of any graph, so that only its digest is at stake."""
    instance = {"quantity": "max-domination", "robots": 1, "graph": {"family": construction}}
    return {
        "format": "covercert-optimum",
        "version": 2,
        "instance": instance,
        "claim": {"lower": "0", "upper": "1000"},
        "proof": {"strategy": {"set": []}, "bound": "trivial"},
    }


def is_taken(document: Json) -> bool:
    """Whether it is of a kind that docs/trust.md promises the proved checker to judge."""
    proof = document["proof"]
    is_optimum = document["format"] == "covercert-optimum"
    return is_optimum and "field" not in proof and "extreme" not in proof["bound"]


def load(path: Path) -> Json:
    content = path.read_bytes()
    return json.loads(gzip.decompress(content) if path.suffix == ".gz" else content)


def solve(covercert: Path, command: str, path: Path) -> Json:
    arguments = [str(covercert), *shlex.split(command), "-o", str(path)]
    run = subprocess.run(arguments, cwd=COMMANDS, capture_output=True, text=True, check=False)
    if not path.exists():
        sys.exit(f"covercert {command} wrote no certificate: {run.stderr}")
    return load(path)


def places(value: Json) -> Iterator[tuple[Json, Json]]:
    """Each container within `value`, with each of its keys."""
    if isinstance(value, dict | list):
        for key in list(value) if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])


def nearby(number: int, dice: random.Random) -> int:
    return dice.choice([number + 1, number - 1, number + 1, 0, 2 * number, -number, number // 2])


def mutate(document: Json, dice: random.Random) -> Json:
    """Changes one number, or drops, repeats or swaps one item."""
    mutant = copy.deepcopy(document)
    part = mutant[dice.choice(["instance", "claim", "proof", "proof", "proof"])] or mutant["proof"]
    container, key = dice.choice(list(places(part)))
    value = container[key]
    numbers = list(re.finditer(r"\d+", value)) if isinstance(value, str) else []
    if dice.random() < 0.8 and (numbers or type(value) is int):
        if numbers:
            found = dice.choice(numbers)
            changed = str(nearby(int(found[0]), dice))
            container[key] = value[: found.start()] + changed + value[found.end() :]
        else:
            container[key] = nearby(value, dice)
    elif isinstance(container, dict) or dice.random() < 0.4:
        del container[key]
    elif dice.random() < 0.5:
        container.insert(key, value)
    else:
        other = dice.randrange(len(container))
        container[key], container[other] = container[other], value
    return mutant


def steps_of(document: Json) -> list[str]:
    """The steps of its cover tree, if it has one."""
    bound = document["proof"]["bound"]
    tree = bound.get("linearise", bound).get("cover") if isinstance(bound, dict) else None
    return tree["steps"] if tree else []


def mutate_step(step: str, dice: random.Random) -> str:
    """Changes, drops, adds or negates one number, or cuts the step short."""
    found = dice.choice(list(re.finditer(r"~?\d+", step)) or [None])
    if found is None:
        return f"{step} {dice.randrange(4)}"
    before, after = step[: found.start()], step[found.end() :]
    sign, number = "~" * found[0].startswith("~"), int(found[0].lstrip("~"))
    edits = [
        *(f"{before}{sign}{nearby(number, dice)}{after}" for _ in range(4)),
        before[:-1] + after if before.endswith(" ") else before + after.removeprefix(" "),
        f"{before}{found[0]} {number + 1}{after}",
        dice.choice([before, before[:-1], f"{step} "]),
    ]
    if step.startswith(("define", "clause")):
        edits.append(f"{before}{'' if sign else '~'}{number}{after}")
    return dice.choice(edits)


def step_mutants(originals: list[Json], kind: str, count: int, dice: random.Random) -> list[Json]:
    """Copies in which one step of this kind is changed."""
    hosts = [
        (original, indices)
        for original in originals
        if (indices := [i for i, step in enumerate(steps_of(original)) if step.split()[0] == kind])
    ]
    if not hosts:
        sys.exit(f"no certificate has a `{kind}` step")
    mutants = []
    for original, indices in dice.choices(hosts, k=count):
        mutants.append(copy.deepcopy(original))
        steps, index = steps_of(mutants[-1]), dice.choice(indices)
        steps[index] = mutate_step(steps[index], dice)
    return mutants


def by_verify(verify: Path, paths: list[Path]) -> list[Json]:
    run = subprocess.run([verify, "--json", *paths], capture_output=True, text=True, check=False)
    verdicts = [json.loads(line) for line in run.stdout.splitlines()]
    assert len(verdicts) == len(paths), run.stderr
    return verdicts


def same_statement(verdict: Json, printed: str) -> bool:
    optimum = printed.splitlines()[-1]
    bounds = [Fraction(number) for number in re.findall(r"-?\d+(?:/\d+)?", optimum)]
    claimed = {Fraction(verdict[side]) for side in ["lower", "upper"] if verdict[side] is not None}
    digests = [verdict["graph"]["digest"], *filter(None, [verdict.get("site_digest")])]
    return bounds == sorted(claimed) and re.findall(r"sha256:\w+", printed) == digests


def same_step(verdict: Json, printed: str) -> bool:
    """`verified` names the last step that it read, so it names none that is past the tree's end.

    It names none at all if it met a second fault before the tree, as a changed graph can cause.
    """
    named = re.search(r"cover\.(steps\[\d+\])", verdict["reason"])
    if not named or "steps[" not in printed:
        return True
    return named[1] in printed or "[tree-ended]" in verdict["reason"]


def compare(verdict: Json, run: subprocess.CompletedProcess[str]) -> str:
    code = {"rejected": 1, "error": 2}.get(verdict["status"], 0)
    if run.returncode == 2:
        return "neither can judge" if code == 2 else "verified cannot judge"
    if code == 2 and run.returncode in (0, 1):
        return "verify cannot judge"
    if code != run.returncode or (code == 0 and not same_statement(verdict, run.stdout)):
        return "DISAGREE"
    if code == 1 and not same_step(verdict, run.stderr):
        return "DISAGREE"
    return "both reject" if code else "both accept"


def judge(documents: list[Json], options: argparse.Namespace, folder: Path) -> list[str]:
    paths = [folder / f"{index:06}.json" for index in range(len(documents))]
    for path, document in zip(paths, documents, strict=True):
        path.write_text(json.dumps(document))

    def by_verified(path: Path) -> subprocess.CompletedProcess[str]:
        return subprocess.run([options.verified, path], capture_output=True, text=True, check=False)

    with ThreadPoolExecutor(options.jobs) as pool:
        verdicts = pool.submit(by_verify, options.covercert.with_name("verify"), paths)
        runs = list(pool.map(by_verified, paths))
    outcomes = []
    for document, verdict, run in zip(documents, verdicts.result(), runs, strict=True):
        outcomes.append(compare(verdict, run))
        if outcomes[-1] == "DISAGREE":
            print(json.dumps(document)[:3000], verdict, run.stdout + run.stderr, sep="\n")
    return outcomes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("covercert", type=lambda path: Path(path).resolve())
    parser.add_argument("verified", type=lambda path: Path(path).resolve())
    parser.add_argument("--mutants", type=int, default=40, help="for each certificate")
    parser.add_argument("--step-mutants", type=int, default=120, help="for each kind of step")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    lines = (COMMANDS / "commands.txt").read_text().splitlines()
    commands = [line for line in lines if line and not line.startswith("#")]
    stored = [
        path
        for folder in ["certificates/**", "tests/frozen/*/certificates"]
        for suffix in ["json", "json.gz"]
        for path in ROOT.glob(f"{folder}/*.{suffix}")
    ]
    stored = sorted([*stored, *COMMANDS.glob("*.cert.json")])

    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        with ThreadPoolExecutor(options.jobs) as pool:
            paths = [folder / f"fresh{index}.json" for index in range(len(commands))]
            fresh = list(pool.map(solve, [options.covercert] * len(commands), commands, paths))
        groups = {
            "fresh": fresh,
            "stored": [load(path) for path in stored],
            "graphs": [about_graph(text) for text in CONSTRUCTIONS.split() + named_graphs()],
        }
        outcomes = {name: judge(group, options, folder) for name, group in groups.items()}
        originals = fresh + [document for document in groups["stored"] if is_taken(document)]
        dice = random.Random(options.seed)
        mutants = [mutate(original, dice) for original in originals for _ in range(options.mutants)]
        outcomes["mutants"] = judge(mutants, options, folder)
        for kind in STEP_KINDS.split():
            mutants = step_mutants(originals, kind, options.step_mutants, dice)
            outcomes[f"mutants of `{kind}`"] = judge(mutants, options, folder)

    faults = [
        f"{name}: {outcome}"
        for name, document, outcome in zip(
            [*commands, *stored],
            fresh + groups["stored"],
            outcomes["fresh"] + outcomes["stored"],
            strict=True,
        )
        if is_taken(document) and outcome != "both accept"
    ]
    for name, group in outcomes.items():
        print(f"{name}:", ", ".join(f"{n} {what}" for what, n in sorted(Counter(group).items())))
        if "DISAGREE" in group:
            faults.append(f"the checkers disagree on the {name}")
        if name.startswith("mutants") and 3 * group.count("both reject") < len(group):
            faults.append(f"too few {name} are rejected for the comparison to mean much")
    if "verified cannot judge" in outcomes["graphs"]:
        faults.append("the proved checker lacks a graph")
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
