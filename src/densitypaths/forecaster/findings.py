"""Records of how a forecaster's input was read, which the summary and the History show to the user."""

from dataclasses import dataclass
from enum import StrEnum


class DecidedBy(StrEnum):
    """What settled a question about the input."""

    USER = "as stated"
    DATA = "inferred"
    CONVENTION = "assumed"


@dataclass(frozen=True)
class Finding:
    """One thing that was settled about the input, such as its frequency."""

    topic: str  # a capitalised word or two, such as "Frequency"
    text: str  # a phrase without a full stop, such as "a horizon counts quarters"
    decided_by: DecidedBy | None = None  # None for a plain description, where there was nothing to decide
    option: str = ""  # the option that overrides it, spelled by `argument`

    @property
    def statement(self) -> str:
        """Return the text, followed by who decided it and the option that overrides it."""
        if self.decided_by is None:
            return self.text
        is_open = self.option and self.decided_by is not DecidedBy.USER
        override = f"; change with {self.option}" if is_open else ""
        return f"{self.text} ({self.decided_by}{override})"
