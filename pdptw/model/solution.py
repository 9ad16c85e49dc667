"""A plan for an instance, with its figures and its schedule."""

from typing import TYPE_CHECKING

from .checker import Visit, as_lists, replay
from .display import counted, html_table
from .errors import InputError
from .instance import Instance, Route, Routes
from .objective import Objective

if TYPE_CHECKING:
    import pandas as pd


def positions_of(instance: Instance, route: Route) -> list[int]:
    """The array positions of a route's stops. The depot and unknown ids are refused."""
    positions = []
    for stop in as_lists([route])[0]:
        if not (position := instance.position(stop)):
            raise InputError(f"{stop!r} is not the id of a pickup or delivery of this instance")
        positions.append(position)
    return positions


class Solution:
    """Routes, as lists of stop ids, and what they cost by the checker's replay.

    Any routes can be measured, feasible or not: `check` says which they are.
    """

    def __init__(self, instance: Instance, routes: Routes) -> None:
        stops = [positions_of(instance, route) for route in as_lists(routes) if route]
        self.instance = instance
        self.routes = [[instance.ids[stop] for stop in route] for route in stops]
        self._visits: list[list[Visit]] = [replay(instance, route) for route in stops]
        self.vehicles = len(stops)
        self.distance = self.duration = self.waiting = 0.0
        for visits in self._visits:
            self.duration += visits[-1].arrival - visits[0].departure
            for visit in visits:
                self.distance += visit.leg
                self.waiting += visit.start - visit.arrival

    @property
    def objective(self) -> Objective:
        """The four levels together."""
        return Objective(self.vehicles, self.distance, self.duration, self.waiting)

    def schedule(self) -> "pd.DataFrame":
        """One row for each stop, with clock times if the instance came with them."""
        from .frame import TextFrame

        return TextFrame(schedule_rows(self), columns=schedule_columns(self.instance))

    def __str__(self) -> str:
        return (
            f"{counted(self.vehicles, 'vehicle')}, distance {self.distance:.2f}, "
            f"duration {self.duration:.2f}, waiting {self.waiting:.2f}"
        )

    def __repr__(self) -> str:
        return f"<Solution: {self}>"

    def _repr_html_(self) -> str:
        routes = [(f"route {k}", " ".join(map(str, r))) for k, r in enumerate(self.routes, 1)]
        return html_table([("plan", self), *routes])


def schedule_columns(instance: Instance) -> list[str]:
    """The columns of a schedule. `place` is there only if the stops have named places."""
    what = ["route", "stop", "request", "kind", *(["place"] if instance.places else [])]
    return [*what, "arrival", "wait", "start", "departure", "load"]


def schedule_rows(solution: Solution) -> list[dict[str, str | float]]:
    """The schedule as plain values, from the depot to the depot for each route."""
    instance = solution.instance

    def moment(value: float) -> str | float:
        return instance.show_time(value) if instance.clock else value

    columns = schedule_columns(instance)
    rows = []
    for route, visits in enumerate(solution._visits, 1):
        for visit in visits:
            request, kind = "", "depot"
            if visit.position:
                index = instance.request_at(visit.position)
                request = instance.describe_request(index)
                kind = "pickup" if instance.requests[index][0] == visit.position else "delivery"
            place = [instance.places[visit.position]] if instance.places else []
            values: list[str | float] = [route, instance.ids[visit.position], request, kind, *place]
            values += [moment(visit.arrival), visit.start - visit.arrival, moment(visit.start)]
            values += [moment(visit.departure), round(visit.load, 9) + 0.0]
            rows.append(dict(zip(columns, values, strict=True)))
    return rows
