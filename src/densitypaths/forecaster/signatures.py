"""Keep the private fields of a result class out of the signature that help, editors and the manual show."""

import inspect
from typing import TypeVar

ResultClass = TypeVar("ResultClass", bound=type)


def hide_private_fields(result_class: ResultClass) -> ResultClass:
    """Decorate a dataclass. Its private fields are still arguments, so that `dataclasses.replace` copies them."""
    signature = inspect.signature(result_class)
    public = [parameter for name, parameter in signature.parameters.items() if not name.startswith("_")]
    result_class.__signature__ = signature.replace(parameters=public)  # type: ignore[attr-defined]
    return result_class
