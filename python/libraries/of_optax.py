"""optax's optimisers, in JAX's default float32."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import jax
import numpy as np
import optax

import ratecheck

# Every case is padded to this many weights, so that JAX compiles one step for all of them.
WIDTH = 256


def optimiser(solver: str, given: dict[str, Any]) -> Any:
    match solver:
        case "adagrad-mirror":
            return optax.adagrad(given["eta"], initial_accumulator_value=0.0, eps=given["gamma"])
        case "adam":
            return optax.adam(given["eta"], given["beta1"], given["beta2"], given["eps"])
        case "amsgrad":
            return optax.amsgrad(given["eta"], given["beta1"], given["beta2"], given["eps"])
        case _:
            return optax.sgd(given["eta"], given["beta"], nesterov=solver == "momentum-nesterov")


@partial(jax.jit, static_argnums=0)
def step(solver: str, given: dict[str, Any], w: Any, g: Any, state: Any) -> tuple[Any, Any]:
    updates, state = optimiser(solver, given).update(g, state, w)
    return optax.apply_updates(w, updates), state


def optimise(case: ratecheck.Case) -> Iterator[Any]:
    given, d = dict(case.parameters), case.x.shape[1]
    w, g = np.zeros(WIDTH, np.float32), np.zeros(WIDTH, np.float32)
    state = optimiser(case.solver, given).init(w)
    for rows in case.samples:
        g[:d] = case.gradient(w[:d], rows) + case.l2 * w[:d]
        moved, state = step(case.solver, given, w, g, state)
        w = np.asarray(moved)
        yield w[:d]


ratecheck.serve(optimise)
