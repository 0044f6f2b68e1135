"""Set up .venv with the pinned packages: `python tools/set_up.py [INTERPRETER]`.

Any Python 3 can run this file. It looks for one that the pins have wheels for, unless INTERPRETER names one.
"""

import os
import subprocess
import sys
from pathlib import Path

SUPPORTED = ("3.11", "3.12", "3.13")
ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
VENV_PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
LAST_LINES = 20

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


def run_quietly(command: list) -> None:
    try:
        subprocess.check_output(command, cwd=str(ROOT), stderr=subprocess.STDOUT)
    except subprocess.CalledProcessError as failure:
        print("\n".join(failure.output.decode(errors="replace").splitlines()[-LAST_LINES:]), file=sys.stderr)
        sys.exit(f"This failed: {' '.join(command)}\ndocs/installing.md says what is supported.")


def main(arguments: list) -> None:
    python = named_python(arguments[0]) if arguments else supported_python(candidates())
    version, inside = version_of(python), [str(VENV_PYTHON)]
    print(f"Installing the pinned packages in .venv, with Python {version}.", flush=True)
    if version_of(inside) != version:
        run_quietly([*python, "-m", "venv", "--clear", str(VENV)])
    if not answer(inside, "import pip; print('yes')"):  # uv makes environments without it
        run_quietly([*inside, "-m", "ensurepip"])
    install = [*inside, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    run_quietly([*install, "--requirement", "requirements.lock"])
    run_quietly([*install, "--no-deps", "--editable", "."])


if __name__ == "__main__":
    main(sys.argv[1:])
