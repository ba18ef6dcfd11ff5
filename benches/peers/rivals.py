"""The peers, each as a function from a budget to the weights that it reaches."""

import time
from collections.abc import Callable

import numpy as np
from cyanure.estimators import Classifier  # type: ignore[import-untyped]
from liblinear import liblinearutil  # type: ignore[import-untyped]
from scipy import sparse  # type: ignore[import-untyped]
from sklearn import linear_model  # type: ignore[import-untyped]

from workloads import Vector, Workload

Rival = Callable[[int], Vector]
REPEATS = 3
SOLVE_REPEATS = 7
PATIENCE = 5.0  # seconds
LARGEST_BUDGET = 64


def fastest(action: Callable[[], object], repeats: int = REPEATS) -> float:
    """The least wall time of a few calls, or of fewer if they are long."""
    times: list[float] = []
    while len(times) < repeats and sum(times) < PATIENCE:
        started = time.perf_counter()
        action()
        times.append(time.perf_counter() - started)
    return min(times)


def saga(load: Workload, l1_ratio: float) -> Rival:
    def fit(epochs: int) -> Vector:
        model = linear_model.LogisticRegression(
            solver="saga", l1_ratio=l1_ratio, max_iter=epochs, tol=0, fit_intercept=False, random_state=0
        )
        return np.ravel(model.fit(load.features, load.labels).coef_)

    return fit


def sgd_l1(load: Workload) -> Rival:
    def fit(epochs: int) -> Vector:
        model = linear_model.SGDClassifier(
            "log_loss", penalty="l1", alpha=load.penalty, max_iter=epochs, tol=None, fit_intercept=False, random_state=0
        )
        return np.ravel(model.fit(load.features, load.labels).coef_)

    return fit


def cyanure(load: Workload, solver: str) -> Rival:
    def fit(epochs: int) -> Vector:
        model = Classifier(
            loss="logistic",
            penalty="l2",
            lambda_1=load.penalty,
            fit_intercept=False,
            solver=solver,
            max_iter=epochs,
            tol=1e-15,
            duality_gap_interval=10 * LARGEST_BUDGET,  # It is not charged for a certificate.
            n_threads=1,
            verbose=False,
        )
        return np.ravel(model.fit(load.features, load.labels).coef_)

    return fit


def liblinear_dual(load: Workload) -> Rival:
    """Each unit of budget tightens its tolerance by a quarter of a decade. Converting the data is not timed."""
    problem = liblinearutil.problem(load.labels, sparse.csr_matrix(load.features))

    def fit(budget: int) -> Vector:
        model = liblinearutil.train(problem, ["-s", "7", "-e", str(10 / 10 ** (budget / 4)), "-q"])
        weights: Vector = np.ctypeslib.as_array(model.w, (model.nr_feature,)) * float(model.label[0])
        return weights

    return fit


def epoch_seconds(rival: Rival) -> float:
    """A long run less a short one, so that setting up cancels."""
    return (fastest(lambda: rival(3)) - fastest(lambda: rival(1))) / 2


def solve_seconds(rival: Rival, is_solved: Callable[[Vector], bool]) -> float:
    """The time at the least budget that solves the problem, found beforehand by bisection."""
    short, enough = 0, 12
    while not is_solved(rival(enough)):
        short, enough = enough, 2 * enough
        if enough > LARGEST_BUDGET:
            return float("inf")
    while enough - short > 1:
        middle = (short + enough) // 2
        short, enough = (short, middle) if is_solved(rival(middle)) else (middle, enough)
    return fastest(lambda: rival(enough), SOLVE_REPEATS)
