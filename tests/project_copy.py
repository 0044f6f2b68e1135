"""A copy of the project, in which tests run the workflow at the quick size."""

import copy
import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager

import pytest

DOWNSTREAM_OF_ALL = {"claims", "figR1", "verification", "record", "html_report", "all"}


def rules_in(printed):
    return set(re.findall(r"^(?:local)?rule (\w+):", printed, re.M))


class Project:
    def __init__(self, repository, folder, data):
        if os.name == "nt":
            pytest.skip("needs symbolic links and process groups")
        self.folder, self.data = folder, data
        for name in ("config", "profiles", "src", "workflow"):
            shutil.copytree(repository / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
        for name in ("Snakefile", "environment.yml", "README.md"):
            shutil.copy(repository / name, folder)
        # As after `make`, the interpreter's path runs through the project's folder.
        (folder / ".venv").symlink_to(sys.prefix)

    @property
    def output(self):
        return self.folder / "runs" / "quick"

    @property
    def python(self):
        return self.folder / ".venv" / os.path.relpath(sys.executable, sys.prefix)

    def copy_to(self, folder):
        """The same project in another folder, with its results and their dates."""
        duplicate = copy.copy(self)
        duplicate.folder = shutil.copytree(self.folder, folder, symlinks=True)
        return duplicate

    def start(self, *arguments, before=None, **environment):
        """In a process group of its own, and with no display. `before` runs in the new process."""
        command = [self.python, "-m", "snakemake", "--configfile", "config/quick.yaml", "--cores", "2"]
        inherited = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
        return subprocess.Popen(
            [*command, *arguments],
            cwd=self.folder,
            env=inherited
            | {"DENSITYPATHS_SOURCES": "local", "DENSITYPATHS_DATA": str(self.data)}
            | environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
            preexec_fn=before,
        )

    def run(self, *arguments, succeeds=True, **options):
        process = self.start(*arguments, **options)
        printed = process.communicate()[0]
        assert (process.returncode == 0) == succeeds, printed[-4000:]
        return printed

    @property
    def own_code(self):
        """The environment in which the copy's own library runs, and not the installed one that it was copied from."""
        return {"PYTHONPATH": str(self.folder / "src"), "PYTHONDONTWRITEBYTECODE": ""}

    @contextmanager
    def edited(self, name, old, new):
        """A file with other content and the same date. Then the original is moved back, with its date too."""
        path = self.folder / name
        backup = shutil.copy2(path, self.folder / f"{path.name}.backup")
        text = path.read_text(encoding="utf-8")
        assert old in text
        path.write_text(text.replace(old, new, 1), encoding="utf-8")
        shutil.copystat(backup, path)
        try:
            yield
        finally:
            backup.replace(path)

    def pending(self, *arguments, **environment):
        """The rules that a run would start, apart from those that follow every change."""
        return rules_in(self.run("-n", *arguments, **environment)) - DOWNSTREAM_OF_ALL
