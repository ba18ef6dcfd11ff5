"""The assertion, which runs the command and answers its cases with a function."""

import json
import os
import subprocess
import tempfile
from collections.abc import Iterable, Mapping
from importlib import metadata
from typing import Any, Literal, TypeAlias

from ratecheck._reply import Optimiser, answer

Report: TypeAlias = Mapping[str, Any]
"""What `ratecheck test --json` prints."""


def assert_matches(
    solver: str,
    optimiser: Optimiser,
    *,
    loss: str | Iterable[str] = (),
    penalty: str | Iterable[str] = (),
    single_rows: bool = False,
    convention: str | Iterable[str] = (),
    precision: Literal["f32", "f64"] = "f64",
    seed: int = 0,
    cases: int | None = None,
    save: str | os.PathLike[str] | None = None,
) -> Report:
    """Asserts that `optimiser` follows the reference `solver`, such as "saga", on hundreds of cases.

    The optimiser takes a `Case`, and returns or yields its `Points`. The other arguments are the flags of
    `ratecheck test`. A mismatch raises `AssertionError` with the smallest failing case, which is written to a file
    only if `save` names one. A bad argument or a malformed answer raises `ValueError`.
    """
    __tracebackhide__ = True
    flags = [f"--precision={precision}", f"--seed={seed}"]
    for name, values in [("loss", loss), ("penalty", penalty), ("convention", convention)]:
        flags += [f"--{name}={value}" for value in ([values] if isinstance(values, str) else values)]
    if single_rows:
        flags.append("--single-rows")
    if cases is not None:
        flags.append(f"--cases={cases}")
    if save is not None:
        flags.append(f"--save={os.fspath(save)}")

    result = _converse([_command(), "test", solver, "--attached", *flags], optimiser)
    report: Report = result["report"]
    if report["verdict"] != "match":
        error = AssertionError(result["text"].rstrip())
        vars(error)["report"] = report
        raise error
    return report


def _converse(command: list[str], optimiser: Optimiser) -> Mapping[str, Any]:
    """Answers each case that the command prints, until it prints its result."""
    with (
        tempfile.TemporaryFile() as errors,
        subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors, encoding="utf-8"
        ) as process,
    ):
        assert process.stdin is not None and process.stdout is not None
        try:
            for line in process.stdout:
                message: Mapping[str, Any] = json.loads(line)
                if "report" in message:
                    return message
                print(answer(optimiser, message), file=process.stdin, flush=True)
            status = process.wait()
        finally:
            process.kill()
        errors.seek(0)
        cause = errors.read().decode(errors="replace").strip().removeprefix("error: ")
    raise ValueError(cause or f"ratecheck ended with status {status}")


def _command() -> str:
    """The binary that was installed with this package, which need not be on the PATH."""
    for file in metadata.files("ratecheck") or []:
        if file.name in ("ratecheck", "ratecheck.exe"):
            return str(file.locate())
    raise FileNotFoundError("the package ratecheck is installed without its binary")
