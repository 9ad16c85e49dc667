"""What a user can set of the LNS."""

from dataclasses import dataclass

from ..model.errors import require_positive, require_share, require_whole


@dataclass(frozen=True)
class LNSParameters:
    """The defaults serve every size. The switches are there to be measured.

    Parameters
    ----------
    moves
        The budget when there is no time limit. Default: 80 times the square of the number
        of requests, but at least 8,000 and at most 600,000.
    fleet_share
        The largest share of the budget that goes to removing vehicles, once the plan is
        within the fleet. From 100 requests on, that comes after a spell of settling the first plan.
    removed, string
        About how many stops a ruin's strings span, and its longest string.
    blink
        The chance that an insertion overlooks a place. No study of ours shows this to pay.
    leave_out
        Whether the distance phase, too, may leave requests out at a price. Not for a fleet.
    population
        About how many plans are annealed apart and then crossed, if the budget allows.
        1 is plain annealing.
    rising_prices
        Whether the price of leaving a request out rises for as long as it is out.
    """

    moves: int | None = None
    fleet_share: float = 0.65
    removed: float = 11
    string: int = 10
    blink: float = 0.0
    leave_out: bool = True
    population: int = 5
    rising_prices: bool = True

    def __post_init__(self) -> None:
        if self.moves is not None:
            require_whole("moves", self.moves, 1)
        require_share("fleet_share", self.fleet_share)
        require_positive("removed", self.removed)
        require_whole("string", self.string, 1)
        require_share("blink", self.blink)
        require_whole("population", self.population, 1)
