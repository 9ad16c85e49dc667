"""Step through an operator, one request at a time."""

from collections.abc import Callable, Iterable

import ipywidgets as ui
from matplotlib.axes import Axes

from ...model.instance import Instance, Routes, StopId
from ...model.solution import positions_of
from ...search.steps import Random
from .. import plots
from .panel import Panel

Stage = tuple[str, Routes, Iterable[StopId]]


class OperatorStepper(Panel):
    """Shows the stages of operators that the reader has written.

    `operators` maps a name to a function that takes a `Random` and yields stages: a caption,
    the routes, and the pickups of the requests to ring.
    """

    def __init__(
        self, instance: Instance, operators: dict[str, Callable[[Random], Iterable[Stage]]]
    ) -> None:
        self.instance, self.operators = instance, operators
        controls = [
            ui.Dropdown(options=list(operators), description="operator", layout={"width": "220px"}),
            ui.IntSlider(1, 1, 20, description="seed"),
            ui.IntSlider(0, 0, 1, description="step"),
        ]
        super().__init__(controls, (9.5, 4.6), [(0.07, 0.11, 0.76, 0.81)])

    def draw(self, *axes: Axes) -> str:
        name, seed, step = self.controls
        stages = list(self.operators[name.value](Random(seed.value)))
        step.max = len(stages) - 1
        caption, routes, pickups = stages[step.value]
        requests = map(self.instance.request_at, positions_of(self.instance, list(pickups)))
        ringed = [self.instance.ids[stop] for k in requests for stop in self.instance.requests[k]]
        plots.route_map(self.instance, routes, highlight=ringed, ax=axes[0])
        return f"Step {step.value} of {step.max}: {caption}"
