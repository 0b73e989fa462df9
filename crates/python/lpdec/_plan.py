"""What `Code.plan` returns."""

from dataclasses import asdict, dataclass


@dataclass(frozen=True, repr=False, kw_only=True)
class Plan:
    """How far a code decodes and at what cost. A figure that does not apply is `None`.

    Attributes:
        metric: The metric's name.
        adjusted_rate: (k - 1)/n.
        paper_limit_delta, optimal_limit_delta: The delta that interpolation approaches with the
            paper's weights and with the optimal ones.
        min_distance_bound, unique_radius: A lower bound on the minimum distance, and half of it.
        roth_siegel_radius: The Lee radius of that decoder, if it covers the code.
        largest_radius, largest_delta: How far interpolation reaches within the limits.
        auto_radius, auto_delta: How far any algorithm does.
        radius, delta: What was asked about. The rest describes that.
        auto_within_limits: Whether the default algorithm, `auto`, is expected to reach it.
        algorithm: What `auto` would run, if anything reaches it.
        within_limits: Whether interpolation reaches it.
        constraints, list_bound, work, memory: What interpolation would cost.
    """

    auto_within_limits: bool | None = None
    metric: str
    adjusted_rate: float
    paper_limit_delta: float | None
    optimal_limit_delta: float | None
    min_distance_bound: float | None
    unique_radius: float | None
    roth_siegel_radius: int | None
    largest_radius: float | None
    largest_delta: float | None
    auto_radius: float | None
    auto_delta: float | None
    radius: float | None = None
    delta: float | None = None
    algorithm: str | None
    within_limits: bool | None = None
    constraints: int | None = None
    list_bound: int | None = None
    work: float | None = None
    memory: int | None = None

    def __repr__(self) -> str:
        given = {name: value for name, value in asdict(self).items() if value is not None}
        return "<Plan" + "".join(f"\n  {name:<20} {value}" for name, value in given.items()) + ">"
