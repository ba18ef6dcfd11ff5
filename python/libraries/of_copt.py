"""copt's SAGA, SVRG, proximal gradient descent and FISTA."""

import os

# copt compiles its loops anew for every problem, which takes longer than running them.
os.environ["NUMBA_DISABLE_JIT"] = "1"

import math
import warnings
from typing import Any

import copt.loss
import copt.penalty
import numpy as np

import ratecheck


def smooth_part(case: ratecheck.Case) -> Any:
    if case.loss == "logistic":
        return copt.loss.LogLoss(case.x, (case.y + 1) / 2, case.l2)
    return copt.loss.SquareLoss(case.x, case.y, case.l2)


def stochastic(case: ratecheck.Case) -> ratecheck.Drawn:
    """It shuffles the rows for each epoch, and shows the point after each."""
    (n, d), f = case.x.shape, smooth_part(case)
    if case.parameters.get("inner", n) != n:
        raise ratecheck.Decline("a round is always n steps")
    points: dict[int, Any] = {}
    samples: list[int] = []

    def observe(state: dict[str, Any]) -> None:
        if "it" in state:
            samples.extend(state["idx"])
            points[len(samples)] = state["x"].copy()

    np.random.seed(0)
    minimize = copt.minimize_saga if case.solver == "saga" else copt.minimize_svrg
    minimize(
        f.partial_deriv,
        case.x,
        f.b,
        case.zeros(),
        case.parameters["eta"],
        prox=copt.penalty.L1Norm(case.l1).prox_factory(d),
        alpha=case.l2,
        max_iter=math.ceil(len(case.samples) / n),
        tol=0,
        callback=observe,
    )
    return ratecheck.Drawn(points, samples)


def deterministic(case: ratecheck.Case) -> list[Any]:
    """Its callback sees the point before each step."""
    points: list[Any] = []
    copt.minimize_proximal_gradient(
        smooth_part(case).f_grad,
        case.zeros(),
        copt.penalty.L1Norm(case.l1).prox,
        jac=True,
        step=lambda _: case.parameters["eta"],
        accelerated=case.solver == "fista",
        max_iter=len(case.samples),
        tol=0,
        callback=lambda state: points.append(state["x"].copy()),
    )
    return points[1:]


warnings.filterwarnings("ignore", "minimize_proximal_gradient did not reach")
ratecheck.serve(lambda case: stochastic(case) if case.solver in ("saga", "svrg") else deterministic(case))
