"""The errors that the package raises."""


class HermiteError(ValueError):
    """Input that cannot be used. The message names the cause and, if there is one, the sample."""


class TooManyPointsError(HermiteError):
    """The result would be larger than the caller allows."""

    def __init__(self, count: float, limit: float, cause: str | None = None) -> None:
        super().__init__(count, limit, cause)
        self.count = count
        self.limit = limit
        self.cause = cause  # the value to blame, if it is not the levels or a tolerance

    def __str__(self) -> str:
        remedy = "ask for fewer" if self.cause else "use fewer levels or a larger tolerance"
        return (
            f"{self.cause or 'refining'} would take {self.count:,.0f} points, more than the limit "
            f"of {self.limit:,.0f}; {remedy}, or raise max_points"
        )
