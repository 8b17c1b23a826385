"""The heterogeneous worst case as a nonconvex program for SCIP."""

from pyscipopt import Model, quicksum

from .graphs import Closed


def scip_bounds(closed: Closed, robots: int, seconds: float) -> tuple[float, float]:
    """SCIP's bounds on the optimum after `seconds`, or once they are 1e-6 apart.

    Each robot's miss of each vertex is a variable, so that SCIP branches on the factors of the
    products. Its bounds hold to its feasibility tolerance, 1e-6.
    """
    model = Model()
    model.hideOutput()
    model.setParams({"limits/time": seconds, "limits/absgap": 1e-6})
    worst = model.addVar(lb=0, ub=1)
    masses = [[model.addVar(lb=0, ub=1) for _ in closed] for _ in range(robots)]
    for mass in masses:
        model.addCons(quicksum(mass) == 1)
    for around in closed:
        product = 1
        for mass in masses:
            miss = model.addVar(lb=0, ub=1)
            model.addCons(miss + quicksum(mass[u] for u in around) == 1)
            product *= miss
        model.addCons(worst + product <= 1)
    model.setObjective(worst, "maximize")
    model.optimize()
    return max(model.getPrimalbound(), 0.0), min(model.getDualbound(), 1.0)
