"""A certified fit against the fastest peer, on one problem and on the grid."""

import sys
from collections.abc import Iterable
from dataclasses import dataclass
from statistics import geometric_mean

import problems
import race
import rivals
from command import Command, Outcome
from problems import Answer, Problem
from workloads import Workload

TOLERANCE = 1e-6
# Beside a smaller matrix, the memory of the program itself is what shows.
LARGE_BYTES = 30e6


@dataclass(frozen=True)
class Result:
    name: str
    ours: Outcome
    peer: str | None  # None if no peer finished. Its time is then a lower bound.
    seconds: float

    @property
    def ratio(self) -> float:
        return self.ours.solve / self.seconds


def contest(command: Command, problem: Problem, forms: rivals.Forms) -> Result:
    """Every answer is judged by this script's objective, against that of a fit with a far smaller gap."""
    name, flags = f"{problem.load.name}, {problem.name}", f"{problem.flags} --tol {TOLERANCE}"
    best = command.once(problem.load.file(command.folder), f"{problem.flags} --tol {TOLERANCE / 100}")
    ours, optimum = command.fastest(problem.load, flags, 4), problem.objective(best.answer)
    if best.lower_bound is None or ours.lower_bound is None:
        sys.exit(f"{name}: the fit was not certified")
    floor = max(best.lower_bound, ours.lower_bound)

    def is_solved(answer: Answer) -> bool:
        value = problem.objective(answer)
        if value < floor * (1 - 1e-12):
            sys.exit(f"{name}: an answer lies below the certified bound")
        return value <= (1 + TOLERANCE) * optimum

    if not is_solved(ours.answer):
        sys.exit(f"{name}: the certified fit is not within the tolerance")
    peer, seconds = race.fastest(rivals.all_for(problem, forms), is_solved) or (None, race.LONGEST)
    # The runs on either side of the race see the machine as the peers did.
    ours = min(ours, command.fastest(problem.load, flags, 3), key=lambda outcome: outcome.solve)
    return Result(name, ours, peer, seconds)


def grid(command: Command, loads: Iterable[Workload]) -> None:
    print(
        "| data | problem | non-zeros | ratecheck | fastest peer | its time | ratio | memory |\n" + "| --- " * 8 + "|"
    )
    results = []
    for load in loads:
        forms = rivals.Forms(load)
        for problem in problems.grid(load):
            results.append(result := contest(command, problem, forms))
            ours, (more, less) = result.ours, ("", "") if result.peer else ("> ", "< ")
            memory = f"{ours.peak_bytes / load.stored_bytes:.2f}" if load.stored_bytes > LARGE_BYTES else ""
            print(
                f"| {load.name} | {problem.name} | {(ours.answer[0] != 0).sum():,} | {ours.solve:.3g} s "
                f"| {result.peer or 'none'} | {more}{result.seconds:.3g} s | {less}{result.ratio:.2f} | {memory} |"
            )
    mean, worst = geometric_mean(result.ratio for result in results), max(results, key=lambda result: result.ratio)
    print(f"\nThe geometric mean of the {len(results)} ratios is {mean:.2f}, ", end="")
    print(f"and the worst is {worst.ratio:.2f} ({worst.name}).\n")
