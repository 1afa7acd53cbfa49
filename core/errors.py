"""The errors that the package raises."""


class HermiteError(ValueError):
    """Input that cannot be used. The message names the cause and, if there is one, the sample."""


class TooManyPointsError(HermiteError):
    """The result would be larger than the caller allows."""

    def __init__(self, count: float, limit: float) -> None:
        super().__init__(count, limit)
        self.count = count
        self.limit = limit

    def __str__(self) -> str:
        return (
            f"refining would take {self.count:,.0f} points, more than the limit of "
            f"{self.limit:,.0f}; use fewer levels or a larger tolerance, or raise max_points"
        )
