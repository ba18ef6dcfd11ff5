"""Runs `ratecheck fit` and reads its report."""

import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from problems import Answer
from workloads import Workload

PATIENCE = 0.8  # The seconds of fitting after which a run is not repeated.


@dataclass(frozen=True)
class Outcome:
    read: float
    solve: float  # The wall time of everything after reading.
    epochs: int
    peak_bytes: int
    answer: Answer
    lower_bound: float | None  # On the optimum, if the fit was certified.


@dataclass(frozen=True)
class Command:
    binary: Path
    folder: Path

    def once(self, path: Path, flags: str) -> Outcome:
        fit = [str(self.binary), "fit", str(path), "--json", *flags.split()]
        # Exit status 1 is a tolerance not reached, which the runs of a fixed length ask for.
        done = subprocess.run(["/usr/bin/time", "-f", "%M", *fit], capture_output=True, text=True, check=False)
        if done.returncode not in (0, 1):
            sys.exit(done.stderr)
        report, peak = json.loads(done.stdout), 1024 * int(done.stderr.split()[-1])
        answer = np.array(report["weights"]), report["intercept"] or 0.0
        bound = report["objective"] - report["duality_gap"] if report["stop"] == "certified" else None
        return Outcome(report["seconds"]["read"], report["seconds"]["solve"], report["epochs"], peak, answer, bound)

    def fastest(self, load: Workload, flags: str, repeats: int) -> Outcome:
        runs: list[Outcome] = []
        while len(runs) < repeats and sum(run.solve for run in runs) < PATIENCE:
            runs.append(self.once(load.file(self.folder), flags))
        return min(runs, key=lambda outcome: outcome.solve)
