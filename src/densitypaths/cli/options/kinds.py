"""Options in titled groups, and the types of their values."""

from collections.abc import Callable
from typing import Any

import click


class Written(click.ParamType):
    """A value that `parse` reads, and whose name shows how to write it."""

    def __init__(self, name: str, parse: Callable[[str], Any]) -> None:
        self.name, self._parse = name, parse

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            return self._parse(value)
        except ValueError:
            self.fail(f"{value!r} is not written like {self.name}.", param, ctx)


def pair(mark: str, left: Callable[[str], Any], right: Callable[[str], Any]) -> Callable[[str], tuple]:
    """A parser of two values with this mark between them."""

    def parse(text: str) -> tuple:
        first, second = text.split(mark, 1)
        return left(first.strip()), right(second.strip())

    return parse


def one_of(*names: str) -> click.Choice:
    return click.Choice(names, case_sensitive=False)


def as_mapping(noun: str, advice: str = "") -> Callable[[click.Context, click.Parameter, Any], dict]:
    """The callback of an option that takes KEY=VALUE many times, where `noun` says what a key is."""

    def collect(ctx: click.Context, param: click.Parameter, pairs: Any) -> dict:
        if len(dict(pairs)) < len(pairs):
            raise click.ClickException(f"{param.opts[0]} names {noun} twice. {advice}".strip())
        return dict(pairs)

    return collect


NUMBERS = Written("0.1,0.2,...", lambda text: [float(part) for part in text.split(",")])


class GroupedOption(click.Option):
    """An option that `--help` lists under a heading."""

    heading = "Other"


def option(*declarations: str, **settings: Any) -> GroupedOption:
    """Takes what `click.option` takes."""
    return GroupedOption(declarations, **settings)


def group(heading: str, *options: GroupedOption) -> list[GroupedOption]:
    for member in options:
        member.heading = heading
    return list(options)


class GroupedCommand(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for param in self.get_params(ctx):
            if isinstance(param, click.Option) and (record := param.get_help_record(ctx)):
                sections.setdefault(getattr(param, "heading", GroupedOption.heading), []).append(record)
        for heading, records in sections.items():
            with formatter.section(heading):
                formatter.write_dl(records)
