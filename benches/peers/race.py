"""Finds the fastest peer on one problem, at the least effort that solves it."""

import multiprocessing
import os
import signal
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from math import inf

from command import PATIENCE
from problems import Answer
from rivals import Rival

Judge = Callable[[Answer], bool]
LONGEST = 5.0  # The seconds after which a peer's run is ended.
STRIDE = 4
HIGHEST_LEVEL = 56


@dataclass
class Runner:
    name: str
    rival: Rival
    level: int = 0
    seconds: float = 0.0
    has_solved: bool = False


def timed(action: Callable[[], Answer], is_solved: Judge) -> tuple[float, bool]:
    """A peer is charged its processor time, which is at most its wall time."""
    started = time.process_time()
    answer = action()
    return time.process_time() - started, is_solved(answer)


def trial(action: Callable[[], Answer], is_solved: Judge, limit: float) -> tuple[float, bool]:
    """`timed` in a child process, which is ended after `limit` seconds. Its time is then infinite."""
    receiver, sender = multiprocessing.Pipe(duplex=False)

    def run() -> None:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # Some peers print whatever they are told.
        signal.setitimer(signal.ITIMER_PROF, limit)
        sender.send(timed(action, is_solved))

    child = multiprocessing.get_context("fork").Process(target=run)
    child.start()
    child.join()
    if child.exitcode not in (0, -signal.SIGPROF):
        raise SystemExit(f"a peer failed with status {child.exitcode}")
    outcome: tuple[float, bool] = receiver.recv() if receiver.poll() else (inf, False)
    return outcome


def settle(runner: Runner, is_solved: Judge) -> None:
    """Bisects the last stride for the least level that solves the problem, and takes the best of up to seven runs."""
    short = runner.level - STRIDE
    while runner.level - short > 1:
        middle = (short + runner.level) // 2
        seconds, has_solved = timed(partial(runner.rival, middle), is_solved)
        if has_solved:
            runner.level, runner.seconds = middle, min(seconds, runner.seconds)
        else:
            short = middle
    for _ in range(min(7, int(PATIENCE / runner.seconds))):
        seconds, has_solved = timed(partial(runner.rival, runner.level), is_solved)
        runner.seconds = min(runner.seconds, seconds if has_solved else inf)


def fastest(rivals: dict[str, Rival], is_solved: Judge) -> tuple[str, float] | None:
    """The winner and its time, unless none finishes. The peer that was quickest at its last level tries the next."""
    runners, best = [Runner(name, rival) for name, rival in rivals.items()], inf
    # A child process pays for its first use of each page, so a peer stays in the race until it is well behind.
    while racing := [r for r in runners if not r.has_solved and r.seconds < 1.15 * best + 0.03]:
        runner = min(racing, key=lambda r: r.seconds)
        runner.level += STRIDE
        limit = min(LONGEST, 3 * best + 0.1)
        runner.seconds, runner.has_solved = trial(partial(runner.rival, runner.level), is_solved, limit)
        if runner.has_solved:
            settle(runner, is_solved)
            best = min(best, runner.seconds)
        elif runner.level >= HIGHEST_LEVEL:
            runner.seconds = inf
    return next(((r.name, best) for r in runners if r.has_solved and r.seconds == best), None)
