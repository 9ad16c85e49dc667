"""Large neighbourhood search: first fewer vehicles, then less distance, by the same move."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from math import ceil

import numpy as np

from ..model.errors import require_positive, require_share, require_whole
from ..model.geometry import Floats
from .result import Trace
from .steps import Random
from .task import Task
from .team import COLUMNS, Team
from .walk import Found

K = dict(
    fhot=2,
    fgrow=1.5,
    ffocus=0.85,
    fdear=0.8,
    fprice=5,
    pat=0.4,
    floor=1,
    hot=6,
    c1=0.3,
    h2=1.5,
    c2=0.08,
    h3=0.3,
    c3=0.01,
    first=0.4,
    kid=0.25,
    need=2,
    price=3,
    grow=0.3,
    life=80,
    focus=0.7,
    dear=0.2,
    keep=0,
    split=0,
    wild=0,
    again=0,
    most=100,
    srex=0.6,
    retry=0,
)


@dataclass(frozen=True)
class LNSParameters:
    """One set of defaults serves every size. The switches are there to be measured.

    Parameters
    ----------
    moves
        The budget when there is no time limit. Default: 80 times the square of the number
        of requests, but at least 8,000 and at most 600,000.
    fleet_share
        The largest share of the budget that goes to removing vehicles.
    removed, string
        About how many stops a ruin takes out, partners aside, and its longest string.
    blink
        The chance that an insertion overlooks a place.
    leave_out
        Whether the distance phase, too, may leave requests out at a price.
    population
        The most plans that are annealed apart and then crossed. 1 is plain annealing.
    """

    moves: int | None = None
    fleet_share: float = 0.65
    removed: float = 11
    string: int = 10
    blink: float = 0.03
    leave_out: bool = True
    population: int = 6

    def __post_init__(self) -> None:
        if self.moves is not None:
            require_whole("moves", self.moves, 1)
        require_share("fleet_share", self.fleet_share)
        require_positive("removed", self.removed)
        require_whole("string", self.string, 1)
        require_share("blink", self.blink)
        require_whole("population", self.population, 1)


def run(task: Task, parameters: LNSParameters) -> Trace:
    """Build a plan, take vehicles out of it, and shorten it."""
    requests = len(task.pickups)
    moves = parameters.moves or min(max(80 * requests**2, 8_000), 600_000)
    with ThreadPoolExecutor(task.jobs) as threads:
        team = Team(task, moves, threads)
        team.set(removed=parameters.removed, string=parameters.string, blink=parameters.blink)
        team.set(split=K["split"], wild=K["wild"], again=K["again"])
        rng = Random(task.seed)
        _remove_vehicles(team, parameters.fleet_share, requests, rng)
        _shorten(team, parameters, requests, task.instance.distance, rng)
        team.record()
    stopped = task.clock.stopped or ("moves" if task.clock.limit is None else "time limit")
    return Trace(team.best.routes, COLUMNS, np.array(team.rows, float), stopped)


def _remove_vehicles(team: Team, share: float, requests: int, rng) -> None:
    """Dissolve the shortest route and move until its requests are all in again. Repeat."""
    while team.best.objective.vehicles > 1 and team.spent < share:
        routes = sorted(team.best.routes, key=len)[1:]
        for walk in team.walks:
            walk.restart(routes)
        team.set(
            until_whole=True, price=K["fprice"] * team.leg, growth=K["fgrow"] * team.leg, fading=1
        )
        team.set(focus=K["ffocus"], dear_first=K["fdear"])
        fewest, spent, moves = requests + 1, team.spent, team.moves
        tried = team.moves
        while not any(team.run(0.005, K["fhot"], K["fhot"])):
            if (pool := min(walk.dials["fewest"] for walk in team.walks)) < fewest:
                fewest, spent, moves = int(pool), team.spent, team.moves
            # Patience is long when one request is missing, and short when many are.
            stuck = (
                team.spent - spent > K["pat"] / fewest**2
                and team.moves - moves > K["floor"] * requests**2
            )
            if stuck or team.spent >= share:
                return
            if K["retry"] and team.moves - tried > K["retry"] * requests**2:
                tried = team.moves
                for walk in team.walks:
                    routes = team.best.routes
                    del routes[rng.below(len(routes))]
                    walk.restart(routes)


def _shorten(
    team: Team, parameters: LNSParameters, requests: int, distance: Floats, rng: Random
) -> None:
    """Anneal a few plans apart, cross them, and polish the best."""
    price = K["price"] * team.leg if parameters.leave_out else np.inf
    team.set(until_whole=False, price=price, growth=K["grow"] * team.leg, fading=1 - 1 / K["life"])
    team.set(focus=K["focus"], dear_first=K["dear"])

    def anneal(starts: list[list[list[int]]], share: float, hot: float, cold: float) -> list:
        for walk, routes in zip(team.walks, starts, strict=True):
            walk.restart(routes)
            walk.memory.surcharge[:] *= K["keep"]
        return team.run(share, hot, cold)

    walks = len(team.walks)
    anneal([team.best.routes] * walks, 0.01, K["h3"], K["h3"])
    left = 0.96 - team.spent
    if left > 0:
        affordable = team.moves / team.spent * left / requests**2
        rounds = round(min(parameters.population, K["first"] * affordable / K["need"]) / walks)
        if rounds * walks < 2 or parameters.population == 1:
            anneal([team.best.routes] * walks, left, K["hot"], K["c2"])
        else:
            population: list[Found] = []
            for _ in range(rounds):
                routes = team.best.routes
                for walk in team.walks:
                    walk.restart(routes)
                    walk.memory.score[0] = np.inf
                    walk.memory.surcharge[:] *= K["keep"]
                population += [
                    f or team.best for f in team.run(K["first"] * left / rounds, K["hot"], K["c1"])
                ]
            children = min(K["most"], (1 - K["first"]) * affordable / K["kid"])
            share = (1 - K["first"]) * left / ceil(children / walks)
            while team.spent + share / 2 < 0.96:
                order = list(range(len(population)))
                rng.shuffle(order)
                pairs = [(order[k], order[k - 1]) for k in range(walks)]
                starts = [
                    _cross(population[a].routes, population[b].routes, distance, rng)
                    for a, b in pairs
                ]
                for (a, _), child in zip(
                    pairs, anneal(starts, share, K["h2"], K["c2"]), strict=True
                ):
                    if child and child.objective.beats(population[a].objective):
                        if all(abs(child.objective[1] - p.objective[1]) > 1e-6 for p in population):
                            population[a] = child
    if team.spent < 1:
        anneal([team.best.routes] * walks, 1 - team.spent, K["h3"], K["c3"])


def _cross(
    receiver: list[list[int]], donor: list[list[int]], distance: Floats, rng: Random
) -> list[list[int]]:
    """Give the receiver a few neighbouring routes of the donor, for those of its own that
    they overlap most. The requests that this leaves out go to the pool.
    """
    new = [route for route in donor if route not in receiver] or donor
    around = new[rng.below(len(new))]
    away = distance[around[rng.below(len(around))]].tolist()
    new = sorted(new, key=lambda route: sum(away[stop] for stop in route) / len(route))
    given = new[: 1 + rng.below(min(len(receiver), max(1, int(K["srex"] * len(new)))))]
    taken = {stop for route in given for stop in route}
    by_overlap = sorted(receiver, key=lambda route: -len(taken.intersection(route)) / len(route))
    return given + [[s for s in route if s not in taken] for route in by_overlap[len(given) :]]
