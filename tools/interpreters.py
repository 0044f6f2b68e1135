"""Find a Python for which all the pinned packages have wheels, or have uv supply one."""

import ast
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from installers import StepFailed, install_uv, pip_settings, run_quietly, settings_for_uv

SUPPORTED = ("3.11", "3.12", "3.13")
NONE_FOUND = f"Python {SUPPORTED[0]} to {SUPPORTED[-1]} is needed, and none was found."
HOW_TO_INSTALL = """Install one, and run this again:
  Debian 12 or 13, Ubuntu 24.04   sudo apt install python3-venv
  macOS                           brew install python@3.13
  Windows                         winget install Python.Python.3.13"""
CONNECTION_SETTINGS = ("cert", "client-cert", "proxy", "timeout", "default-timeout", "retries")  # of pip
# In a virtual environment, this prints the interpreter that the environment was made from.
PRINT_BASE_INTERPRETER = "import sys; print(ascii(getattr(sys, '_base_executable', sys.executable)))"


def python_in(environment: Path) -> str:
    """Return the path of a virtual environment's interpreter."""
    return str(environment / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))


def output_of(command: list, code: str) -> str:
    """Return what an interpreter prints for a line of code, or an empty text if it cannot run it."""
    try:
        return subprocess.check_output([*command, "-c", code], stderr=subprocess.DEVNULL).decode().strip()
    except (OSError, subprocess.CalledProcessError):
        return ""


def version_of(command: list) -> str:
    """Return an interpreter's version, such as 3.11, or an empty text if it cannot be run."""
    return output_of(command, "import sys; print('%d.%d' % sys.version_info[:2])")


def base_interpreter(command: list) -> str:
    """Return the path of the Python behind a command, outside any virtual environment."""
    return ast.literal_eval(output_of(command, PRINT_BASE_INTERPRETER))


def find_python(environment: Path) -> str:
    """Return a supported Python: that of the environment, or else one on this machine, or else one from uv."""
    commands = [[python_in(environment)], [sys.executable]]
    commands += [[f"python{version}"] for version in SUPPORTED]
    commands += [["py", f"-{version}"] for version in SUPPORTED]  # the launcher of Windows
    problem, advice = NONE_FOUND, HOW_TO_INSTALL
    for command in commands:
        version = version_of(command)
        if version in SUPPORTED:
            if _has_venv(command):
                return base_interpreter(command)
            problem, advice = _lacks_venv(version)
    print(f"{problem}\nAsking uv for Python {SUPPORTED[-1]}, which it downloads if need be.", flush=True)
    try:
        python = _python_from_uv()
    except StepFailed as reason:
        sys.exit(f"{reason}\nuv could not supply a Python. {advice}")
    print(f"uv supplied {python}.", flush=True)
    return python


def check_named_python(name: str) -> str:
    """Return the Python that the user named. One that is too old is refused, and one that is too new is tried."""
    version = version_of([name])
    if not version:
        sys.exit(f"{name} is not a Python that can be run.")
    if _as_numbers(version) < _as_numbers(SUPPORTED[0]):
        sys.exit(
            f"{name} is Python {version}; {SUPPORTED[0]} to {SUPPORTED[-1]} is needed.\n{HOW_TO_INSTALL}"
        )
    if not _has_venv([name]):
        sys.exit(" ".join(_lacks_venv(version)))
    if version not in SUPPORTED:
        print(f"Python {version} is not supported: some of the pinned packages will need a compiler.")
    return base_interpreter([name])


def _python_from_uv() -> str:
    """Have uv install a supported Python in its own folder. If uv is absent, it is installed temporarily."""
    variables = {"UV_PYTHON_PREFERENCE": "only-managed", "UV_SYSTEM_CERTS": "1"}
    with tempfile.TemporaryDirectory() as folder:
        uv = ["uv"]
        if not shutil.which("uv"):
            run_quietly([sys.executable, "-m", "venv", folder])
            python = python_in(Path(folder))
            install_uv(python)
            uv = [python, "-m", "uv"]
            connection = {
                name: value for name, value in pip_settings(python).items() if name in CONNECTION_SETTINGS
            }
            _, connection_variables = settings_for_uv(connection)
            variables.update(connection_variables)
        # Unlike `uv python install`, this puts nothing on the user's PATH.
        command = [*uv, "run", "--quiet", "--no-project", "--python", SUPPORTED[-1]]
        printed = run_quietly([*command, "python", "-c", PRINT_BASE_INTERPRETER], variables)
    return ast.literal_eval(printed.splitlines()[-1])


def _has_venv(command: list) -> bool:
    """Tell whether a Python can make environments. Debian's cannot, until its venv package is installed."""
    return bool(output_of(command, "import ensurepip, venv; print('yes')"))


def _lacks_venv(version: str) -> tuple:
    """Return the problem and the advice for a Python that cannot make environments."""
    return f"Python {version} lacks venv.", f"Install the missing part: sudo apt install python{version}-venv"


def _as_numbers(version: str) -> list:
    return [int(part) for part in version.split(".")]
