"""Collect the inferences that the stages of the reader make, and the errors that they find."""

from collections.abc import Callable, Iterable
from typing import ParamSpec, TypeVar

from densitypaths.errors import InputError, warn
from densitypaths.forecaster.findings import DecidedBy, Finding

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_TOPICS = (
    "Columns",
    "Unused",
    "Densities",
    "Dates",
    "Frequency",
    "Origins",
    "Horizons",
    "Actuals",
    "Values",
    "Notes",
)


class Findings(list[Finding]):
    """The records of how one series was read."""

    def add(self, topic: str, text: str, decided_by: DecidedBy | None = None, option: str = "") -> None:
        """Record something that the user, the data or a safe convention settles."""
        self.append(Finding(topic, text, decided_by, option))

    def assume(self, topic: str, text: str, option: str, *, doubt: str, code: str) -> None:
        """Record an assumption that may well be wrong, and warn of it. `doubt` explains the alternatives."""
        self.add(topic, text, DecidedBy.CONVENTION, option)
        warn(f"{doubt} {text}.", code=code)

    def in_order(self) -> tuple[Finding, ...]:
        """Return the distinct records by topic. A topic's description comes before what was decided about it."""
        return tuple(
            sorted(
                dict.fromkeys(self), key=lambda each: (_TOPICS.index(each.topic), each.decided_by is not None)
            )
        )


class SeveralProblems(InputError):
    """Errors that do not depend on each other, so that the user can correct them all at once."""

    causes: list[InputError]


def combined_error(errors: Iterable[InputError]) -> InputError:
    """Return one error that lists all of these, or the only one."""
    parts = [
        part for error in errors for part in (error.causes if isinstance(error, SeveralProblems) else [error])
    ]
    causes = list({str(part): part for part in parts}.values())
    if len(causes) == 1:
        return causes[0]
    listing = "".join(f"\n({number}) {cause}" for number, cause in enumerate(causes, start=1))
    error = SeveralProblems(f"The input has {len(causes)} problems.{listing}")
    error.causes = causes
    return error


class Problems(list[InputError]):
    """The errors of steps that do not depend on each other."""

    def attempt(
        self, step: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Result | None:
        """Return the result of a step. If it raises `InputError`, keep the error for later and return None."""
        try:
            return step(*args, **kwargs)
        except InputError as error:
            self.append(error)
            return None

    def passes(
        self, check: Callable[Arguments, None], *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> bool:
        """Run a check as `attempt` does, and return whether it raised nothing."""
        before = len(self)
        self.attempt(check, *args, **kwargs)
        return len(self) == before


def unless_faulty(
    step: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs
) -> Result | None:
    """Return the result of a step that only gives a hint, or None if it raises `InputError`."""
    return Problems().attempt(step, *args, **kwargs)
