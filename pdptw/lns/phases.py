"""The settings of each phase of the search.

Temperatures and prices are in *legs*, the mean distance between two stops of the best plan, so
that one set of constants serves every scale.
"""

from typing import NamedTuple

import numpy as np

MEDIUM = 100
"""From so many requests on, the search settles first, is patient, and ejects."""

LARGE = 250
"""From so many on, it also looks only at the routes nearby, and has districts."""

EJECT_EVERY = 25
"""An ejection takes as long as several moves. More of them do not pay."""


class Heat(NamedTuple):
    """The temperatures at which an annealing starts and ends."""

    hot: float
    cold: float


class Phase(NamedTuple):
    """How a phase steers the move."""

    price: float  # of leaving any request out
    growth: float  # of a request's surcharge, for each move that it stays out
    fading: float  # what is left of the surcharges after as many moves as there are requests
    focus: float  # the chance that a ruin starts at a left-out request
    dear_first: float  # the chance that requests go back in the order of their prices
    until_whole: bool = False  # a walk stops as soon as its pool is empty
    partial: bool = False  # a plan that leaves requests out can be the best
    patient: bool = False  # with k requests out, surcharges grow (k + 1)² times more slowly


class Shares(NamedTuple):
    """The share of the budget for settling, and a factor on that of the fleet phase."""

    settling: float
    fleet: float


REQUESTS = 500, 2500
USUAL, VAST = Shares(settling=0.12, fleet=1), Shares(settling=0.3, fleet=0.5)
"""For so many requests. No budget brings a vast plan to rest, and its last vehicles go by the
room that shorter routes make, so more goes to the districts."""


def shares(requests: int) -> Shares:
    """How to split the budget."""
    ends = zip(USUAL, VAST, strict=True)
    return Shares(*(float(np.interp(requests, REQUESTS, values)) for values in ends))


def fleet_phase(requests: int) -> Phase:
    """Leaving out is dear, and surcharges never fade: they are what the search has learned about
    which requests are hard. If they grew as fast in a large pool as in a small one, each request
    would push two others out, and the pool would never empty. A small plan has only small pools,
    and patience would merely slow it. The larger the plan, the more a ruin must aim at the pool.
    """
    focus, patient = min(0.9, max(0.5, 1 - 25 / requests)), requests >= MEDIUM
    return Phase(15, 0.25, fading=1, focus=focus, dear_first=0.6, until_whole=True, patient=patient)


DISTANCE = Phase(price=3, growth=0.1, fading=79 / 80, focus=0.7, dear_first=0.2)
"""Leaving out is cheap and soon forgotten: it is a tunnel from one whole plan to another."""

DEAR = 10
"""The price for children, once cheap leaving out has stopped paying."""

SETTLE = Heat(4, 0.5)
"""Hot enough to melt the first plan, while it has the vehicles to take a new shape."""

FLEET = Heat(1, 1)
"""Warm enough to keep the routes changing, and cool enough that they stay short and have room."""

AFRESH, SETTLED = Heat(4.5, 0.25), Heat(3, 0.4)
"""For the only plan, or each of a population: hot enough to forget the start, unless it has
settled into a shape worth keeping."""

CHILD = Heat(1.2, 0.07)
"""Enough to mend the seams between two parents, and not to melt what they gave."""

POLISH = Heat(0.35, 0.025)
"""Only small changes to the best plan."""
