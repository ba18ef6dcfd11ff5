"""Prints ratecheck's times as ratios to its peers', all on one thread. Start it by `run`."""

import json
import subprocess
import sys
import warnings
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import rivals
import workloads
from workloads import Vector, Workload

TOLERANCE = 1e-6
MEGABYTE = 1e6


@dataclass(frozen=True)
class Outcome:
    read: float
    solve: float
    epochs: int
    peak_bytes: int
    weights: Vector


@dataclass(frozen=True)
class Command:
    binary: Path
    folder: Path

    def once(self, path: Path, flags: str) -> Outcome:
        fit = [str(self.binary), "fit", str(path), "--loss", "logistic", "--json", *flags.split()]
        # Exit status 1 is a tolerance not reached, which the runs of a fixed length ask for.
        done = subprocess.run(["/usr/bin/time", "-f", "%M", *fit], capture_output=True, text=True, check=False)
        if done.returncode not in (0, 1):
            sys.exit(done.stderr)
        report, peak = json.loads(done.stdout), 1024 * int(done.stderr.split()[-1])
        seconds = report["seconds"]
        return Outcome(seconds["read"], seconds["solve"], report["epochs"], peak, np.array(report["weights"]))

    def fastest(self, load: Workload, flags: str, repeats: int = rivals.REPEATS) -> Outcome:
        runs = [self.once(load.file(self.folder), flags) for _ in range(repeats)]
        return min(runs, key=lambda outcome: outcome.solve)

    def epoch_seconds(self, load: Workload, flags: str) -> float:
        long, short = (self.fastest(load, f"{flags} --epochs {epochs}") for epochs in (7, 1))
        return (long.solve - short.solve) / (long.epochs - short.epochs)

    def certified(self, load: Workload) -> Outcome:
        return self.fastest(load, f"--l2 {load.penalty} --tol {TOLERANCE}", rivals.SOLVE_REPEATS)


def show(load: Workload, what: str, ours: float, against: str, theirs: float, unit: str, most: float | None) -> None:
    ratio = ours / theirs
    target = "" if most is None else f"≤ {most:g}, {'met' if ratio <= most else 'MISSED'}"
    print(f"| {load.name} | {what} | {ours:.3g} {unit} | {against} | {theirs:.3g} {unit} | {ratio:.2f} | {target} |")


def solve(command: Command, load: Workload) -> None:
    # The optimum is judged by this script's own objective, and by a gradient that bounds its error.
    best = command.once(load.file(command.folder), f"--l2 {load.penalty} --tol 1e-12").weights
    slopes = -load.labels / (1 + np.exp(load.labels * (load.features @ best)))
    gradient = load.features.T @ slopes / len(slopes) + load.penalty * best
    optimum = load.objective(best)
    if gradient @ gradient / (2 * load.penalty) > 1e-3 * TOLERANCE * optimum:
        sys.exit(f"{load.name}: the reference optimum is not accurate enough")

    def is_solved(weights: Vector) -> bool:
        return load.objective(weights) <= (1 + TOLERANCE) * optimum

    peers = {
        "liblinear dual": rivals.liblinear_dual(load),
        "cyanure auto": rivals.cyanure(load, "auto"),
        "cyanure MISO": rivals.cyanure(load, "miso"),
    }
    times = {name: rivals.solve_seconds(rival, is_solved) for name, rival in peers.items()}
    ours, winner = command.certified(load), min(times, key=times.__getitem__)
    if not is_solved(ours.weights):
        sys.exit(f"{load.name}: the certified fit is not within the tolerance")
    show(load, "ℓ₂ fit to 10⁻⁶, certified", ours.solve, f"fastest peer: {winner}", times[winner], "s", 0.5)
    show(load, "its peak memory", ours.peak_bytes / MEGABYTE, "stored matrix", load.stored_bytes / MEGABYTE, "MB", 1.5)


def epochs(command: Command, load: Workload) -> None:
    weights = np.ones(load.features.shape[1])
    floor = rivals.fastest(lambda: [(load.features @ weights, load.labels @ load.features) for _ in range(5)]) / 5
    l1, l2 = f"--l1 {load.penalty}", f"--l2 {load.penalty}"
    contests = [
        ("Prox-SDCA epoch", f"prox-sdca {l2} --tol 1e-30", "Xw and Xᵀv", None, 2.0),
        ("dual-free SDCA epoch", f"sdca {l2}", "Xw and Xᵀv", None, 2.0),
        ("SAGA epoch, ℓ₂", f"saga {l2}", "scikit-learn SAGA", rivals.saga(load, 0), 0.33),
        ("SAGA epoch, ℓ₁", f"saga {l1}", "scikit-learn SAGA", rivals.saga(load, 1), 0.33),
        # A given γ skips the pilot runs, whose length depends on the epochs.
        ("RDA epoch, ℓ₁", f"rda {l1} --gamma 0.01", "SGDClassifier", rivals.sgd_l1(load), 0.75),
    ]
    for what, flags, against, rival, most in contests:
        theirs = floor if rival is None else rivals.epoch_seconds(rival)
        show(load, what, command.epoch_seconds(load, f"--solver {flags}"), against, theirs, "s", most)


def reading(command: Command, load: Workload) -> None:
    path = load.first_rows(50_000).libsvm(command.folder)
    # So loose a tolerance leaves it only the reading, one gradient and the writing of its model.
    train = ["liblinear-train", "-q", "-s", "0", "-e", "1e9", str(path), str(command.folder / "liblinear.model")]
    theirs = rivals.fastest(lambda: subprocess.run(train, check=True))
    ours = min(command.once(path, "--l2 1 --epochs 1").read for _ in range(rivals.REPEATS))
    show(load, f"reading {path.stat().st_size / MEGABYTE:.0f} MB of LIBSVM", ours, "liblinear-train", theirs, "s", 0.2)


def scaling(command: Command, load: Workload) -> None:
    if load.name != "S":
        return
    tenth = load.first_rows(len(load.labels) // 10)
    whole, small = command.certified(load), command.certified(tenth)
    show(load, "ℓ₂ fit, time", whole.solve, "a tenth of the rows", small.solve, "s", None)
    peaks = whole.peak_bytes / MEGABYTE, small.peak_bytes / MEGABYTE
    show(load, "ℓ₂ fit, peak memory", peaks[0], "a tenth of the rows", peaks[1], "MB", None)
    narrow = load.first_rows(50_000)
    wide = narrow.widened(10)
    for name, flags in (("Prox-SDCA", "prox-sdca --l2 2e-5 --tol 1e-30"), ("ℓ₁-SAGA", "saga --l1 2e-5")):
        more, fewer = (command.epoch_seconds(form, f"--solver {flags}") for form in (wide, narrow))
        show(load, f"{name} epoch, 50,000 rows, 10d columns", more, "d columns", fewer, "s", None)


def main(binary: str, folder: str, *chosen: str) -> None:
    parts = {part.__name__: part for part in (solve, epochs, reading, scaling)}
    if unknown := set(chosen) - set(parts):
        sys.exit(f"unknown part {unknown.pop()}: choose among {', '.join(parts)}")
    warnings.simplefilter("ignore")  # The peers warn whenever a budget ends their run.
    command = Command(Path(binary), Path(folder))
    print("| data | measure | ratecheck | against | theirs | ratio | target |\n" + "| --- " * 7 + "|")
    for load in (workloads.text(), workloads.images()):
        for name in chosen or parts:
            parts[name](command, load)


if __name__ == "__main__":
    main(*sys.argv[1:])
