"""The command line. Results go to standard output; progress, notes and errors do not.

Nothing heavy is imported at the top, so that `--help` answers at once.
"""

import atexit
import gc
import json
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any

import typer

import pdptw

from ..model.errors import InputError, InputWarning, UnavailableError

NO_PLAN, BAD_INPUT, INTERRUPTED = 1, 2, 130

app = typer.Typer(
    help="Pickup and delivery with time windows. Exit codes: 0 done, 1 no feasible plan or a "
    "failed check, 2 bad input, 130 interrupted.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _option(metavar: str, text: str, *flags: str) -> Any:
    return typer.Option(*flags, metavar=metavar, help=text)


Source = Annotated[str, typer.Argument(metavar="FILE|NAME", help="A file, or a name like lc101.")]
Method = Annotated[str, _option("lns|ga", "lns is the stronger; ga is the paper's.")]
TimeLimit = Annotated[float | None, _option("S", "Seconds for each search.")]
AllowUnserved = Annotated[
    bool, typer.Option("--allow-unserved", help="Accept a plan that leaves requests out.")
]
Depot = Annotated[str | None, _option("PLACE", "Tables: X,Y or LAT,LON or a place's name.")]
Hours = Annotated[str | None, _option("FROM,TO", "Tables: the depot's hours, like 8:00,18:00.")]
Capacity = Annotated[float | None, _option("Q", "What a vehicle holds.")]
Vehicles = Annotated[int | None, _option("N", "How many vehicles there are.")]
Speed = Annotated[float | None, _option("V", "Tables: km/h with LAT,LON; else distance per time.")]
Matrix = Annotated[str | None, _option("FILE", "Tables: travel between named places.")]
Sheet = Annotated[str | None, _option("NAME", "The workbook's sheet with the requests.")]
Encoding = Annotated[str | None, _option("NAME", "The text's encoding, like cp1250.")]
Decimal = Annotated[str | None, _option(".|,", "Tables: the decimal mark.")]

_READING = "depot depot_hours capacity vehicles speed matrix sheet encoding decimal".split()


def _say(text: object) -> None:
    print(text, file=sys.stderr)


@contextmanager
def _reporting() -> Iterator[None]:
    """Turn our warnings into notes, and our errors into messages and exit codes."""
    with warnings.catch_warnings():
        warnings.simplefilter("default", InputWarning)
        warnings.showwarning = lambda message, *_, **__: _say(f"note: {message}")
        try:
            yield
        except InputError as error:
            _say(f"error: {error}")
            raise typer.Exit(BAD_INPUT) from None
        except KeyboardInterrupt:
            _say("interrupted")
            raise typer.Exit(INTERRUPTED) from None


def _instance(arguments: dict[str, Any]) -> "pdptw.Instance":
    """Read the source that a command's arguments name, with their reading options."""
    from ..files.datasets import locate

    source = arguments["source"]
    is_name = not os.path.isfile(source) and not any(mark in source for mark in "./\\")
    return pdptw.read(locate(source) if is_name else source, **{k: arguments[k] for k in _READING})


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"pdptw {pdptw.__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Print the version.")
    ] = False,
) -> None:
    pass


@app.command()
def solve(
    context: typer.Context,
    source: Source,
    method: Method = "lns",
    seed: Annotated[int, _option("N", "The same seed gives the same answer.")] = 1,
    time_limit: TimeLimit = None,
    jobs: Annotated[int, _option("N", "Cores for lns.")] = 1,
    start: Annotated[str | None, _option("FILE", "A solution to begin from.")] = None,
    allow_unserved: AllowUnserved = False,
    out: Annotated[
        list[str] | None, _option("FILE", "Write .sol, .csv, .xlsx or .json. May be repeated.")
    ] = None,
    plot: Annotated[str | None, _option("FILE", "Draw the plan as .png, .svg or .pdf.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON instead of text.")] = False,
    depot: Depot = None,
    depot_hours: Hours = None,
    capacity: Capacity = None,
    vehicles: Vehicles = None,
    speed: Speed = None,
    matrix: Matrix = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
) -> None:
    """Find a plan. Ctrl-C ends the search with the best plan so far."""
    with _reporting():
        instance = _instance(context.params)
        from . import output

        output.require_paths(out or [], plot, inputs=[source, matrix])
        routes = None if start is None else output.read_start(start, instance, encoding)
        problem, result = None, None
        try:
            result = pdptw.solve(
                instance,
                method,
                seed=seed,
                time_limit=time_limit,
                start=routes,
                jobs=jobs,
                allow_unserved=allow_unserved,
                progress=sys.stderr.isatty(),
            )
        except pdptw.NoPlanError as error:
            problem, result = error, error.result
        if as_json:
            print(json.dumps(output.as_json(instance, result, problem), indent=1))
        elif result:
            print(output.as_text(result))
        if problem:
            _say(problem)
        if result:
            output.save(result, out or [], plot)
        elif len(getattr(problem, "unserved", [])) < len(instance.requests):
            _say("With --allow-unserved, the other requests are planned.")
    if result and result.stopped == "interrupted":
        raise typer.Exit(INTERRUPTED)
    raise typer.Exit(NO_PLAN if problem else 0)


@app.command()
def check(
    context: typer.Context,
    source: Source,
    solution: Annotated[str, typer.Argument(metavar="SOLUTION", help="A file of routes.")],
    allow_unserved: AllowUnserved = False,
    depot: Depot = None,
    depot_hours: Hours = None,
    capacity: Capacity = None,
    vehicles: Vehicles = None,
    speed: Speed = None,
    matrix: Matrix = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
) -> None:
    """Replay a solution and explain every violation."""
    from ..model.display import counted

    with _reporting():
        instance = _instance(context.params)
        routes = pdptw.read_routes(solution, instance, encoding=encoding)
        if violations := pdptw.check(instance, routes, allow_unserved=allow_unserved):
            print(f"infeasible: {counted(len(violations), 'violation')}", *violations, sep="\n")
            raise typer.Exit(NO_PLAN)
        print(f"feasible: {pdptw.Solution(instance, routes)}")
        if left_out := (instance.tasks - sum(map(len, routes))) // 2:
            print(f"{counted(left_out, 'request')} left out")


@app.command()
def benchmark(
    name: Annotated[
        str | None,
        _option(
            "SET|FOLDER",
            "li-lim-100 (the default) to li-lim-1000, li-lim, sartori-buriol-100, or sample.",
            "--set",
        ),
    ] = None,
    only: Annotated[str | None, _option("NAME,...", "Run only these instances.")] = None,
    method: Method = "ga",
    runs: Annotated[int, _option("N", "Runs of each instance.")] = 10,
    seed: Annotated[int, _option("N", "The first run's seed; the others count up.")] = 1,
    time_limit: TimeLimit = None,
    jobs: Annotated[int | None, _option("N", "Processes. Default: one for each core.")] = None,
    scheduler: Annotated[str | None, _option("ADDRESS", "Run on this Dask cluster.")] = None,
    out: Annotated[str | None, _option("FOLDER", "Keep the runs here, and resume from it.")] = None,
) -> None:
    """Solve a set of instances and print the table. By default, the paper's."""
    settings: dict[str, Any] = {
        "only": None if only is None else [part.strip() for part in only.split(",")],
        "method": method,
        "runs": runs,
        "seed": seed,
        "time_limit": time_limit,
        "jobs": jobs,
        "scheduler": scheduler,
        "out": out,
        "progress": sys.stderr.isatty(),
    }
    with _reporting():
        try:
            try:
                study = pdptw.benchmark(name or "li-lim-100", **settings)
            except UnavailableError as error:
                if name or only:
                    raise
                _say(f"The Li & Lim instances cannot be had: {error}")
                _say("Running the project's own sample set instead. This is not the paper's table.")
                study = pdptw.benchmark("sample", **settings)
        except pdptw.NoPlanError as error:
            _say(error)
            raise typer.Exit(NO_PLAN) from None
        print(study)
    raise typer.Exit(0 if study.table["feasible"].all() else NO_PLAN)


def main() -> None:
    """Run the command line. An id that the terminal cannot show is escaped, not fatal."""
    if reconfigure := getattr(sys.stdout, "reconfigure", None):
        reconfigure(errors="backslashreplace")
    # Importing numba makes very many lasting objects. Spare the collector its sweeps of them.
    gc.set_threshold(500_000)
    atexit.register(gc.freeze)
    app(prog_name="pdptw")
