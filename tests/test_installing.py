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
MAKE = shutil.which("make")
with_make = pytest.mark.skipif(os.name == "nt" or not MAKE, reason="needs make and a POSIX shell")


@pytest.fixture
def tool(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "tools")
    return importlib.import_module


@pytest.fixture
def set_up(tool):
    return tool("set_up")


@pytest.fixture
def project_files(tmp_path):
    """A folder with the files that the Makefile needs."""
    folder = tmp_path / "first é"
    (folder / "tools").mkdir(parents=True)
    for name in ("Makefile", "pyproject.toml", "requirements.lock", "tools/set_up.py"):
        shutil.copy(ROOT / name, folder / name)
    return folder


@pytest.fixture
def pip_file(tmp_path, monkeypatch):
    """With pip's variables cleared. What it sets overrides the machine's own files."""
    for name in [name for name in os.environ if name.startswith(("PIP_", "UV_INDEX", "UV_DEFAULT_INDEX"))]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("PIP_CONFIG_FILE", str(tmp_path / "pip.conf"))
    return tmp_path / "pip.conf"


@pytest.fixture
def interpreters(tool):
    return tool("interpreters")


@pytest.fixture
def install_script(tmp_path, monkeypatch):
    """Puts a shell script on an otherwise empty PATH. `python3` is the one that runs the set-up."""
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python3"))

    def install(name, text):
        (tmp_path / name).write_text(f"#!/bin/sh\n{text}\n")
        (tmp_path / name).chmod(0o755)

    return install


@pytest.fixture
def install_python(install_script):
    """Installs a stand-in that answers the set-up's questions, and fails at anything else."""

    def install(name, version, has_venv=True):
        answers = f"*version*) echo {version};; *base*) echo \"'{name}'\";;"
        answers += " *ensurepip*) echo yes;;" if has_venv else ""
        install_script(name, f'case "$2" in {answers} *) exit 1;; esac')

    return install


def test_conda_gets_the_packages_and_floors_of_pyproject(interpreters):
    *from_conda, from_pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    named = {package.name: package.specifier for package in map(Requirement, from_conda + from_pip["pip"])}
    allowed_pythons = named.pop("python").filter(f"3.{minor}" for minor in range(8, 30))
    assert list(allowed_pythons) == list(interpreters.SUPPORTED) == PYTHONS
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
def test_a_supported_python_is_found_beside_the_default(interpreters, install_python, tmp_path, default):
    install_python("python3", default)
    with pytest.raises(SystemExit, match=r"(?s)uv could not supply a Python.*brew install"):
        interpreters.find_python(tmp_path / ".venv")
    install_python("python3.11", "3.11", has_venv=False)
    with pytest.raises(SystemExit, match=r"apt install python3\.11-venv"):
        interpreters.find_python(tmp_path / ".venv")
    install_python("python3.13", "3.13")
    assert interpreters.find_python(tmp_path / ".venv") == "python3.13"


@with_shell_scripts
@pytest.mark.parametrize("uv_is_installed", [True, False])
def test_uv_supplies_a_python_where_only_a_newer_one_is_found(
    interpreters, install_python, install_script, tmp_path, capsys, uv_is_installed
):
    supply = """*"run "*"--python 3.13"*) echo "'/from uv/python'";;"""
    if uv_is_installed:
        install_python("python3", "3.14")
        install_script("uv", f'case "$*" in {supply} esac')
    else:  # the stand-in makes an environment of itself, which has uv once pip has been asked for it
        install_script(
            "python3",
            f"""case "$*" in
            *version_info*) echo 3.14;;
            "-m venv"*) /bin/mkdir "$3/bin"; /bin/cp "$0" "$3/bin/python";;
            *"pip install"*uv*) : > "$0.has-uv";;
            {supply.replace(") echo", ') [ -e "$0.has-uv" ] && echo')}
            esac""",
        )
    assert interpreters.find_python(tmp_path / ".venv") == "/from uv/python"
    assert "uv supplied /from uv/python." in capsys.readouterr().out


@with_make
def test_make_asks_uv_where_there_is_no_python(install_script, project_files, tmp_path):
    for name in ("cksum", "touch"):
        (tmp_path / name).symlink_to(shutil.which(name, path=os.defpath))
    refusal = subprocess.run([MAKE, "env"], cwd=project_files, capture_output=True, text=True)
    assert refusal.returncode and "Neither Python 3 nor uv was found" in refusal.stderr
    install_script("uv", '/bin/mkdir .venv; echo "uv $*"')
    printed = subprocess.check_output([MAKE, "env"], cwd=project_files, text=True)
    assert "Asking uv for Python 3.13" in printed
    assert "uv run --no-project --python 3.13 python tools/set_up.py" in printed


@with_shell_scripts
def test_a_named_python_is_refused_if_old_and_tried_if_new(interpreters, install_python, capsys):
    install_python("old", "3.9")
    install_python("new", "3.14")
    with pytest.raises(SystemExit, match=r"old is Python 3\.9"):
        interpreters.check_named_python("old")
    with pytest.raises(SystemExit, match="absent is not a Python"):
        interpreters.check_named_python("absent")
    assert interpreters.check_named_python("new") == "new"
    assert "will need a compiler" in capsys.readouterr().out


def test_an_environment_is_never_cleared_by_its_own_python(interpreters, tmp_path):
    """Windows cannot delete a program that is running."""
    environment = tmp_path / "données" / ".venv"
    venv.create(environment, symlinks=os.name != "nt")
    for python in (
        interpreters.find_python(environment),
        interpreters.check_named_python(interpreters.python_in(environment)),
    ):
        assert Path(python).exists() and not Path(python).is_relative_to(environment)


def test_a_read_only_project_is_told_of_directory(set_up, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)  # permissions would not stop root
    monkeypatch.setattr(sys, "argv", ["set_up.py"])
    with pytest.raises(SystemExit, match=r"(?s)cannot be written.*--directory FOLDER"):
        set_up.main()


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
    flags, variables = installers.settings_for_uv({name: settings[name] for name in ours})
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
        flags, variables = installers.settings_for_uv(settings)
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


@with_make
def test_a_moved_project_is_set_up_again(set_up, project_files, tmp_path):
    def is_ready(folder):
        planned = subprocess.check_output([MAKE, "--dry-run", "PYTHON=true"], cwd=folder, text=True)
        assert ("set_up.py" in planned) == set_up.was_moved(folder / ".venv")
        return "set_up.py" not in planned

    venv.create(project_files / ".venv", symlinks=True)
    subprocess.run([MAKE, "env", "PYTHON=true"], cwd=project_files, check=True)
    assert is_ready(project_files)
    assert not is_ready(project_files.rename(tmp_path / "second"))


@with_make
def test_the_article_adds_its_package_to_a_set_up_for_running_only(project_files):
    def planned(target):
        command = [MAKE, "--dry-run", target, "PYTHON=true"]
        return subprocess.check_output(command, cwd=project_files, text=True)

    (project_files / ".venv").mkdir()
    assert "--article" not in planned("all")
    assert "set_up.py --run-only --article" in planned("article")
    subprocess.run([MAKE, "env", "PYTHON=true"], cwd=project_files, check=True)
    assert "set_up.py" not in planned("article") and "snakemake article" in planned("article")


def test_the_warm_ups_still_fit_the_library(tool, set_up):
    """The set-up only warns if one fails. By default it installs no typst."""
    program = "import sys; sys.modules['typst'] = None; import warm_up; "
    program += "; ".join(f"warm_up.{task}()" for task in set_up.WARM_UPS)
    subprocess.run([sys.executable, "-c", program], cwd=ROOT / "tools", check=True)
    for name in tool("warm_up").DEVELOPMENT:
        assert importlib.util.find_spec(name), name
