"""Cover trees that take one step again and again."""

from .parts import Json, case, coverage, family, lone, long, optimum, sparse, team, uniform

BYTES = 90_000


def again(full: bool, *steps: str) -> list[str]:
    return list(steps) * (BYTES // sum(len(step) + 3 for step in steps) if full else 2)


def star(full: bool, **site: object) -> tuple[int, Json]:
    count = 2_000_000 if full else 50
    return count, family("complete-bipartite", 1, count - 1, **site)


def cover(steps: list[str]) -> Json:
    return {"cover": {"loss": 0, "steps": [*steps, "leaf 1"]}}


def dominating(graph: Json, steps: list[str], **variant: object) -> Json:
    instance = {"quantity": "domination", "robots": None, "graph": graph, "variant": variant}
    return optimum(instance, {"set": [0]}, cover(steps))


def budget_leaves(full: bool, weight: int) -> Json:
    """The lemma `0 ≥ −10^9`, by the row of the fewest robots."""
    count = 1_000_000 if full else 50
    steps = again(full, "lemma -1000000000", f"leaf {weight} -{count + 1} {weight}")
    return dominating(family("complete-bipartite", 1, count - 1), steps)


@case
def leaves(full: bool) -> Json:
    return budget_leaves(full, 2**62)


@case
def wide_leaves(full: bool) -> Json:
    return budget_leaves(full, 2**70)


@case
def long_leaves(full: bool) -> Json:
    count = 40_000 if full else 3
    graph = family("complete-bipartite", 1, count, costs=[[1, f"1/{long(1_900)}"]])
    splits = 45 if full else 1
    steps = [step for v in range(splits) for step in (f"split {v} 1", f"leaf {long(1_900)}")]
    return dominating(graph, steps)


@case
def tables(full: bool) -> Json:
    count, robots = (100_000, 2) if full else (5, 2)
    instance = coverage(lone(count), "het", "avg", robots, floor=f"1/{2**30}")
    splits = 2_000 if full else 2
    steps = [step for v in range(splits) for step in (f"split {v} 1", f"leaf {2**62}")]
    return optimum(instance, team(robots, uniform(count)), cover(steps))


@case
def long_tables(full: bool) -> Json:
    robots = 7_000 if full else 100
    instance = coverage(family("path", 3), "het", "avg", robots, floor="1/1000")
    steps = [step for t in range(robots, robots - 99, -1) for step in (f"split 0 {t}", "leaf 1")]
    return optimum(instance, team(robots, uniform(3)), cover(steps if full else []))


@case
def prices(full: bool) -> Json:
    count, digits = (10_000, 9_000) if full else (3, 500)
    weights, priced = (sparse(long(digits, b), {}, long(digits, b + 10)) for b in (3, 7))
    bound = {"linearise": {"weights": weights, "prices": priced, **cover([])}}
    return optimum(coverage(lone(count), "hom", "worst", 1), {"shared": uniform(count)}, bound)


@case
def splits(full: bool) -> Json:
    return dominating(star(full)[1], again(full, "lemma 0", "split 0 1", "leaf 1", "leaf 1"))


@case
def symmetries(full: bool) -> Json:
    graph = family("complete-bipartite", 2, 1_999_998 if full else 50, sight={"hops": 1})
    certificate = dominating(graph, ["split 0 1" + "|0 1" * (20_000 if full else 2), "leaf 1"])
    certificate["proof"]["strategy"] = {"set": [0, 2]}
    return certificate


@case
def implied(full: bool) -> Json:
    count = 3_000 if full else 20
    return dominating(family("complete", count), again(full, "lemma 0", "implied 1 0", "leaf 1"))


@case
def dominated(full: bool) -> Json:
    count, graph = star(full)
    instance = {"quantity": "max-domination", "robots": 1, "graph": graph}
    steps = again(full, "lemma 0", "dominated 0 1", "leaf 1")
    return optimum(instance, {"set": [count - 1]}, cover(steps))


@case
def cliques(full: bool) -> Json:
    count = 3_000 if full else 20
    step = "clique " + " ".join(map(str, range(count)))
    return dominating(family("complete", count), again(full, step), shape="independent")


@case
def separators(full: bool) -> Json:
    return dominating(star(full)[1], again(full, "separator 0"), shape="connected")


@case
def hints(full: bool) -> Json:
    count, graph = star(full)
    clause = f"clause {count + 2}|0 1|" + f"{count} " * (10_000 if full else 3) + "1"
    return dominating(graph, [clause])


@case
def propagation(full: bool) -> Json:
    count, graph = star(full)
    instance = {"quantity": "max-domination", "robots": 1, "graph": graph}
    clause = f"clause {count + 2}|~2 {count + 1}|{count} 1"
    return optimum(instance, {"set": [0]}, cover(again(full, clause)))


@case
def roman(full: bool) -> Json:
    count, graph = star(full)
    certificate = dominating(graph, again(full, "lemma 0", "leaf 1"), roman=True)
    certificate["proof"]["strategy"] = {"set": [count]}
    return certificate


def searching(full: bool, **site: object) -> Json:
    """The large board needs nine queens, and the small one three."""
    side, loss = (15, 9) if full else (5, 3)
    step = "search " + " ".join(map(str, range(side * side)))
    instance = {"quantity": "domination", "robots": None, "graph": family("queen", side, **site)}
    bound = {"cover": {"loss": loss * (1000 if site else 1), "steps": [step]}}
    return optimum(instance, {"set": list(range(side))}, bound)


@case
def search(full: bool) -> Json:
    return searching(full)


@case
def search_with_costs(full: bool) -> Json:
    count = 225 if full else 25
    return searching(full, costs=[[v, str(1000 + v * v % 97)] for v in range(count)])


@case
def search_tables(full: bool) -> Json:
    return dominating(star(full)[1], again(full, "lemma 1|0 1|1 1", "search 1"))


def scanning(graph: Json, order: list[int], loss: int, times: int = 0) -> Json:
    step = f"scan {' '.join(map(str, sorted(order)))}|{' '.join(map(str, order))}"
    lemma = f"lemma {loss}|" + "|".join(f"{u} 1" for u in sorted(order))
    instance = {"quantity": "domination", "robots": None, "graph": graph}
    bound = {"cover": {"loss": loss, "steps": [lemma, step] * times + [step]}}
    return optimum(instance, {"set": sorted(order)}, bound)


@case
def scan(full: bool) -> Json:
    """Row by row, the large grid has about as many states as a scan may hold."""
    side, loss = (15, 200) if full else (4, 4)
    rows = 100 if full else side
    return scanning(family("grid", rows, side), list(range(rows * side)), loss)


@case
def narrow_scans(full: bool) -> Json:
    side, rows, loss, times = (10, 100, 220, 5) if full else (3, 3, 3, 2)
    return scanning(family("grid", rows, side), list(range(rows * side)), loss, times)


@case
def short_scans(full: bool) -> Json:
    """Each doubles its states with every position, until one that is too dear ends them all."""
    pairs = 20 if full else 3
    sets = [[v, pairs + v] for v in range(pairs)] + [[2 * pairs]]
    terms = "|".join(f"{u} {99 if u == 2 * pairs else 1}" for u in range(2 * pairs + 1))
    targets, order = range(pairs + 1), [*range(pairs), 2 * pairs]
    step = f"scan {' '.join(map(str, targets))}|{' '.join(map(str, order))}"
    graph = lone(2 * pairs + 1, sight={"sets": sets})
    certificate = dominating(graph, again(full, f"lemma 50|{terms}", step))
    certificate["proof"]["strategy"] = {"set": order}
    return certificate


@case
def wide_search_tables(full: bool) -> Json:
    count, targets = (1_048_576, 1_000) if full else (50, 70)
    steps = ["lemma 1|0 1", "search " + " ".join(map(str, range(targets)))]
    return dominating(lone(count, sight={"sets": [[0]] * targets}), steps * (20 if full else 2))


@case
def scan_watchers(full: bool) -> Json:
    return dominating(star(full)[1], again(full, "lemma 1|0 1|1 1", "scan 1|0 1"))


@case
def growth(full: bool) -> Json:
    steps = ["split 0 1", *again(full, "growth 0|1 1|1"), "leaf 1"]
    return dominating(star(full)[1], steps, shape="connected")
