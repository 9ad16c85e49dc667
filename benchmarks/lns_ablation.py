"""What each idea of the LNS is worth: the search with one of them taken out, at equal time.

Each study writes a file with a row for each run, for `pdptw.compare`. lns-ablation.csv has each
seed's totals in the first, which the chapters of release 1.0.0 read. About two hours on two cores.

The variants keep the names under which their runs are stored. "Prices" are the penalties for
unassigned requests, "settling" is the initial distance phase, "patience" is damped penalty growth,
"haste" is the granular neighbourhood, and "districts" are the subproblems of the decomposition.
"""

from contextlib import ExitStack
from typing import Any, NamedTuple
from unittest.mock import patch

from common import OTHER_ROADS, load, names, options, run_all, save_runs, score, totals

import pdptw
from pdptw.lns import driver, parallel, phases
from pdptw.lns.parallel import ParallelSearch

PARAMETERS: dict[str, dict[str, Any]] = {
    "no fleet phase": {"fleet_share": 0},
    "fixed prices": {"rising_prices": False},
    "no leaving out": {"leave_out": False},
    "no strings": {"string": 1, "removed": 4},  # single stops, about as many requests
    "with blinks": {"blink": 0.07},
    "no crossover": {"population": 1},
}

BEGIN_PHASE, FLEET_PHASE = ParallelSearch.begin_phase, phases.fleet_phase


def with_control(**values: Any) -> tuple[Any, str, Any]:
    """A patch that gives the chains these control parameters in every phase."""

    def begin_phase(self: ParallelSearch, *arguments: Any, **keywords: Any) -> None:
        BEGIN_PHASE(self, *arguments, **keywords)
        for chain in self.chains:
            for name, value in values.items():
                chain.control[name] = value

    return ParallelSearch, "begin_phase", begin_phase


PATCHES: dict[str, tuple[Any, str, Any]] = {  # for the parts that have no switch
    "no settling": (driver, "shorten_first_plan", lambda *_: None),
    "no patience": (phases, "fleet_phase", lambda _, *others: FLEET_PHASE(0, *others)),
    "no haste": with_control(granular=False),
    "no districts": (parallel, "is_decomposable", lambda *_: False),
    "no 2-opt*": with_control(two_opt_star=0),
    "no recombination": (driver, "recombine", lambda _: None),
    "no adaptation to the load": (driver, "mean_aboard", lambda _: phases.ABOARD[1]),
    "no adaptation to the windows": (driver, "narrow_window", lambda _: 1),
}
ADAPTATIONS = ["no adaptation to the load", "no adaptation to the windows"]

LR_AND_LRC = [name for name in names("li-lim-200") if name.startswith("lr")]
"""The clustered instances nearly all end in ties."""


class Study(NamedTuple):
    instances: list[str]
    seconds: float
    seeds: int
    variants: list[str]


STUDIES = {
    "lns-variants": Study(
        names("li-lim-200")[::3],
        1,
        10,
        ["no fleet phase", "fixed prices", "no leaving out", "no strings"],
    ),
    "lns-variants-fine": Study(LR_AND_LRC, 3, 10, ["with blinks", "no crossover"]),
    "lns-variants-long": Study(LR_AND_LRC + names("sartori-buriol-100"), 10, 3, ["no crossover"]),
    "lns-variants-1000": Study(
        names("li-lim-1000")[::3] + OTHER_ROADS,
        5,
        3,
        ["no settling", "no patience", "no haste", "no districts"],
    ),
    "lns-variants-small-roads": Study(
        names("sartori-buriol-100"), 1, 5, ["no 2-opt*", "no recombination", *ADAPTATIONS]
    ),
    "lns-variants-roads": Study(
        names("sartori-buriol-400") + OTHER_ROADS, 5, 2, ["no patience", "no 2-opt*", *ADAPTATIONS]
    ),
    "lns-variants-5000": Study(
        [f"generated-{seed}" for seed in range(11, 21)], 20, 1, ["no haste", "no districts"]
    ),
}


def trial(variant: str, seed: int, name: str, seconds: float) -> dict[str, Any]:
    parameters = pdptw.LNSParameters(**PARAMETERS.get(variant, {}))
    with ExitStack() as stack:
        if variant in PATCHES:
            stack.enter_context(patch.object(*PATCHES[variant]))
        result = pdptw.solve(
            load(name), seed=seed, time_limit=seconds, parameters=parameters, on_interrupt="raise"
        )
    return {"variant": variant, "instance": name, "seed": seed} | score(name, result.solution)


if __name__ == "__main__":
    arguments = options(__doc__, STUDIES)
    for title in arguments.only:
        instances, seconds, seeds, variants = STUDIES[title]
        calls = (
            (variant, seed, name, seconds)
            for seed in range(1, seeds + 1)
            for name in instances
            for variant in ("default", *variants)
        )
        save_runs(rows := run_all(trial, calls, arguments.jobs), arguments.out / f"{title}.csv.gz")
        if title == "lns-variants":
            totals(rows, ["variant", "seed"]).to_csv(arguments.out / "lns-ablation.csv")
        for variant in variants:
            pair = (rows[rows.variant == name] for name in (variant, "default"))
            print(pdptw.compare(*pair, names=(variant, "default")), end="\n\n")
