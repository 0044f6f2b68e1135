"""Write requirements.lock from pyproject.toml, or check it on each supported platform, through uv."""

import itertools
import subprocess
import sys

import click
from installers import ROOT
from interpreters import SUPPORTED

LOCK = "requirements.lock"
PLATFORMS = {
    "Linux, x86-64": "x86_64-manylinux_2_28",
    "Linux, ARM": "aarch64-manylinux_2_28",
    "macOS, Apple silicon": "aarch64-apple-darwin",
    "macOS, Intel": "x86_64-apple-darwin",
    "Windows, x86-64": "x86_64-pc-windows-msvc",
}
# Snakemake needs it, and it was never published as a wheel. It is pure Python, so it needs no compiler.
SOURCE_ONLY = "connection-pool"
COMPILE = [sys.executable, "-m", "uv", "pip", "compile", "--quiet", "--no-annotate", "--system-certs"]


@click.group()
def main() -> None:
    """Write or check requirements.lock."""


@main.command()
@click.option("--upgrade", is_flag=True, help="Take the newest versions, in place of keeping those pinned.")
def write(upgrade: bool) -> None:
    """Resolve for all platforms at once, with markers where they need different versions."""
    command = [*COMPILE, "pyproject.toml", "--all-extras", "--universal", "--python-version", SUPPORTED[0]]
    command += ["--fork-strategy", "fewest", "--custom-compile-command", "make lock", "--output-file", LOCK]
    if upgrade:
        command.append("--upgrade")
    sys.exit(subprocess.run(command, cwd=ROOT, stdout=subprocess.DEVNULL).returncode)


@main.command()
def check() -> None:
    """Check on each platform and Python that the pins have wheels, satisfy pyproject.toml and are complete."""
    failures = 0
    for (name, platform), python in itertools.product(PLATFORMS.items(), SUPPORTED):
        target = ["--python-platform", platform, "--python-version", python, "--no-header"]
        target += ["--only-binary", ":all:", "--no-binary", SOURCE_ONLY]
        pinned = _resolve([LOCK, "--no-deps", *target])
        needed = _resolve(["pyproject.toml", "--all-extras", "--constraints", LOCK, *target])
        if pinned and needed and needed <= pinned:
            click.echo(f"{name}, Python {python}: {len(pinned)} packages")
        else:
            failures += 1
            unpinned = sorted(needed - pinned) if pinned else []
            click.echo(f"{name}, Python {python}: FAILED {' '.join(unpinned)}")
    sys.exit(bool(failures))


def _resolve(arguments: list[str]) -> set[str]:
    """Return the pins that uv resolves. The set is empty if there is no solution, and uv then prints why."""
    uv = subprocess.run([*COMPILE, *arguments], cwd=ROOT, stdout=subprocess.PIPE, text=True)
    return set(uv.stdout.split())


if __name__ == "__main__":
    main()
