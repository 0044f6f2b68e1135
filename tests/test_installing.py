"""The files that install the project agree with each other, and the set-up finds a Python or says what to do."""

import importlib.util
import itertools
import os
import shutil
import subprocess
import sys
import tomllib
import venv
import zipfile
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

import densitypaths

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXTRAS = PROJECT["optional-dependencies"]
PYTHONS = [line.rpartition(" ")[2] for line in PROJECT["classifiers"] if "Python :: 3." in line]
MACHINES = [("linux", "x86_64"), ("darwin", "arm64"), ("darwin", "x86_64"), ("win32", "AMD64")]
with_shell_scripts = pytest.mark.skipif(os.name == "nt", reason="the stand-in interpreters are shell scripts")


@pytest.fixture
def tool(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "tools")
    return importlib.import_module


@pytest.fixture
def set_up(tool):
    return tool("set_up")


@pytest.fixture
def pip_file(tmp_path, monkeypatch):
    """With pip's variables cleared. What it sets overrides the machine's own files."""
    for name in [name for name in os.environ if name.startswith(("PIP_", "UV_INDEX", "UV_DEFAULT_INDEX"))]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("PIP_CONFIG_FILE", str(tmp_path / "pip.conf"))
    return tmp_path / "pip.conf"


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
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == densitypaths.__version__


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


def test_pips_settings_are_read_in_pips_order_and_passed_on(tool, pip_file, monkeypatch):
    pip_file.write_text(
        "[global]\nindex-url = file:///overridden\ntimeout = 5\nfind-links =\n  /one\n  /two\nquiet = 0\n"
        "[install]\nindex-url = file:///index?a=b\ncert = /overridden.pem\nconstraint = a.txt b.txt\n"
        "[download]\nindex-url = file:///not-for-installing\n"
    )
    monkeypatch.setenv("PIP_CERT", "/my certificates.pem")
    monkeypatch.setenv("PIP_NO_INDEX", "false")
    monkeypatch.setenv("PIP_QUIET", "3")
    installers = tool("installers")
    settings = installers.pip_settings(sys.executable)
    ours = ("index-url", "timeout", "find-links", "cert", "constraint", "no-index", "quiet")
    flags, variables = installers.for_uv({name: settings[name] for name in ours})
    assert flags == ["--system-certs", "--constraint=a.txt", "--constraint=b.txt"]
    assert variables == {
        "UV_DEFAULT_INDEX": "file:///index?a=b",
        "UV_HTTP_TIMEOUT": "5",
        "UV_FIND_LINKS": "/one,/two",
        "SSL_CERT_FILE": "/my certificates.pem",
    }


def test_uv_finds_a_package_where_pip_would(tool, tmp_path):
    pytest.importorskip("uv")
    for version, place in enumerate(("index", "extra", "links"), start=1):
        folder, wheel = tmp_path / place / "sample", f"sample-{version}-py3-none-any.whl"
        folder.mkdir(parents=True)
        (folder / "index.html").write_text(f'<a href="{wheel}">{wheel}</a>')
        with zipfile.ZipFile(folder / wheel, "w") as archive:
            metadata = f"Metadata-Version: 2.1\nName: sample\nVersion: {version}\n"
            archive.writestr(f"sample-{version}.dist-info/METADATA", metadata)
    installers = tool("installers")
    settings = {
        "index-url": (tmp_path / "index").as_uri(),
        "extra-index-url": (tmp_path / "extra").as_uri(),
        "find-links": (tmp_path / "links" / "sample").as_uri(),
        "no-cache-dir": "1",
    }

    def resolve(version, settings):
        flags, variables = installers.for_uv(settings)
        command = [sys.executable, "-m", "uv", "pip", "install", "--dry-run", "--python", sys.executable]
        return installers.run_quietly([*command, *flags, f"sample=={version}"], variables)

    for version in (1, 2, 3):
        assert f"+ sample=={version}" in resolve(version, settings)
    with pytest.raises(installers.StepFailed, match="No solution"):
        resolve(1, settings | {"no-index": "yes"})


@with_shell_scripts
@pytest.mark.parametrize(
    ("setting", "failing", "reason"),
    [
        ("timeout", "nothing", None),
        ("require-hashes", "nothing", "pip's setting require-hashes cannot be passed on to uv"),
        ("timeout", "uv~=", "it broke"),
        ("timeout", "uv pip", "it broke"),
    ],
)
def test_pip_takes_over_where_uv_cannot_serve_and_says_so(tool, tmp_path, capsys, setting, failing, reason):
    python, calls = tmp_path / "python", tmp_path / "calls"
    python.write_text(
        f'#!/bin/sh\necho "$*" >> "{calls}"\ncase "$*" in\n'
        f"""*config*) echo "global.{setting}='1'";;\n*"{failing}"*) echo it broke; exit 1;;\nesac\n"""
    )
    python.chmod(0o755)
    tool("installers").install(str(python), ["wanted"])
    last, said = calls.read_text().splitlines()[-1], capsys.readouterr().err
    assert last.startswith("-m pip install" if reason else "-m uv pip install") and last.endswith(" wanted")
    assert reason in said and "with pip in place of uv" in said if reason else not said


def test_the_projects_bytecode_follows_an_edit_that_keeps_date_and_size(set_up, tmp_path):
    source = tmp_path / "edited.py"
    for value in (1, 2, 3):  # the third finds the bytecode that Python itself wrote after the first edit
        source.write_text(f"print({value})")
        os.utime(source, (1e9, 1e9))
        if value == 1:
            set_up.compile_by_content(sys.executable, str(tmp_path))
        printed = subprocess.check_output([sys.executable, "-E", "-c", "import edited"], cwd=tmp_path)
        assert int(printed) == value


@pytest.mark.skipif(not shutil.which("make"), reason="needs make")
def test_a_moved_project_is_set_up_again(set_up, tmp_path, monkeypatch):
    def is_ready(folder):
        monkeypatch.setattr(set_up, "VENV", folder / ".venv")
        monkeypatch.setattr(set_up, "VENV_PYTHON", folder / ".venv/bin/python")
        planned = subprocess.check_output(["make", "--dry-run", "PYTHON=true"], cwd=folder, text=True)
        assert ("set_up.py" in planned) == set_up.was_moved()
        return not set_up.was_moved()

    first, second = tmp_path / "first é", tmp_path / "second"
    (first / "tools").mkdir(parents=True)
    for name in ("Makefile", "pyproject.toml", "requirements.lock", "tools/set_up.py"):
        shutil.copy(ROOT / name, first / name)
    venv.create(first / ".venv", symlinks=True)
    subprocess.run(["make", "env", "PYTHON=true"], cwd=first, check=True)
    assert is_ready(first)
    assert not is_ready(first.rename(second))


def test_the_warm_ups_still_fit_the_library(tool, set_up):
    """The set-up only warns if one fails."""
    for task in set_up.WARM_UPS:
        getattr(tool("warm_up"), task)()
    for name in tool("warm_up").DEVELOPMENT:
        assert importlib.util.find_spec(name), name
