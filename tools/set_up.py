"""Set up .venv with the pinned packages: `python tools/set_up.py [--run-only] [INTERPRETER]`.

Any Python 3 can run this file. It looks for one that the pins have wheels for, unless INTERPRETER names one.
"""

import argparse
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

from installers import ROOT, StepFailed, install, run_quietly

SUPPORTED = ("3.11", "3.12", "3.13")
VENV = ROOT / ".venv"
VENV_PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
WARM_UPS = ["regression_kernels", "library", "skewt_kernels", "workflow"]  # of warm_up.py, the longest first

HOW_TO_INSTALL = """Install one, and run this again:
  Debian 12 or 13, Ubuntu 24.04   sudo apt install python3-venv
  macOS                           brew install python@3.13
  Windows                         winget install Python.Python.3.13
  anywhere, with uv               uv python install 3.13"""


def answer(command: list, question: str) -> str:
    """What an interpreter prints for a line of code; empty if it cannot run it."""
    try:
        return subprocess.check_output([*command, "-c", question], stderr=subprocess.DEVNULL).decode().strip()
    except (OSError, subprocess.CalledProcessError):
        return ""


def version_of(command: list) -> str:
    return answer(command, "import sys; print('%d.%d' % sys.version_info[:2])")


def can_make_environments(command: list) -> bool:
    """Debian's Python cannot, until its venv package is installed."""
    return bool(answer(command, "import ensurepip, venv; print('yes')"))


def candidates() -> list:
    commands = [[str(VENV_PYTHON)], [sys.executable]]
    commands += [[f"python{version}"] for version in SUPPORTED]
    return commands + [["py", f"-{version}"] for version in SUPPORTED]  # the launcher of Windows


def supported_python(commands: list) -> list:
    lacking_venv = []
    for command in commands:
        version = version_of(command)
        if version in SUPPORTED:
            if can_make_environments(command):
                return command
            lacking_venv.append(version)
    if lacking_venv:
        sys.exit(
            f"Python {lacking_venv[0]} lacks venv. Install it: sudo apt install python{lacking_venv[0]}-venv"
        )
    sys.exit(f"Python {SUPPORTED[0]} to {SUPPORTED[-1]} is needed, and none was found.\n{HOW_TO_INSTALL}")


def named_python(name: str) -> list:
    """A later Python than the supported ones is taken at the user's word."""
    version = version_of([name])
    if not version:
        sys.exit(f"{name} is not a Python that can be run.")
    if version in SUPPORTED:
        return supported_python([[name]])
    if _as_numbers(version) < _as_numbers(SUPPORTED[0]):
        sys.exit(
            f"{name} is Python {version}; {SUPPORTED[0]} to {SUPPORTED[-1]} is needed.\n{HOW_TO_INSTALL}"
        )
    print(f"Python {version} is not supported: some of the pinned packages will need a compiler.")
    return [name]


def _as_numbers(version: str) -> list:
    return [int(part) for part in version.split(".")]


def was_moved() -> bool:
    """An environment's scripts name the folder that it was made in, and work only there."""
    activate = VENV_PYTHON.with_name("activate")
    return activate.exists() and os.fsencode(VENV.resolve()) not in activate.read_bytes()


def make_environment(python: list) -> None:
    inside, moved = [str(VENV_PYTHON)], was_moved()
    if moved:
        print(".venv was made in another folder, so it is made again.", flush=True)
    if moved or version_of(inside) != version_of(python):
        run_quietly([*python, "-m", "venv", "--clear", str(VENV)], {})
    if not answer(inside, "import pip; print('yes')"):  # uv makes environments without it
        run_quietly([*inside, "-m", "ensurepip"], {})


def compile_by_content(python: str, folder: str) -> None:
    """Bytecode that Python checks, now and after each edit, against its source's content in place of its date."""
    run_quietly([python, "-m", "compileall", "-q", "-f", "--invalidation-mode=checked-hash", folder], {})


def warm_up(task: str) -> None:
    variables = {"PYTHONDONTWRITEBYTECODE": "", "OPENBLAS_NUM_THREADS": "1"}
    try:
        run_quietly([str(VENV_PYTHON), "tools/warm_up.py", task], variables)
    except StepFailed as reason:
        print(
            f"{reason}\nThe set-up goes on, and what is not compiled will be when it is used.",
            file=sys.stderr,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description="Set up .venv with the pinned packages.")
    parser.add_argument(
        "interpreter", nargs="?", help="the Python to use; by default a supported one is found"
    )
    parser.add_argument(
        "--run-only", action="store_true", help="leave out the tools for tests, lint and docs"
    )
    parser.add_argument("--article", action="store_true", help="with --run-only, add what builds the article")
    arguments = parser.parse_args()
    python = named_python(arguments.interpreter) if arguments.interpreter else supported_python(candidates())
    extras = "workflow" if arguments.run_only else "workflow,article,dev,docs"
    if arguments.run_only and arguments.article:
        extras += ",article"
    tasks = WARM_UPS if arguments.run_only else [*WARM_UPS, "development"]
    print(f"Installing the pinned packages in .venv, with Python {version_of(python)}.", flush=True)
    try:
        make_environment(python)
        install(str(VENV_PYTHON), ["--constraint=requirements.lock", "--editable", f".[{extras}]"])
        print("Compiling the code that a run uses.", flush=True)
        compile_by_content(str(VENV_PYTHON), "src")
    except StepFailed as reason:
        sys.exit(f"{reason}\ndocs/installing.md says what is supported.")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(warm_up, tasks))


if __name__ == "__main__":
    main()
