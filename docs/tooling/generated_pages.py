"""What the site adds to the plain pages: the navigation, the API reference and the commands' help."""

import inspect
import shutil
from collections.abc import Iterator
from pathlib import Path

import click
from docutils import nodes
from sphinx.application import Sphinx

import densitypaths
from densitypaths.cli.commands import main

# A page that is not listed goes to the end.
NAVIGATION = {
    "Tutorials": ["walkthrough-reviewer", "walkthrough-forecaster"],
    "How to": ["installing", "recipes", "forecasting", "backtests", "hubs", "data", "upgrading"],
    "Explanation": ["method", "estimators", "replication", "performance", "development"],
    "Reference": ["glossary", "files", "time", "configuration", "paper-map", "api", "commands"],
}
# The section of the API reference for each part of the package.
API_SECTIONS = {
    "forecaster": "From tables of forecasts",
    "marginals": "Marginal distributions",
    "dependence": "Dependence and joint paths",
    "targets": "Targets",
    "evaluation": "Scores",
    "errors": "Errors and warnings",
}
HELP_WIDTH = 88


def navigation(pages: set[str]) -> Iterator[str]:
    groups = {caption: [f"docs/{name}" for name in names] for caption, names in NAVIGATION.items()}
    groups["Reference"] += sorted(pages.difference(["README"], *groups.values()))
    for caption, names in groups.items():
        entries = "\n".join(name for name in names if name in pages)
        yield f"```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{entries}\n```"


def api_reference() -> Iterator[str]:
    sections: dict[str, list[str]] = {title: [] for title in API_SECTIONS.values()}
    for name in densitypaths.__all__:
        item = getattr(densitypaths, name)
        if inspect.isclass(item):
            kind = "autoexception" if issubclass(item, Exception) else "autoclass"
            directive = f".. {kind}:: densitypaths.{name}\n   :members:"
        else:
            directive = f".. autofunction:: densitypaths.{name}"
        sections.setdefault(API_SECTIONS.get(item.__module__.split(".")[1], "Other"), []).append(directive)
    for title, directives in sections.items():
        yield f"## {title}"
        yield from (
            f"```{{eval-rst}}\n{directive}\n```" for directive in sorted(directives, key=_functions_first)
        )


def _functions_first(directive: str) -> bool:
    return "autofunction" not in directive


def command_reference() -> Iterator[str]:
    top = click.Context(main, info_name="densitypaths", terminal_width=HELP_WIDTH, **main.context_settings)
    for context in [top, *(click.Context(command, top, name) for name, command in main.commands.items())]:
        yield f"## {context.command_path}"
        yield f"```text\n{context.get_help()}\n```"


def extend_page(app: Sphinx, name: str, source: list[str]) -> None:
    additions = {
        "README": lambda: navigation(app.env.found_docs),
        "docs/api": api_reference,
        "docs/commands": command_reference,
    }
    if name in additions:
        source[0] = "\n\n".join([source[0], *additions[name]()])


def set_dashes(app: Sphinx, tree: nodes.document) -> None:
    """Sphinx leaves the dash after a parameter's name to the smart quotes, which are off."""
    for text in list(tree.findall(nodes.Text)):
        if text == " -- ":
            text.parent.replace(text, nodes.Text(" \N{EN DASH} "))


def copy_home_page(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        shutil.copy(Path(app.outdir, "README.html"), Path(app.outdir, "index.html"))


def setup(app: Sphinx) -> None:
    app.connect("source-read", extend_page)
    app.connect("doctree-read", set_dashes)
    app.connect("build-finished", copy_home_page, priority=100)
