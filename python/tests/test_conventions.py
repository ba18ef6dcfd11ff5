"""Each convention of the manual, in a port of its own: it must be named, and then accepted."""

import numpy as np
import pytest
from test_public_faults import soft

import ratecheck


def finite_sum(case, way):
    eta, (n, d), is_sag = case.parameters["eta"], case.x.shape, case.solver == "sag"
    stored = case.l2 if way == "l2-in-table" else 0
    decay = case.l2 if way == "l2-as-decay" or is_sag and way not in ("l2-in-prox", "l2-in-table") else 0
    w, table, seen = case.zeros(), np.zeros((n, d)), set()
    if way == "table-at-gradients":
        table = np.array([case.gradient(w, [i]) for i in range(n)])
    for (i,) in case.samples:
        seen.add(i)
        old_sum, change = table.sum(axis=0), case.gradient(w, [i]) + stored * w - table[i]
        table[i] += change
        count = len(seen) if way == "rows-seen" else n
        weight = (case.x[i] != 0) * n / np.maximum((case.x != 0).sum(axis=0), 1) if way == "sparse" else 1
        moved = w - eta * (change / (count if is_sag else 1) + weight * (old_sum / count + decay * w))
        w = soft(moved, eta * weight * case.l1) / (1 + eta * weight * (case.l2 - stored - decay))
    return w


def adagrad(case, way):
    eta, gamma = case.parameters["eta"], case.parameters["gamma"]
    inside = case.l2 if way == "l2-in-gradient" else 0
    w, total, squares = case.zeros(), case.zeros(), case.zeros() + (0.1 if way == "sum-from-a-tenth" else 0)
    for t, rows in enumerate(case.samples, 1):
        g = case.gradient(w, rows) + inside * w
        total, squares = total + g, squares + g * g
        under_root = {"gamma-under-root": gamma, "gamma-squared-under-root": gamma**2}
        h = np.sqrt(under_root[way] + squares) if way in under_root else gamma + np.sqrt(squares)
        pull, weight = (-eta * total, t * eta) if way == "dual-averaging" else (h * w - eta * g, eta)
        w[h > 0] = soft(pull, weight * case.l1)[h > 0] / (h + weight * (case.l2 - inside))[h > 0]
    return w


def ftrl(case, way):
    alpha, beta = case.parameters["alpha"], case.parameters["beta"]
    w, z, squares = case.zeros(), case.zeros(), case.zeros() + (0.1 if way == "sum-from-a-tenth" else 0)

    def solve(t):
        weight, known = t if way == "growing-penalties" else 1, beta + squares > 0
        divisor = (beta + np.sqrt(squares)) / alpha + weight * case.l2 * (2 if way == "double-l2" else 1)
        w[known] = -soft(z, weight * case.l1)[known] / divisor[known]

    for t, rows in enumerate(case.samples, 1):
        g = case.gradient(w, rows)
        if way == "one-step-late":
            solve(t)
        z += g - (np.sqrt(squares + g * g) - np.sqrt(squares)) / alpha * w
        squares += g * g
        if way != "one-step-late":
            solve(t)
    return w


def amsgrad(case, way):
    eta, beta1, beta2, eps = (case.parameters[name] for name in ["eta", "beta1", "beta2", "eps"])
    decay = case.l2 if way == "decoupled-decay" else 0
    w, m, v, largest = (case.zeros() for _ in range(4))
    for t, rows in enumerate(case.samples, 1):
        g = case.gradient(w, rows) + (case.l2 - decay) * w
        m, v = beta1 * m + (1 - beta1) * g, beta2 * v + (1 - beta2) * g * g
        first, second = (1, 1) if way == "no-bias-correction" else (1 - beta1**t, 1 - beta2**t)
        largest = np.maximum(largest, v / second if way == "max-after-correction" else v)
        v_hat = largest if way == "max-after-correction" else largest / second
        divisor = {
            "eps-under-root": np.sqrt(v_hat + eps),
            "eps-before-correction": (np.sqrt(largest) + eps) / np.sqrt(second),
        }.get(way, np.sqrt(v_hat) + eps)
        w = (1 - eta * decay) * w - eta * m / first / divisor
    return w


def fista_with_linear_t(case, _):
    eta, w, ahead = case.parameters["eta"], case.zeros(), case.zeros()
    for k in range(1, len(case.samples) + 1):
        moved = soft(ahead - eta * case.gradient(ahead), eta * case.l1) / (1 + eta * case.l2)
        w, ahead = moved, moved + (k - 1) / (k + 2) * (moved - w)
    return w


def dampened_momentum(case, _):
    beta, w, b = case.parameters["beta"], case.zeros(), case.zeros()
    for rows in case.samples:
        b = beta * b + (1 - beta) * (case.gradient(w, rows) + case.l2 * w)
        w -= case.parameters["eta"] * b
    return w


PORTS = [
    ("saga", finite_sum, "rows-seen table-at-gradients l2-as-decay l2-in-table sparse"),
    ("sag", finite_sum, "rows-seen table-at-gradients l2-in-prox l2-in-table"),
    ("adagrad-mirror", adagrad, "dual-averaging l2-in-gradient gamma-under-root gamma-squared-under-root"),
    ("adagrad-mirror", adagrad, "sum-from-a-tenth"),
    ("adagrad-prox", adagrad, "mirror-descent"),
    ("ftrl", ftrl, "one-step-late double-l2 growing-penalties sum-from-a-tenth"),
    ("amsgrad", amsgrad, "eps-before-correction eps-under-root no-bias-correction"),
    ("amsgrad", amsgrad, "decoupled-decay max-after-correction"),
    ("fista", fista_with_linear_t, "linear-t"),
    ("momentum", dampened_momentum, "dampened"),
]


@pytest.mark.parametrize(("solver", "port", "way"), [(s, p, way) for s, p, ways in PORTS for way in ways.split()])
def test_the_convention_is_named_and_then_accepted(solver, port, way):
    with pytest.raises(AssertionError, match=f"Accept it with --convention {way}\n") as caught:
        ratecheck.assert_matches(solver, lambda case: port(case, way), cases=22)
    assert caught.value.report["convention"] == way
    ratecheck.assert_matches(solver, lambda case: port(case, way), cases=22, convention=way)
