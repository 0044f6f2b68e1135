"""Install packages with uv, following the user's settings for pip. Where uv cannot do that, use pip."""

import ast
import os
import subprocess
import sys
from pathlib import Path
from typing import Optional

ROOT = Path(__file__).resolve().parents[1]
UV = "uv~=0.13.0"
PIP_INSTALL = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
LINES_SHOWN = 20  # of a failed command's output

# uv reads none of pip's settings. They are passed in environment variables, because a flag would show
# any password in the list of processes.
UV_VARIABLES = {
    "index-url": ["UV_DEFAULT_INDEX"],
    "extra-index-url": ["UV_INDEX"],
    "find-links": ["UV_FIND_LINKS"],
    "trusted-host": ["UV_INSECURE_HOST"],
    "cert": ["SSL_CERT_FILE"],
    "client-cert": ["SSL_CLIENT_CERT"],
    "proxy": ["HTTP_PROXY", "HTTPS_PROXY", "http_proxy", "https_proxy"],
    "timeout": ["UV_HTTP_TIMEOUT"],
    "default-timeout": ["UV_HTTP_TIMEOUT"],
    "retries": ["UV_HTTP_RETRIES"],
}
# What separates the items in uv's variable, for the settings that are lists.
SEPARATORS = {"extra-index-url": " ", "find-links": ",", "trusted-host": " "}
# These change neither what is installed in .venv nor where it comes from.
IGNORED_SETTINGS = {
    "break-system-packages",
    "cache-dir",
    "config-file",
    "disable-pip-version-check",
    "no-color",
    "no-input",
    "no-python-version-warning",
    "no-warn-script-location",
    "progress-bar",
    "quiet",
    "require-virtualenv",
    "root-user-action",
    "verbose",
}


class StepFailed(Exception):
    """A step of the set-up failed. The message gives the reason."""


def run_quietly(command: list, variables: Optional[dict] = None) -> str:
    """Run a command in the project's folder, with `variables` added to its environment, and return its output."""
    environment = {**os.environ, **(variables or {})}
    try:
        printed = subprocess.check_output(command, cwd=str(ROOT), env=environment, stderr=subprocess.STDOUT)
    except subprocess.CalledProcessError as failure:
        last_lines = failure.output.decode(errors="replace").splitlines()[-LINES_SHOWN:]
        raise StepFailed("\n".join([f"This failed: {' '.join(command)}", *last_lines])) from None
    return printed.decode(errors="replace")


def pip_settings(python: str) -> dict:
    """Return the settings that `pip install` takes from pip's files and variables."""
    listing = run_quietly([python, "-m", "pip", "config", "list"], {"PIP_QUIET": "0", "PIP_VERBOSE": "0"})
    settings = {}
    for section in ("global.", "install.", ":env:."):  # a later section overrides an earlier one
        for line in listing.splitlines():
            if line.startswith(section):
                name, _, quoted = line[len(section) :].partition("=")
                value = ast.literal_eval(quoted)
                if value:
                    settings[name] = value
    return settings


def settings_for_uv(settings: dict) -> tuple:
    """Translate pip's settings into flags and environment variables for uv."""
    flags, variables = ["--system-certs"], {}
    for name, value in settings.items():
        if name in UV_VARIABLES:
            joined = SEPARATORS[name].join(value.split()) if name in SEPARATORS else value
            variables.update(dict.fromkeys(UV_VARIABLES[name], joined))
        elif name == "constraint":
            flags += [f"--constraint={path}" for path in value.split()]
        elif name == "no-index":
            if value.lower() in ("1", "y", "yes", "t", "true", "on"):
                flags.append("--no-index")
        elif name == "no-cache-dir":  # pip takes any value for yes
            flags.append("--no-cache")
        elif name not in IGNORED_SETTINGS:
            raise StepFailed(f"pip's setting {name} cannot be passed on to uv.")
    if "extra-index-url" in settings:
        # As pip does. Otherwise uv would look no further than the first index that has any version of a package.
        flags.append("--index-strategy=unsafe-best-match")
    return flags, variables


def install_uv(python: str) -> None:
    run_quietly([python, *PIP_INSTALL, "--only-binary=uv", UV])


def install(python: str, arguments: list) -> None:
    """Install packages in this Python's environment. The arguments must suit both pip and `uv pip`."""
    try:
        flags, variables = settings_for_uv(pip_settings(python))
        install_uv(python)
        run_quietly([python, "-m", "uv", "pip", "install", "--python", python, *flags, *arguments], variables)
    except StepFailed as reason:
        print(
            f"{reason}\nInstalling with pip in place of uv, which takes longer.", file=sys.stderr, flush=True
        )
        run_quietly([python, *PIP_INSTALL, "--no-compile", *arguments])
