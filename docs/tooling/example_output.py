"""Run the examples of the forecaster's pages, and put what they print and draw into the pages.

    python docs/tooling/example_output.py [PAGE ...]

A `text` block that directly follows a `sh` or `python` block holds that block's output. If it ends with a line of
three dots, it shows a summary's tables and leaves out the notes below them. A `text` block that follows a file's name
and a colon, as in "`fan.csv`:", is saved under that name for the examples after it.
"""

import contextlib
import io
import re
import shlex
import sys
import tempfile
from pathlib import Path
from typing import Any

from click.testing import CliRunner
from PIL import Image

from densitypaths.cli.commands import main

DOCS = Path(__file__).resolve().parents[1]
WALKTHROUGH = "walkthrough-forecaster.md"
PAGES = (WALKTHROUGH, "recipes.md", "forecasting.md", "time.md")
PICTURES = {"forecaster-fan.png": "annual/fan.png", "forecaster-densities.png": "annual/densities.png"}
_EXAMPLE = re.compile(r"(```(sh|python)\n((?:(?!```).)*)```)(\n\n```text\n.*?```)?", re.S)
_INPUT_FILE = re.compile(r"`(\w+\.csv)`:\n\n```text\n(.*?)```", re.S)
_NEEDS_A_HUB = "tasks.json"
_ELLIPSIS, _START_OF_NOTES = "...\n", "\nFormula "


def with_output(page: str, scope: dict[str, Any]) -> str:
    """Return the page with fresh output. Its examples run in the current folder, and its Python in `scope`."""

    def rerun(example: re.Match[str]) -> str:
        block, language, code, shown = example.groups()
        if _NEEDS_A_HUB in code:
            return example[0]
        printed = _run_python(code, scope) if language == "python" else _run_commands(code)
        if not shown:
            return block
        if shown.endswith(f"\n{_ELLIPSIS}```"):
            printed = printed.partition(_START_OF_NOTES)[0] + _ELLIPSIS
        lines = "".join(f"{line.rstrip()}\n" for line in printed.splitlines())
        return f"{block}\n\n```text\n{lines}```"

    for name, content in _INPUT_FILE.findall(page):
        Path(name).write_text(content, "utf-8")
    return _EXAMPLE.sub(rerun, page)


def _run_python(code: str, scope: dict[str, Any]) -> str:
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(code, scope)
    return printed.getvalue()


def _run_commands(code: str) -> str:
    """Run the lines `densitypaths ...` and `head -N FILE`, and return what they print. Other lines are skipped."""
    printed = ""
    for line in code.replace("\\\n", " ").splitlines():
        match shlex.split(line, comments=True):
            case ["densitypaths", *arguments]:
                done = CliRunner().invoke(main, arguments, catch_exceptions=False)
                if done.exit_code:
                    raise RuntimeError(f"{line}\n{done.output}")
                printed += done.output
            case ["head", count, path]:
                printed += "".join(Path(path).read_text("utf-8").splitlines(keepends=True)[: -int(count)])
    return printed


def refresh(name: str) -> None:
    """Rewrite one page's output, and the pictures too if it is the walk-through."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        (DOCS / name).write_text(with_output((DOCS / name).read_text("utf-8"), {}), "utf-8")
        if name == WALKTHROUGH:
            for picture, source in PICTURES.items():
                image = Image.open(source).convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE)
                image.save(DOCS / "images" / picture, optimize=True)


if __name__ == "__main__":
    for page_name in sys.argv[1:] or PAGES:
        refresh(Path(page_name).name)
