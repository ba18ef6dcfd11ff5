"""scikit-learn's SAG and SAGA, which `LogisticRegression` and `Ridge` call."""

import math
import sys
import warnings
from unittest import mock

import numpy as np
from scipy import sparse
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import _sag
from sklearn.linear_model._base import make_dataset

import ratecheck

SEED = 0


def optimise(case: ratecheck.Case) -> ratecheck.Drawn:
    """It takes whole epochs on rows of its own choice, and shows only the last point."""
    n = len(case.y)
    epochs = math.ceil(len(case.samples) / n)
    x = sparse.csr_matrix(case.x) if sys.argv[1] == "sparse" else case.x
    loss, y = ("log", (case.y + 1) / 2) if case.loss == "logistic" else ("squared", case.y)
    # No argument sets the step size.
    with mock.patch.object(_sag, "get_auto_step_size", return_value=case.parameters["eta"]):
        last, _, _ = _sag.sag_solver(
            x,
            y,
            loss=loss,
            alpha=n * case.l2,
            beta=n * case.l1,
            max_iter=epochs,
            tol=-1.0,
            random_state=SEED,
            is_saga=case.solver == "saga",
        )
    same_draws, _ = make_dataset(x, y, np.ones(n), SEED)
    return ratecheck.Drawn(last, [same_draws._random_py()[-1] for _ in range(epochs * n)])


warnings.simplefilter("ignore", ConvergenceWarning)
ratecheck.serve(optimise)
