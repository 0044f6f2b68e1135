"""Set up .venv with the pinned packages: `python tools/set_up.py [--run-only] [INTERPRETER]`.

Any Python from 3.6 on can run this file and the two that it imports, so they use no newer syntax.
"""

import argparse
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from installers import ROOT, StepFailed, install, run_quietly
from interpreters import check_named_python, find_python, output_of, python_in, version_of

VENV = ROOT / ".venv"
WARM_UPS = ["regression_kernels", "library", "skewt_kernels", "workflow"]  # in warm_up.py; the longest first
READ_ONLY = """{folder} cannot be written, so .venv cannot be set up.
Copy the project to a folder of your own. Or leave it where it is, install it in another environment
of Python 3.11 to 3.13, and send the output elsewhere with --directory:
  python -m pip install --constraint requirements.lock ".[workflow]"
  python -m densitypaths.replication.run --directory FOLDER"""


def was_moved(environment: Path) -> bool:
    """Tell whether an environment was made in another folder. Its scripts name that folder, and work only there."""
    activate = Path(python_in(environment)).with_name("activate")
    return activate.exists() and os.fsencode(environment.resolve()) not in activate.read_bytes()


def make_environment(environment: Path, python: str) -> None:
    """Make a virtual environment with pip, unless a usable one of this Python's version is already there.

    `python` must lie outside the environment, since Windows cannot delete a program that is running.
    """
    own_python, moved = python_in(environment), was_moved(environment)
    if moved or version_of([own_python]) != version_of([python]):
        if os.name == "nt" and Path(sys.prefix).resolve() == environment.resolve():
            sys.exit(".venv must be made again. Run `deactivate`, and start the set-up with `py`.")
        if moved:
            print(".venv was made in another folder, so it is made again.", flush=True)
        run_quietly([python, "-m", "venv", "--clear", str(environment)])
    if not output_of([own_python], "import pip; print('yes')"):  # uv makes environments without it
        run_quietly([own_python, "-m", "ensurepip"])


def compile_by_content(python: str, folder: str) -> None:
    """Compile bytecode that Python checks against the content of its source, so that no edit goes unnoticed."""
    run_quietly([python, "-m", "compileall", "-q", "-f", "--invalidation-mode=checked-hash", folder])


def warm_up(task: str) -> None:
    """Run one task of warm_up.py. A failure costs only time later, so it does not stop the set-up."""
    variables = {"PYTHONDONTWRITEBYTECODE": "", "OPENBLAS_NUM_THREADS": "1"}
    try:
        run_quietly([python_in(VENV), "tools/warm_up.py", task], variables)
    except StepFailed as reason:
        print(f"{reason}\nThe set-up goes on. That code will be compiled on first use.", file=sys.stderr)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description="Set up .venv with the pinned packages.")
    parser.add_argument(
        "interpreter", nargs="?", help="the Python to use; by default a supported one is found"
    )
    parser.add_argument(
        "--run-only",
        action="store_true",
        help="leave out the tools for the tests, the manual and the article",
    )
    parser.add_argument("--article", action="store_true", help="with --run-only, add what builds the article")
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments()
    folder = VENV if VENV.exists() else ROOT
    if not os.access(folder, os.W_OK):
        sys.exit(READ_ONLY.format(folder=folder))
    if arguments.run_only:
        extras, tasks = ("workflow,article" if arguments.article else "workflow"), WARM_UPS
    else:
        extras, tasks = "workflow,article,dev,docs", [*WARM_UPS, "development"]
    python = check_named_python(arguments.interpreter) if arguments.interpreter else find_python(VENV)
    print(f"Installing the pinned packages in .venv, with Python {version_of([python])}.", flush=True)
    try:
        make_environment(VENV, python)
        install(python_in(VENV), ["--constraint=requirements.lock", "--editable", f".[{extras}]"])
        print("Compiling the code that a run uses.", flush=True)
        compile_by_content(python_in(VENV), "src")
    except StepFailed as reason:
        sys.exit(f"{reason}\ndocs/installing.md says what is supported.")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(warm_up, tasks))


if __name__ == "__main__":
    main()
