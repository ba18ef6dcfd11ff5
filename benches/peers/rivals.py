"""The peers, each as a function from a level of effort to the answer that it reaches.

Each gets the data in the order that it prefers. Converting it is not timed, and nor are checks that can be turned off.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import celer  # type: ignore[import-untyped]
import numpy as np
import skglm  # type: ignore[import-untyped]
import sklearn  # type: ignore[import-untyped]
from cyanure import estimators  # type: ignore[import-untyped]
from liblinear import liblinearutil  # type: ignore[import-untyped]
from scipy import sparse  # type: ignore[import-untyped]
from sklearn import linear_model, svm

from problems import Answer, Problem
from workloads import Workload

Rival = Callable[[int], Answer]
UNLIMITED = 10**6
# A peer forms a d × d matrix only up to this many columns.
FEW_COLUMNS = 2000

sklearn.set_config(assume_finite=True, skip_parameter_validation=True)


def tolerance(level: int) -> float:
    """Each level tightens it by a quarter of a decade."""
    return float(10 ** (1 - level / 4))


def iterations(level: int) -> int:
    """Each level adds one, and later a fifth."""
    return level if level <= 8 else round(8 * 1.2 ** (level - 8))


class Forms:
    """One data set in the storage orders of the peers."""

    def __init__(self, load: Workload) -> None:
        self.by_rows, self.labels = load.features, load.labels

    @cached_property
    def by_columns(self) -> Any:
        return self.by_rows.tocsc() if sparse.issparse(self.by_rows) else np.asfortranarray(self.by_rows)

    @cached_property
    def for_liblinear(self) -> Any:
        return liblinearutil.problem(self.labels, sparse.csr_matrix(self.by_rows))


def estimator(features: Any, labels: Any, make: Callable[[int], Any], **options: bool) -> Rival:
    def fit(level: int) -> Answer:
        model = make(level).fit(features, labels, **options)
        return np.ravel(model.coef_), float(np.ravel(getattr(model, "intercept_", 0))[0])

    return fit


def liblinear(problem: Problem, forms: Forms, solver: int) -> Rival:
    data = forms.for_liblinear
    data.set_bias(1 if problem.intercept else -1)
    flags = f"-q -s {solver} -c {problem.cost}" + " -B 1 -R" * problem.intercept

    def fit(level: int) -> Answer:
        model = liblinearutil.train(data, f"{flags} -e {tolerance(level)}")
        weights = np.ctypeslib.as_array(model.w, (model.nr_feature + problem.intercept,)) * float(model.label[0])
        return (weights[:-1], float(weights[-1])) if problem.intercept else (weights, 0.0)

    return fit


def skglm_solver(problem: Problem, forms: Forms, make: Callable[[float], Any]) -> Rival:
    features, penalty = forms.by_columns, skglm.penalties.L1(problem.l1)
    loss = skglm.datafits.Quadratic() if problem.loss == "squared" else skglm.datafits.Logistic()

    def fit(level: int) -> Answer:
        weights = make(problem.l1 * tolerance(level)).solve(features, forms.labels, loss, penalty)[0]
        return (weights[:-1], float(weights[-1])) if problem.intercept else (weights, 0.0)

    fit(6)  # Numba compiles on the first call.
    return fit


def cyanure(problem: Problem, forms: Forms, solver: str) -> Rival:
    def make(level: int) -> Any:
        return estimators.Classifier(
            loss="logistic",
            penalty="l2",
            lambda_1=problem.l2,
            fit_intercept=problem.intercept,
            solver=solver,
            max_iter=iterations(level),
            tol=1e-15,
            duality_gap_interval=UNLIMITED,  # It is not charged for a certificate.
            n_threads=1,
            verbose=False,
        )

    return estimator(forms.by_rows, forms.labels, make)


def lasso(problem: Problem, forms: Forms) -> dict[str, Rival]:
    features, labels, intercept = forms.by_columns, forms.labels, problem.intercept

    def of_celer(level: int) -> Any:
        return celer.Lasso(problem.l1, tol=tolerance(level), fit_intercept=intercept)

    def of_skglm(tol: float) -> Any:
        return skglm.solvers.AndersonCD(UNLIMITED, tol=tol, fit_intercept=intercept)

    def descent(gram: bool) -> Rival:
        options = {"fit_intercept": intercept, "precompute": gram, "max_iter": UNLIMITED}
        options["copy_X"] = intercept and not sparse.issparse(features)  # It centres dense columns in place.
        return estimator(features, labels, lambda at: linear_model.Lasso(problem.l1, tol=tolerance(at), **options))

    rivals = {
        "celer": estimator(features, labels, of_celer),
        "skglm": skglm_solver(problem, forms, of_skglm),
        "scikit-learn": descent(gram=False),
    }
    if not sparse.issparse(features) and features.shape[1] <= FEW_COLUMNS:
        rivals["scikit-learn Gram"] = descent(gram=True)
    return rivals


def sparse_logistic(problem: Problem, forms: Forms) -> dict[str, Rival]:
    def of_celer(level: int) -> Any:
        return celer.LogisticRegression(C=problem.cost, tol=tolerance(level))

    def of_skglm(tol: float) -> Any:
        return skglm.solvers.ProxNewton(max_iter=UNLIMITED, tol=tol, fit_intercept=problem.intercept)

    rivals = {"liblinear": liblinear(problem, forms, 6), "skglm": skglm_solver(problem, forms, of_skglm)}
    return rivals if problem.intercept else rivals | {"celer": estimator(forms.by_columns, forms.labels, of_celer)}


def ridge_logistic(problem: Problem, forms: Forms) -> dict[str, Rival]:
    def scikit_learn(solver: str) -> Rival:
        options = {"C": problem.cost, "solver": solver, "fit_intercept": problem.intercept, "max_iter": UNLIMITED}
        return estimator(
            forms.by_rows, forms.labels, lambda at: linear_model.LogisticRegression(tol=tolerance(at + 8), **options)
        )

    rivals = {
        "liblinear primal": liblinear(problem, forms, 0),
        "cyanure auto": cyanure(problem, forms, "auto"),
        "cyanure MISO": cyanure(problem, forms, "miso"),
        "scikit-learn Newton-CG": scikit_learn("newton-cg"),
    }
    if not problem.intercept:
        rivals["liblinear dual"] = liblinear(problem, forms, 7)
    if forms.by_rows.shape[1] <= FEW_COLUMNS:
        rivals["scikit-learn Cholesky"] = scikit_learn("newton-cholesky")
    return rivals


def hinge(problem: Problem, forms: Forms) -> dict[str, Rival]:
    # This is liblinear's method too, but without its fixed limit on the passes.
    def make(level: int) -> Any:
        return svm.LinearSVC(
            loss="hinge", C=problem.cost, tol=tolerance(level), fit_intercept=False, max_iter=UNLIMITED, random_state=0
        )

    return {"liblinear": liblinear(problem, forms, 3), "scikit-learn": estimator(forms.by_rows, forms.labels, make)}


def all_for(problem: Problem, forms: Forms) -> dict[str, Rival]:
    if problem.loss == "logistic":
        return sparse_logistic(problem, forms) if problem.l1 else ridge_logistic(problem, forms)
    return lasso(problem, forms) if problem.loss == "squared" else hinge(problem, forms)


def saga(load: Workload, l1_ratio: float) -> Rival:
    """Its level is the number of epochs, as is that of `sgd_l1`."""
    options = {"solver": "saga", "l1_ratio": l1_ratio, "tol": 0, "fit_intercept": False, "random_state": 0}
    return estimator(load.features, load.labels, lambda at: linear_model.LogisticRegression(max_iter=at, **options))


def sgd_l1(load: Workload) -> Rival:
    options = {"penalty": "l1", "alpha": load.penalty, "tol": None, "fit_intercept": False, "random_state": 0}
    return estimator(
        load.features, load.labels, lambda at: linear_model.SGDClassifier("log_loss", max_iter=at, **options)
    )
