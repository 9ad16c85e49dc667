"""Pictures of instances, routes and searches.

Each function takes `ax` and returns it, except `overview`, which makes a whole figure.
"""

from .grid import feasibility
from .maps import change, route_map
from .overview import overview
from .runs import convergence, curves, spread
from .schedules import gantt, load, timeline

__all__ = [
    "change",
    "convergence",
    "curves",
    "feasibility",
    "gantt",
    "load",
    "overview",
    "route_map",
    "spread",
    "timeline",
]
