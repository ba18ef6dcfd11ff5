"""Tests each library's optimisers, and prints the table of docs/libraries.md."""

import json
import subprocess
import sys
import sysconfig
import tempfile
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple

SMOOTH = "--loss=squared,logistic"
NO_L1 = "--penalty=none,l2"


class Subject(NamedTuple):
    library: str
    method: str
    solver: str
    adapter: str
    flags: str = ""


SUBJECTS = [
    Subject("scikit-learn", "SAG, dense", "sag", "of_sklearn.py dense", SMOOTH),
    Subject("scikit-learn", "SAG, sparse", "sag", "of_sklearn.py sparse", SMOOTH),
    Subject("scikit-learn", "SAGA, dense, no ℓ₁", "saga", "of_sklearn.py dense", f"{SMOOTH} {NO_L1}"),
    Subject("scikit-learn", "SAGA, sparse, no ℓ₁", "saga", "of_sklearn.py sparse", f"{SMOOTH} {NO_L1}"),
    Subject("scikit-learn", "SAGA, dense, elastic net", "saga", "of_sklearn.py dense", SMOOTH),
    Subject("scikit-learn", "SAGA, sparse, elastic net", "saga", "of_sklearn.py sparse", SMOOTH),
    Subject("river", "AdaGrad", "adagrad-mirror", "of_river.py", NO_L1),
    Subject("river", "FTRLProximal, no ℓ₁", "ftrl", "of_river.py", NO_L1),
    Subject("river", "FTRLProximal", "ftrl", "of_river.py"),
    Subject("river", "Adam", "adam", "of_river.py"),
    Subject("river", "AMSGrad", "amsgrad", "of_river.py"),
    Subject("optax", "adagrad", "adagrad-mirror", "of_optax.py", f"--precision=f32 {NO_L1}"),
    Subject("optax", "adam", "adam", "of_optax.py", "--precision=f32"),
    Subject("optax", "amsgrad", "amsgrad", "of_optax.py", "--precision=f32"),
    Subject("optax", "sgd, momentum", "momentum", "of_optax.py", "--precision=f32"),
    Subject("optax", "sgd, Nesterov", "momentum-nesterov", "of_optax.py", "--precision=f32"),
    Subject("copt", "SAGA", "saga", "of_copt.py", SMOOTH),
    Subject("copt", "SVRG", "svrg", "of_copt.py", f"{SMOOTH} --single-rows --cases=1200"),
    Subject("copt", "proximal gradient", "gd", "of_copt.py", SMOOTH),
    Subject("copt", "accelerated", "fista", "of_copt.py", SMOOTH),
    Subject("torch", "Adagrad", "adagrad-mirror", "of_torch.py", NO_L1),
    Subject("torch", "Adam", "adam", "of_torch.py"),
    Subject("torch", "Adam, amsgrad", "amsgrad", "of_torch.py"),
    Subject("torch", "SGD, momentum", "momentum", "of_torch.py"),
    Subject("torch", "SGD, Nesterov", "momentum-nesterov", "of_torch.py"),
]


def run(subject: Subject) -> dict[str, Any]:
    command = Path(sysconfig.get_path("scripts")) / "ratecheck"
    script, *arguments = subject.adapter.split()
    flags = ["--json", "--timeout=120", *subject.flags.split()]
    program = [sys.executable, str(Path(__file__).with_name(script)), *arguments]
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(
            [command, "test", subject.solver, *flags, "--", *program], cwd=folder, stdout=subprocess.PIPE, check=False
        )
    if done.returncode not in (0, 1):
        sys.exit(f"{subject.library}'s {subject.method} could not be tested")
    report: dict[str, Any] = json.loads(done.stdout)
    return report


def verdict(report: dict[str, Any]) -> tuple[str, str]:
    """What is left once the nearest conventions are allowed for, and their names."""
    nearest = report["nearest"] or {"conventions": [], "mismatched": report["mismatched"]}
    judged = sum(report["covered"]["kinds"].values())
    names = ", ".join(f"`{convention['name']}`" for convention in nearest["conventions"])
    if nearest["mismatched"]:
        return f"**differs on {nearest['mismatched']} of {judged}**", names or "none"
    return f"matches on {judged}", names or "none"


def main() -> None:
    installed = {distribution.name: distribution.version for distribution in metadata.distributions()}
    libraries = {subject.library for subject in SUBJECTS}
    wanted = set(sys.argv[1:]) or libraries & installed.keys()
    if unknown := wanted - (libraries & installed.keys()):
        sys.exit(f"not installed, or not among {', '.join(sorted(libraries))}: {', '.join(sorted(unknown))}")
    print("| library | version | method | verdict | convention |\n| --- | --- | --- | --- | --- |")
    for subject in SUBJECTS:
        if subject.library in wanted:
            cells = [subject.library, installed[subject.library], subject.method, *verdict(run(subject))]
            print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
