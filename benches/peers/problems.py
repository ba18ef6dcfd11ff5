"""The objectives of the grid, by which every answer is judged."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from workloads import Vector, Workload

Loss = Literal["squared", "logistic", "hinge"]
Answer = tuple[Vector, float]  # The weights and the intercept.


@dataclass(frozen=True)
class Problem:
    """The mean loss plus l1‖w‖₁ + (l2/2)‖w‖², where one of the two weights is 0."""

    name: str
    load: Workload
    loss: Loss
    l1: float = 0.0
    l2: float = 0.0
    intercept: bool = False

    @property
    def cost(self) -> float:
        """C, the weight that liblinear and scikit-learn put on the sum of the losses."""
        return 1 / (len(self.load.labels) * (self.l1 + self.l2))

    @property
    def flags(self) -> str:
        return f"--loss {self.loss} --l1 {self.l1} --l2 {self.l2}" + " --intercept" * self.intercept

    def objective(self, answer: Answer) -> float:
        # A file does not show columns after its last non-zero.
        weights = np.pad(answer[0], (0, self.load.features.shape[1] - len(answer[0])))
        scores, labels = self.load.features @ weights + answer[1], self.load.labels
        match self.loss:
            case "squared":
                losses = (scores - labels) ** 2 / 2
            case "logistic":
                losses = np.logaddexp(0, -labels * scores)
            case "hinge":
                losses = np.maximum(0, 1 - labels * scores)
        return float(losses.mean() + self.l1 * np.abs(weights).sum() + self.l2 / 2 * (weights @ weights))


def sparse_model(load: Workload, loss: Loss, divisor: int, intercept: bool = False) -> Problem:
    """An ℓ₁ fit at λmax/divisor, where λmax is the least penalty that leaves every weight at 0."""
    residuals = load.labels - intercept * load.labels.mean()
    largest = float(np.abs(residuals @ load.features).max()) / len(residuals) / (1 if loss == "squared" else 2)
    name = f"{'lasso' if loss == 'squared' else 'ℓ₁-logistic'} /{divisor}" + " + b" * intercept
    return Problem(name, load, loss, l1=largest / divisor, intercept=intercept)


def ridge_model(load: Workload, loss: Loss, intercept: bool = False) -> Problem:
    name = ("SVM" if loss == "hinge" else "ℓ₂-logistic") + " + b" * intercept
    return Problem(name, load, loss, l2=load.penalty, intercept=intercept)


def grid(load: Workload) -> list[Problem]:
    return [
        sparse_model(load, "squared", 20),
        sparse_model(load, "squared", 200),
        sparse_model(load, "logistic", 20),
        sparse_model(load, "logistic", 200),
        ridge_model(load, "hinge"),
        ridge_model(load, "logistic"),
        sparse_model(load, "squared", 50, intercept=True),
        ridge_model(load, "logistic", intercept=True),
    ]
