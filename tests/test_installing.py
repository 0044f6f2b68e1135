"""The files that install the project agree with each other, and the set-up finds a Python or says what to do."""

import importlib.util
import itertools
import os
import sys
import tomllib
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXTRAS = PROJECT["optional-dependencies"]
PYTHONS = [line.rpartition(" ")[2] for line in PROJECT["classifiers"] if "Python :: 3." in line]
MACHINES = [("linux", "x86_64"), ("darwin", "arm64"), ("darwin", "x86_64"), ("win32", "AMD64")]
with_shell_scripts = pytest.mark.skipif(os.name == "nt", reason="the stand-in interpreters are shell scripts")


@pytest.fixture
def set_up():
    spec = importlib.util.spec_from_file_location("set_up", ROOT / "tools/set_up.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.fixture
def install_python(set_up, tmp_path, monkeypatch):
    """Puts a stand-in on an otherwise empty PATH. `python3` is the one that runs the set-up."""
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(set_up, "VENV_PYTHON", tmp_path / "no-venv")
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python3"))

    def install(name, version, has_venv=True):
        path = tmp_path / name
        path.write_text(
            f'#!/bin/sh\ncase "$2" in *version*) echo {version};; *) echo yes; exit {int(not has_venv)};; esac\n'
        )
        path.chmod(0o755)

    return install


def test_conda_gets_the_packages_and_floors_of_pyproject(set_up):
    *from_conda, from_pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    named = {package.name: package.specifier for package in map(Requirement, from_conda + from_pip["pip"])}
    allowed_pythons = named.pop("python").filter(f"3.{minor}" for minor in range(8, 30))
    assert list(allowed_pythons) == list(set_up.SUPPORTED) == PYTHONS
    # A requirement with a marker only steers pip to a wheel, and conda has builds of its own.
    required = [Requirement(line) for line in PROJECT["dependencies"] + EXTRAS["workflow"] if ";" not in line]
    assert named == {"pip": SpecifierSet()} | {package.name: package.specifier for package in required}


@pytest.mark.parametrize(("system", "machine"), MACHINES)
def test_the_lock_has_one_fitting_pin_for_each_requirement(system, machine):
    def applying(lines, python):
        environment = {
            "sys_platform": system,
            "platform_machine": machine,
            "python_full_version": f"{python}.0",
        }
        return [one for one in map(Requirement, lines) if not one.marker or one.marker.evaluate(environment)]

    lines = [
        line for line in (ROOT / "requirements.lock").read_text().splitlines() if not line.startswith("#")
    ]
    for python in PYTHONS:
        pins = applying(lines, python)
        assert not any(pin.url for pin in pins)
        versions = {canonicalize_name(pin.name): str(pin.specifier).removeprefix("==") for pin in pins}
        assert len(versions) == len(pins)
        for required in applying(itertools.chain(PROJECT["dependencies"], *EXTRAS.values()), python):
            assert versions[canonicalize_name(required.name)] in required.specifier, required


def test_the_citation_has_the_projects_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == PROJECT["version"]


@with_shell_scripts
@pytest.mark.parametrize("default", ["3.9", "3.14"])
def test_a_supported_python_is_found_beside_the_default(set_up, install_python, default):
    install_python("python3", default)
    with pytest.raises(SystemExit, match=r"(?s)Python 3.11 to 3.13 is needed.*brew install"):
        set_up.supported_python(set_up.candidates())
    install_python("python3.11", "3.11", has_venv=False)
    with pytest.raises(SystemExit, match=r"apt install python3\.11-venv"):
        set_up.supported_python(set_up.candidates())
    install_python("python3.13", "3.13")
    assert set_up.supported_python(set_up.candidates()) == ["python3.13"]


@with_shell_scripts
def test_a_named_python_is_refused_if_old_and_tried_if_new(set_up, install_python, capsys):
    install_python("old", "3.9")
    install_python("new", "3.14")
    with pytest.raises(SystemExit, match=r"old is Python 3\.9"):
        set_up.named_python("old")
    with pytest.raises(SystemExit, match="absent is not a Python"):
        set_up.named_python("absent")
    assert set_up.named_python("new") == ["new"]
    assert "will need a compiler" in capsys.readouterr().out
