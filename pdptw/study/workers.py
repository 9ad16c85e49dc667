"""Where a benchmark's runs are done: on this machine's cores, or on a Dask cluster."""

from collections.abc import Iterator
from functools import lru_cache
from importlib.metadata import version
from typing import NamedTuple

from ..files.reader import parse
from ..model.errors import InputError
from ..search.result import NoPlanError
from ..search.solver import Parameters, load_kernels, solve
from .entries import Entry
from .folder import Run

_parse_once = lru_cache(maxsize=1)(parse)


class Job(NamedTuple):
    """All that one run needs."""

    entry: Entry
    seed: int
    method: str
    parameters: Parameters
    time_limit: float | None
    release: str


def perform(job: Job) -> Run:
    """Do one run."""
    if version("pdptw") != job.release:
        raise InputError(f"a worker has pdptw {version('pdptw')}, not {job.release}")
    instance, feasible = _parse_once(job.entry.data, "instance"), True
    try:
        result = solve(
            instance,
            job.method,
            seed=job.seed,
            time_limit=job.time_limit,
            parameters=job.parameters,
        )
    except NoPlanError as error:
        if error.result is None:
            raise NoPlanError(f"{job.entry.path}: {error}", error.unserved) from None
        result, feasible = error.result, False
    if result.stopped == "interrupted":
        raise KeyboardInterrupt  # half a run must not be saved as a whole one
    plan, seconds = result.solution, round(result.seconds, 4)
    ending = seconds, result.steps, result.stopped, feasible, plan.routes
    return Run._make((job.entry.name, job.seed, *plan.objective, *ending))


def locally(jobs: list[Job], processes: int) -> Iterator[Run]:
    """The runs, in the order that they finish."""
    from joblib import Parallel, delayed

    load_kernels(jobs[0].method)  # compile once, not once in each process
    parallel = Parallel(min(processes, len(jobs)), return_as="generator_unordered", batch_size=1)
    yield from parallel(delayed(perform)(job) for job in jobs)


def on_dask(jobs: list[Job], scheduler: str) -> Iterator[Run]:
    """The runs, in the order that they finish. Dask repeats those of a worker that dies."""
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise InputError('--scheduler needs Dask: pip install ".[dask]" in the project') from None
    try:
        client = Client(scheduler, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {scheduler}: {error}") from None
    with client:
        futures = [client.submit(perform, job, pure=False) for job in jobs]
        for future in as_completed(futures, loop=client.loop):
            yield future.result()
            future.release()  # or a worker's death would have it computed again
