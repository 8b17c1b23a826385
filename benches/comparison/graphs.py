"""Reads the benchmark graphs without covercert, so that agreement also tests its readers."""

from itertools import combinations, product
from pathlib import Path

Closed = list[list[int]]
"""The closed neighbourhood of each vertex, counted from 0."""


def load(source: str) -> Closed:
    if source.endswith(".gr"):
        lines = [line.split() for line in Path(source).read_text().splitlines()]
        header, *edges = (words for words in lines if words and words[0] != "c")
        return from_edges(int(header[2]), [(int(u) - 1, int(v) - 1) for u, v in edges])
    if source.endswith(".map"):
        rows = Path(source).read_text().splitlines()[4:]
        return lattice(
            [(y, x) for y, row in enumerate(rows) for x, cell in enumerate(row) if cell in ".GS"]
        )
    family, _, parameters = source.partition(":")
    match family, [int(number) for number in parameters.split(",")]:
        case "grid", [height, width]:
            return lattice(list(product(range(height), range(width))))
        case "cycle", [n]:
            return from_edges(n, [(v, (v + 1) % n) for v in range(n)])
        case "petersen", [n, k]:
            ends = [((v, (v + 1) % n), (v, n + v), (n + v, n + (v + k) % n)) for v in range(n)]
            return from_edges(2 * n, [edge for three in ends for edge in three])
        case "queen", [n]:
            pairs = combinations(range(n * n), 2)
            return from_edges(n * n, [(u, v) for u, v in pairs if queen_moves(u, v, n)])
    raise ValueError(f"the comparison cannot read {source}")


def queen_moves(u: int, v: int, side: int) -> bool:
    down, across = abs(u // side - v // side), abs(u % side - v % side)
    return down == 0 or across in (0, down)


def lattice(cells: list[tuple[int, int]]) -> Closed:
    index = {cell: v for v, cell in enumerate(cells)}
    steps = ((v, step) for v, (y, x) in enumerate(cells) for step in ((y + 1, x), (y, x + 1)))
    return from_edges(len(cells), [(v, index[step]) for v, step in steps if step in index])


def from_edges(count: int, edges: list[tuple[int, int]]) -> Closed:
    closed = [{v} for v in range(count)]
    for u, v in edges:
        closed[u].add(v)
        closed[v].add(u)
    return [sorted(around) for around in closed]


def covering_program(closed: Closed) -> str:
    """Fractional domination in the LP file format, one term a line to keep lines short."""
    objective = "\n + ".join(f"x{v}" for v in range(len(closed)))
    rows = ("\n + ".join(f"x{u}" for u in around) for around in closed)
    constraints = "".join(f" c{v}: {row} >= 1\n" for v, row in enumerate(rows))
    return f"Minimize\n obj: {objective}\nSubject To\n{constraints}End\n"
