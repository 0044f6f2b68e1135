"""Extensions of click: options that are listed under headings, and types for compound values."""

from collections.abc import Callable
from typing import Any

import click


class ParsedType(click.ParamType):
    """The type of a value that `parse` converts. Its name, such as FIRST:LAST, shows how the value is written."""

    def __init__(self, name: str, parse: Callable[[str], Any]) -> None:
        self.name, self._parse = name, parse

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            return self._parse(value)
        except ValueError:
            self.fail(f"{value!r} is not written like {self.name}.", param, ctx)


def pair(mark: str, left: Callable[[str], Any], right: Callable[[str], Any]) -> Callable[[str], tuple]:
    """Return a parser of two values that are separated by `mark`."""

    def parse(text: str) -> tuple:
        first, second = text.split(mark, 1)
        return left(first.strip()), right(second.strip())

    return parse


def one_of(*names: str) -> click.Choice:
    return click.Choice(names, case_sensitive=False)


def as_mapping(noun: str, advice: str = "") -> Callable[[click.Context, click.Parameter, Any], dict]:
    """Return a callback that collects a repeated KEY=VALUE option. `noun` describes a key, for the error message."""

    def collect(ctx: click.Context, param: click.Parameter, pairs: Any) -> dict:
        if len(dict(pairs)) < len(pairs):
            raise click.ClickException(f"{param.opts[0]} names {noun} twice. {advice}".strip())
        return dict(pairs)

    return collect


NUMBERS = ParsedType("0.1,0.2,...", lambda text: [float(part) for part in text.split(",")])


class GroupedOption(click.Option):
    """An option that `--help` lists under a heading."""

    heading = "Other"


def option(*declarations: str, **settings: Any) -> GroupedOption:
    """Return an option, from the same arguments as `click.option` takes."""
    return GroupedOption(declarations, **settings)


def group(heading: str, *options: GroupedOption) -> list[GroupedOption]:
    """Put the options under one heading of `--help`, and return them."""
    for member in options:
        member.heading = heading
    return list(options)


class GroupedCommand(click.Command):
    """A command whose `--help` lists the options under their headings."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for param in self.get_params(ctx):
            if isinstance(param, click.Option) and (record := param.get_help_record(ctx)):
                sections.setdefault(getattr(param, "heading", GroupedOption.heading), []).append(record)
        for heading, records in sections.items():
            with formatter.section(heading):
                formatter.write_dl(records)
