"""Why a request cannot be served, whatever the plan.

Without the triangle inequality the direct way need not be the quickest, so a request that
fails on a vehicle of its own is tried again along the quickest paths through other stops.
Those paths ignore loads and pairing, which can only flatter them: a refusal here is a proof.
"""

from typing import NamedTuple

import numpy as np

from .checker import replay
from .display import number
from .geometry import Floats
from .instance import Instance
from .objective import TOLERANCE


class Unserved(NamedTuple):
    """A request that is left out, and why.

    `kind` is capacity, window, late or return, each a proof that no plan can serve it, or
    unplaced: it can only ride along with other requests, and no such route was found.
    """

    request: str
    pickup: int | str
    delivery: int | str
    kind: str
    reason: str

    def __str__(self) -> str:
        return f"request {self.request}: {self.reason}"


def unserved(instance: Instance, request: int, kind: str, reason: str) -> Unserved:
    """An `Unserved` for the request with this index."""
    pickup, delivery = (instance.ids[stop] for stop in instance.requests[request])
    return Unserved(instance.describe_request(request), pickup, delivery, kind, reason)


def rides_alone(instance: Instance, request: int) -> bool:
    """Whether a vehicle that does nothing else can serve the request."""
    return all(
        visit.start <= instance.due[visit.position] + TOLERANCE
        and visit.load <= instance.capacity + TOLERANCE
        for visit in replay(instance, instance.requests[request])[1:]
    )


def diagnose(instance: Instance) -> list[Unserved]:
    """Each request that no plan can serve, with the numbers that show it."""
    return list(impossible(instance, doubtful(instance)).values())


def doubtful(instance: Instance) -> list[int]:
    """The requests that fail on a vehicle of their own."""
    return [k for k in range(len(instance.requests)) if not rides_alone(instance, k)]


def impossible(instance: Instance, requests: list[int]) -> dict[int, Unserved]:
    """Those of `requests` that no detour can save, by index."""
    if not requests:
        return {}
    from_depot = _earliest_arrivals(instance, 0, instance.ready[0])
    found = {k: _obstacle(instance, k, from_depot) for k in requests}
    return {k: unserved(instance, k, *cause) for k, cause in found.items() if cause}


def _obstacle(instance: Instance, request: int, from_depot: Floats) -> tuple[str, str] | None:
    pickup, delivery = instance.requests[request]
    ready, due, show = instance.ready, instance.due, instance.show_time
    if instance.quantity[request] > instance.capacity + TOLERANCE:
        return "capacity", (
            f"its quantity {number(instance.quantity[request], 6)} is more than "
            f"the capacity {number(instance.capacity, 6)}"
        )
    if due[delivery] + TOLERANCE < ready[pickup]:
        return "window", (
            f"its delivery closes at {show(due[delivery])}, "
            f"before its pickup opens at {show(ready[pickup])}"
        )
    arrival = from_depot[pickup]
    for role, stop, onward in ("pickup", pickup, delivery), ("delivery", delivery, 0):
        if arrival > due[stop] + TOLERANCE:
            return "late", (
                f"the earliest arrival at its {role} is {show(arrival)}, "
                f"but the window there is {show(ready[stop])} to {show(due[stop])}"
            )
        departure = max(arrival, ready[stop]) + instance.service[stop]
        arrival = departure + instance.time[stop, onward]
        if not instance.metric:
            arrival = _earliest_arrivals(instance, stop, departure, onward)[onward]
    if arrival > due[0] + TOLERANCE:
        return "return", (
            f"the earliest return to the depot is {show(arrival)}, "
            f"but the depot closes at {show(due[0])}"
        )
    return None


def _earliest_arrivals(
    instance: Instance, origin: int, departure: float, goal: int | None = None
) -> Floats:
    """Dijkstra's algorithm, through stops that are open when reached. It ends at `goal`."""
    arrival: Floats = departure + instance.time[origin]
    unseen = np.ones(len(arrival), bool)
    unseen[[0, origin]] = False
    while not instance.metric:
        start = np.maximum(arrival, instance.ready)
        usable = unseen & (start <= instance.due + TOLERANCE)
        finish = np.where(usable, start + instance.service, np.inf)
        via = int(finish.argmin())
        if finish[via] >= (np.inf if goal is None else arrival[goal]):
            break
        unseen[via] = False
        arrival = np.minimum(arrival, finish[via] + instance.time[via])
    return arrival


def units_hint(instance: Instance, left_out: list[Unserved]) -> str | None:
    """A remark for when every request fails by so much that the units must be wrong."""
    if len(left_out) < len(instance.requests):
        return None
    if instance.quantity.min() > 5 * instance.capacity:
        return "Every quantity is far over the capacity. Are the two in the same units?"
    pickups, deliveries = np.array(instance.requests).T
    needed = instance.time[0, pickups] + instance.service[pickups]
    needed += instance.time[pickups, deliveries]
    allowed = np.minimum(instance.due[deliveries], instance.due[0]) - instance.ready[0]
    if (needed > 5 * allowed).all():
        return (
            "Every request fails by far. Are windows, service and travel times in the same "
            "units (hours against minutes or seconds, say)?"
        )
    return None
