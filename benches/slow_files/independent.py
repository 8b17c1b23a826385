"""The rules for different robots: separate targets, boxes and extreme points."""

from .parts import Json, case, coverage, family, lone, long, optimum, sparse, team, uniform

UNIT = 2**48


def different(graph: Json, objective: str, robots: int, bound: Json, **polytope: object) -> Json:
    count = graph.get("vertices") or int(graph["family"].partition(":")[2])
    instance = coverage(graph, "het", objective, robots, **polytope)
    return optimum(instance, team(robots, uniform(count)), bound)


def separate(robots: int, threshold: str, precision: int | None) -> Json:
    count = robots * 3 // 2
    rule = {"targets": list(range(count)), "threshold": [threshold], "precision": precision}
    return different(lone(count), "worst", robots, {"separate": rule})


@case
def rounded_recursion(full: bool) -> Json:
    return separate(100 if full else 4, "5/8", 60)


@case
def long_recursion(full: bool) -> Json:
    return separate(20 if full else 2, "5/8", 20_000 if full else 2_000)


@case
def exact_recursion(full: bool) -> Json:
    return separate(30 if full else 2, f"{long(20) * 5}/{long(20) * 8 + 1}", None)


@case
def separate_on_floor(full: bool) -> Json:
    digits, robots = (1_999, 400) if full else (20, 4)
    rule = {"targets": [0], "threshold": ["1/2"], "precision": 30, "floor": True}
    floor = f"{long(digits, 11) // 2 - long(digits - 10)}/{long(digits, 11)}"
    certificate = different(lone(2), "worst", robots, {"separate": rule}, floor=floor)
    certificate["proof"]["precision"] = 30
    return certificate


def boxes(count: int, robots: int, steps: list[str], **polytope: object) -> Json:
    rule = {"threshold": "99/100", "automorphisms": [[[count - 2, count - 1]]], "steps": steps}
    return different(lone(count), "worst", robots, {"boxes": rule}, **polytope)


def leaf(robots: int) -> str:
    """One target more than there are robots."""
    return f"0 {robots + 1} " + " ".join(f"{v} 1" + " 1" * robots for v in range(robots + 1))


def comb(robots: int, leaves: int) -> list[str]:
    return [f"1 0 0 {UNIT}", leaf(robots)] * (leaves - 1) + [leaf(robots)]


@case
def box_leaves(full: bool) -> Json:
    return boxes(2_000_000, 2, comb(2, 1_700)) if full else boxes(50, 2, comb(2, 2))


@case
def box_corners(full: bool) -> Json:
    return boxes(20, 16, comb(16, 150)) if full else boxes(8, 6, comb(6, 1))


@case
def box_supply(full: bool) -> Json:
    count = 2_000_000 if full else 50
    return boxes(count, 1, comb(1, 2_000 if full else 2), max=[[0, "1/2"]])


@case
def box_symmetries(full: bool) -> Json:
    split = f"1 0 0 {UNIT}" + " 1 0" * (20_000 if full else 2)
    return boxes(2_000_000 if full else 50, 1, [split, leaf(1), leaf(1)])


def spread(count: int, robots: int, floor: int) -> Json:
    """Lone vertices, where no branch can be cut off early."""
    once, never = count - 1, floor - 1
    missed = robots * once * never ** (robots - 1) + (count - robots) * never**robots
    upper = f"{count * floor**robots - missed}/{floor**robots}"
    rule = {"extreme": {"upper": upper}}
    return different(lone(count), "avg", robots, rule, floor=f"1/{floor}")


@case
def multisets(full: bool) -> Json:
    return spread(30, 9, 60) if full else spread(5, 3, 60)


@case
def long_multisets(full: bool) -> Json:
    return spread(30, 9, long(600)) if full else spread(5, 3, long(60))


def mixtures(count: int, robots: int, den: int) -> Json:
    """The same through a hull, so that the last robot is tried on each point."""
    certificate = spread(count, robots, den)
    hull = [
        [[v, f"{den - count + 1 if v == home else 1}/{den}"] for v in range(count)]
        for home in range(count)
    ]
    certificate["instance"]["polytope"] = {"hull": hull}
    certificate["proof"]["strategy"]["independent"][0]["point"]["witness"] = uniform_mixture(count)
    return certificate


def uniform_mixture(count: int) -> Json:
    return {"mixture": sparse(count, {}, 1)}


@case
def hull_multisets(full: bool) -> Json:
    return mixtures(24, 11, long(12)) if full else mixtures(4, 3, long(12))


@case
def hull_points(full: bool) -> Json:
    count, points = (500_000, 8_000) if full else (5_000, 2)
    instance = coverage(lone(count), "het", "avg", 1, hull=[[[0, "1"]]] * points)
    point = {"mass": sparse(1, {0: 1}), "witness": uniform_mixture(points)}
    return optimum(instance, team(1, point), {"extreme": {"upper": "1"}})


@case
def corners(full: bool) -> Json:
    count = 60 if full else 5
    bounds = [[v, "1/4"] for v in range(count)]
    rule = {"extreme": {"upper": str(count)}}
    return different(family("complete", count), "avg", 1, rule, max=bounds)


@case
def bases(full: bool) -> Json:
    count = 1_500 if full else 5
    listed = [str(v) for v in range(count)] * (9 if full else 1)
    return different(lone(count), "avg", 1, {"extreme": {"upper": "1", "bases": listed}})


@case
def pivots(full: bool) -> Json:
    """Rows that never bind, so that each basis is one vertex and all the slacks."""
    count, rows = (100, 60) if full else (4, 2)
    terms = [[[v, str((v + 1) ** (i + 2) % 97)] for v in range(count)] for i in range(rows)]
    linear = [{"terms": row, "max": "99"} for row in terms]
    slacks = " ".join(str(count + i) for i in range(rows))
    rule = {"extreme": {"upper": "1", "bases": [f"{v} {slacks}" for v in range(count)]}}
    return different(lone(count), "avg", 1, rule, linear=linear)
