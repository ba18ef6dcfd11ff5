"""Faults that were reported in public libraries, each planted in a port of our own.

Every port must pass without its fault, and fail with it although it shows only its last point.
"""

import numpy as np
import pytest

import ratecheck


def soft(v, threshold):
    return np.sign(v) * np.maximum(abs(v) - threshold, 0)


def lazy_svrg(case, fault):
    """A weight is brought up to date only when a row needs it, and at each snapshot."""
    eta, inner = case.parameters["eta"], case.parameters["inner"]
    w, mean, updated = case.zeros(), case.zeros(), np.zeros(case.x.shape[1], int)

    def catch_up(columns, t):
        for j in columns:
            for _ in range(t - updated[j]):
                w[j] = soft(w[j] - eta * mean[j], eta * case.l1) / (1 if fault else 1 + eta * case.l2)
            updated[j] = t

    for t, rows in enumerate(case.samples):
        if t % inner == 0:
            catch_up(range(len(w)), t)
            snapshot, mean = w.copy(), case.gradient(w)
        used = np.flatnonzero(case.x[rows].any(axis=0))
        catch_up(used, t)
        g = case.gradient(w, rows) - case.gradient(snapshot, rows) + mean
        w[used] = soft(w - eta * g, eta * case.l1)[used] / (1 + eta * case.l2)
        updated[used] = t + 1
    catch_up(range(len(w)), len(case.samples))
    return w


def lazy_sag(case, fault):
    """A weight that missed k steps decays k times, and takes a geometric sum of the table's mean."""
    eta, decay = case.parameters["eta"], 1 - case.parameters["eta"] * case.l2
    w, table, updated = case.zeros(), np.zeros(case.x.shape), np.zeros(case.x.shape[1], int)

    def catch_up(used, t):
        missed = t - updated[used]
        steps = missed if fault else (1 - decay**missed) / (1 - decay)
        w[used] = decay**missed * w[used] - eta * steps * table.mean(axis=0)[used]
        updated[used] = t

    for t, rows in enumerate(case.samples):
        catch_up(case.x[rows[0]] != 0, t)
        table[rows[0]] = case.gradient(w, rows)
    catch_up(slice(None), len(case.samples))
    return w


def lazy_saga(case, fault):
    """The fault merges the missed steps into one, which is wrong if the weight crosses 0 among them."""
    eta = case.parameters["eta"]
    w, table, updated = case.zeros(), np.zeros(case.x.shape), np.zeros(case.x.shape[1], int)

    def catch_up(columns, t):
        mean = table.mean(axis=0)
        for j in columns:
            missed, updated[j] = t - updated[j], t
            for size in [missed] if fault and case.l2 == 0 else [1] * missed:
                w[j] = soft(w[j] - size * eta * mean[j], size * eta * case.l1) / (1 + eta * case.l2)

    for t, rows in enumerate(case.samples):
        used = np.flatnonzero(case.x[rows[0]])
        catch_up(used, t)
        g = case.gradient(w, rows)
        w[used] = soft(w - eta * (g - table[rows[0]] + table.mean(axis=0)), eta * case.l1)[used] / (1 + eta * case.l2)
        table[rows[0]], updated[used] = g, t + 1
    catch_up(range(len(w)), len(case.samples))
    return w


def saga_that_stops_at_zero(case, fault):
    eta, w, table = case.parameters["eta"], case.zeros(), np.zeros(case.x.shape)
    for t, rows in enumerate(case.samples, 1):
        g = case.gradient(w, rows)
        w = soft(w - eta * (g - table[rows[0]] + table.mean(axis=0)), eta * case.l1) / (1 + eta * case.l2)
        table[rows[0]] = g
        if fault and t == len(case.y) and not w.any():
            break
    return w


def fista(case, fault):
    eta, w, ahead, t = case.parameters["eta"], case.zeros(), case.zeros(), 1
    for _ in case.samples:
        moved = soft(ahead - eta * case.gradient(ahead), eta * case.l1) / (1 + eta * case.l2)
        next_t = 1 + np.sqrt(1 + 4 * t * t) / 2 if fault == "bracket" else (1 + np.sqrt(1 + 4 * t * t)) / 2
        ahead = moved + (t - 1) / next_t * (moved - (ahead if fault == "iterate" else w))
        w, t = moved, next_t
    return w


def sgd(case, fault):
    w = case.zeros()
    for rows in case.samples:
        w -= case.parameters["eta"] * (case.gradient(w, rows) + (-case.l2 if fault else case.l2) * w)
    return w


def adam(case, fault):
    eta, beta1, beta2, eps = (case.parameters[name] for name in ["eta", "beta1", "beta2", "eps"])
    w, m, v, largest = (case.zeros() for _ in range(4))
    for t, rows in enumerate(case.samples, 1):
        g = case.gradient(w, rows) + case.l2 * w
        if fault == "first" and t == 1:
            m, v = g, g * g
        else:
            m, v = beta1 * m + (1 - beta1) * g, beta2 * v + (1 - beta2) * g * g
        divisor = np.maximum(largest, v) if case.solver == "amsgrad" else v
        largest = largest if fault == "maximum" else divisor
        w -= eta * m / (1 - beta1**t) / (np.sqrt(divisor / (1 - beta2**t)) + eps)
    return w


def ftrl(case, fault):
    alpha, beta = case.parameters["alpha"], case.parameters["beta"]
    w, z, squares = (case.zeros() for _ in range(3))
    for rows in case.samples:
        g = case.gradient(w, rows)
        grown = squares + (g + 2 * case.l2 * w if fault else g) ** 2
        z += g - (np.sqrt(grown) - np.sqrt(squares)) / alpha * w
        squares = grown
        known = beta + squares > 0
        w[known] = -soft(z, case.l1)[known] / ((beta + np.sqrt(squares[known])) / alpha + case.l2)
    return w


FAULTS = {
    "lightning 120: lazy SVRG skips the l2 decay": ("svrg", lazy_svrg, True),
    "lightning 36: lazy SAG takes the scale for constant": ("sag", lazy_sag, True),
    "lightning 49: lazy SAGA merges its l1 steps": ("saga", lazy_saga, True),
    "lightning 102: a bracket in FISTA's t": ("fista", fista, "bracket"),
    "RegularizedLeastSquares.jl 41: momentum from the wrong iterate": ("fista", fista, "iterate"),
    "scikit-learn 13021: SAGA stops at 0": ("saga", saga_that_stops_at_zero, True),
    "Chainer 261: weight decay with the wrong sign": ("sgd", sgd, True),
    "PyTorch 78807: AMSGrad does not keep its maximum": ("amsgrad", adam, "maximum"),
    "PennyLane 1928: Adam's first moments lack their factors": ("adam", adam, "first"),
    "TensorFlow 18317: FTRL's accumulator includes the shrinkage": ("ftrl", ftrl, True),
}


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize(("solver", "port", "fault"), FAULTS.values(), ids=FAULTS.keys())
def test_the_fault_is_caught_and_shrunk(solver, port, fault):
    ratecheck.assert_matches(solver, lambda case: port(case, None), cases=60)
    with pytest.raises(AssertionError, match="The first wrong step is") as caught:
        ratecheck.assert_matches(solver, lambda case: port(case, fault))

    report = caught.value.report
    failure = report["failure"]
    assert report["convention"] is None
    assert failure["last_right_step"] + 1 == failure["step"] <= 12
    assert len(failure["case"]["problem"]["rows"]) <= 6
    print(f"{report['mismatched']} of {report['cases']} cases fail; the smallest at step {failure['step']}")
