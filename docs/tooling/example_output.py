"""Run the examples of the forecaster's pages, and put what they print and draw into the pages.

    python docs/tooling/example_output.py

A `text` block that directly follows a `sh` or `python` block holds that block's output.
"""

import contextlib
import io
import re
import shlex
import tempfile
from pathlib import Path
from typing import Any

from click.testing import CliRunner
from PIL import Image

from densitypaths.cli.commands import main

DOCS = Path(__file__).resolve().parents[1]
PAGES = ("walkthrough-forecaster.md", "forecasting.md", "time.md")
PICTURES = {"forecaster-fan.png": "annual/fan.png", "forecaster-densities.png": "annual/densities.png"}
_EXAMPLE = re.compile(r"(```(sh|python)\n((?:(?!```).)*)```)(\n\n```text\n.*?```)?", re.S)
_NEEDS_A_HUB = "tasks.json"


def with_output(page: str, scope: dict[str, Any]) -> str:
    """The page with fresh output. Its examples run in the current folder, and its Python in `scope`."""

    def rerun(example: re.Match[str]) -> str:
        block, language, code, output = example.groups()
        if _NEEDS_A_HUB in code:
            return example[0]
        printed = _run_python(code, scope) if language == "python" else _run_commands(code)
        lines = "".join(f"{line.rstrip()}\n" for line in printed.splitlines())
        return f"{block}\n\n```text\n{lines}```" if output else block

    return _EXAMPLE.sub(rerun, page)


def _run_python(code: str, scope: dict[str, Any]) -> str:
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(code, scope)
    return printed.getvalue()


def _run_commands(code: str) -> str:
    """`densitypaths` and `head -N FILE` are run. Other lines, such as those that install, are not."""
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


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name in PAGES:
            (DOCS / name).write_text(with_output((DOCS / name).read_text("utf-8"), {}), "utf-8")
        for name, source in PICTURES.items():
            Image.open(source).convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE).save(
                DOCS / "images" / name, optimize=True
            )
