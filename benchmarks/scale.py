"""Time and memory: by size, against a time limit, and at start-up. Linux; about 5 minutes."""

import os
import resource
import signal
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from time import perf_counter, sleep
from typing import Any

import pandas as pd
from common import options

import pdptw
from pdptw.search.solver import load_kernels


def peak_mb() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def search(tasks: int, shape: str, method: str, limit: float | None) -> dict[str, Any]:
    """One search, in a process of its own. "one route" has no windows and no capacity."""
    load_kernels(method)
    before = peak_mb()
    instance = pdptw.generate(tasks // 2)
    if shape == "one route":
        instance = instance.replace(ready=None, due=None, capacity=float("inf"))
    began = perf_counter()
    result = pdptw.solve(instance, method, time_limit=limit)
    row = {"tasks": tasks, "shape": shape, "method": method, "limit": limit}
    row |= {"seconds": perf_counter() - began, "steps": result.steps}
    row |= {"vehicles": result.solution.vehicles, "matrix_mb": instance.time.nbytes / 2**20}
    return row | {"added_mb": peak_mb() - before, "peak_mb": peak_mb()}


def command(*arguments: str, **environment: str) -> float:
    began = perf_counter()
    run = [sys.executable, "-m", "pdptw", *arguments]
    subprocess.run(run, env=os.environ | environment, check=True, capture_output=True)
    return perf_counter() - began


def ctrl_c() -> float:
    run = [sys.executable, "-m", "pdptw", "solve", "mixed-wide", "--time-limit=60"]
    with subprocess.Popen(
        run, stdout=subprocess.PIPE, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as process:
        sleep(4)
        began = perf_counter()
        process.send_signal(signal.SIGINT)
        assert b"Route 1" in process.communicate()[0]
    return perf_counter() - began


def main() -> None:
    out = options(__doc__).out
    cases = [(n, "many routes", "lns", limit) for n in (100, 1000, 5000) for limit in (None, 1)]
    cases += [(n, "many routes", "ga", None) for n in (100, 1000)] + [
        (5000, "many routes", "ga", 1)
    ]
    cases += [(500, "one route", m, limit) for m in ("lns", "ga") for limit in (0.05, 1)]
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        table = pd.DataFrame(pool.map(search, *zip(*cases, strict=True))).round(3)
    table.to_csv(out / "scale.csv", index=False)
    print(table.to_string(index=False))

    seconds = {"--help": min(command("--help") for _ in range(3))}
    for method in "lns", "ga":
        with tempfile.TemporaryDirectory() as cache:
            solve = "solve", "tiny", "--method", method
            seconds[f"first solve, {method}"] = command(*solve, NUMBA_CACHE_DIR=cache)
        seconds[f"warm solve, {method}"] = min(command(*solve) for _ in range(3))
    seconds["from Ctrl-C to exit"] = ctrl_c()
    startup = pd.Series(seconds, name="seconds").round(2).rename_axis("what")
    startup.to_csv(out / "startup.csv")
    print(startup.to_string())


if __name__ == "__main__":
    main()
