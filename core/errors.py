"""The errors that the package raises."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Outcome = TypeVar("Outcome")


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


class OutOfMemoryError(HermiteError, MemoryError):
    """The machine could not hold the job. Programs that catch `MemoryError` still get it."""

    def __str__(self) -> str:
        return "there is not enough memory; ask for less detail, or take fewer points at a time"


def reports_memory(job: Callable[Arguments, Outcome]) -> Callable[Arguments, Outcome]:
    """Makes an entry point end in an `OutOfMemoryError` where it runs out of memory."""

    @wraps(job)
    def reporting(*arguments: Arguments.args, **options: Arguments.kwargs) -> Outcome:
        try:
            return job(*arguments, **options)
        except MemoryError:
            pass
        # Only out here, so that no traceback holds on to the arrays of the failed job.
        raise OutOfMemoryError

    return reporting
