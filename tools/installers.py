"""Install packages with uv under the user's settings for pip, or with pip where uv cannot do it."""

import ast
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
UV = "uv~=0.13.0"
LAST_LINES = 20

# uv reads none of pip's settings. These go by its variables, so that no password shows in a list of processes.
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
SEPARATORS = {
    "extra-index-url": " ",
    "find-links": ",",
    "trusted-host": " ",
}  # of the settings that are lists
# These change neither what is installed in .venv nor where it comes from.
HARMLESS = {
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
    """Its text says why."""


def run_quietly(command: list, variables: dict) -> str:
    """What the command prints, with these variables added to its environment."""
    environment = {**os.environ, **variables}
    try:
        printed = subprocess.check_output(command, cwd=str(ROOT), env=environment, stderr=subprocess.STDOUT)
    except subprocess.CalledProcessError as failure:
        last_lines = failure.output.decode(errors="replace").splitlines()[-LAST_LINES:]
        raise StepFailed("\n".join([f"This failed: {' '.join(command)}", *last_lines])) from None
    return printed.decode(errors="replace")


def pip_settings(python: str) -> dict:
    """What `pip install` takes from pip's files and variables. A later section overrides an earlier one."""
    listing = run_quietly([python, "-m", "pip", "config", "list"], {"PIP_QUIET": "0", "PIP_VERBOSE": "0"})
    settings = {}
    for section in ("global.", "install.", ":env:."):
        for line in listing.splitlines():
            if line.startswith(section):
                name, _, quoted = line[len(section) :].partition("=")
                if ast.literal_eval(quoted):
                    settings[name] = ast.literal_eval(quoted)
    return settings


def for_uv(settings: dict) -> tuple:
    """The flags and the variables that tell uv what these settings tell pip."""
    flags, variables = ["--system-certs"], {}
    for name, value in settings.items():
        if name in UV_VARIABLES:
            joined = SEPARATORS[name].join(value.split()) if name in SEPARATORS else value
            variables.update(dict.fromkeys(UV_VARIABLES[name], joined))
        elif name == "constraint":
            flags += [f"--constraint={path}" for path in value.split()]
        elif name == "no-index":
            flags += ["--no-index"] if value.lower() in ("1", "y", "yes", "t", "true", "on") else []
        elif name == "no-cache-dir":  # pip takes any value for yes
            flags.append("--no-cache")
        elif name not in HARMLESS:
            raise StepFailed(f"pip's setting {name} cannot be passed on to uv.")
    if "extra-index-url" in settings:
        # As pip does. Otherwise uv would look no further than the first index that has any version of a package.
        flags.append("--index-strategy=unsafe-best-match")
    return flags, variables


def install(python: str, wanted: list) -> None:
    """`wanted` holds arguments that `pip install` and `uv pip install` both take."""
    pip_install = [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    try:
        flags, variables = for_uv(pip_settings(python))
        run_quietly([*pip_install, "--only-binary=uv", UV], {})
        run_quietly([python, "-m", "uv", "pip", "install", "--python", python, *flags, *wanted], variables)
    except StepFailed as reason:
        print(
            f"{reason}\nInstalling with pip in place of uv, which takes longer.", file=sys.stderr, flush=True
        )
        run_quietly([*pip_install, "--no-compile", *wanted], {})
