"""Checked settings, paths, and the helpers that the rules share."""

import ast
import json
import os
import shlex
import sys
from functools import cache
from pathlib import Path

import yaml
from filelock import FileLock, Timeout
from snakemake.exceptions import WorkflowError
from snakemake.utils import update_config

from densitypaths.audit.lineage import lineage
from densitypaths.data.fingerprint import fingerprint
from densitypaths.errors import InputError
from densitypaths.settings import changed_settings, check_settings, typed

ROOT = Path(workflow.basedir)
config.update(typed(dict(config)))
try:
    check_settings(config, yaml.safe_load(Path(ROOT, "workflow", "schemas", "config.schema.yaml").read_text()))
except InputError as error:
    raise WorkflowError(str(error)) from None

PAPER = yaml.safe_load(Path(ROOT, "config", "config.yaml").read_text())
if (REFERENCE_RECORD := ROOT / "reference" / "run.json").exists():
    # An edit of config.yaml itself must not pass for the paper's design.
    update_config(PAPER, json.loads(REFERENCE_RECORD.read_text(encoding="utf-8"))["config"])
RESULTS, FIGURES = (Path(config["output_dir"], name).as_posix() for name in ("results", "figures"))
LOGS, TIMINGS = f"{RESULTS}/logs", f"{RESULTS}/timings"
CLAIMS_FILE = ROOT / "config" / "claims.yaml"
CLAIMS = {claim["id"]: claim for claim in yaml.safe_load(CLAIMS_FILE.read_text())}
CAPTIONS = yaml.safe_load(Path(ROOT, "workflow", "report", "captions.yaml").read_text())
ENVIRONMENT = str(ROOT / "environment.yml")
PREDICTORS = ROOT / "config" / "inflation_predictors.csv"
TEMPLATES = sorted(Path(ROOT, "src", "densitypaths", "templates").glob("*.html"))
ANNUAL_TABLES = ("summary", "forecasts", "densities", "matrices", "pits")
RUN_LOCK = FileLock(Path(".snakemake", "run.lock"))

# Of each output folder, the part that exists.
PLACES = [next(p for p in (Path(name), *Path(name).parents) if p.exists()) for name in (RESULTS, FIGURES)]
for place in PLACES:
    if not place.is_dir():
        raise WorkflowError(f"{place}: is a file, where a folder of output is to be. Move it, or set output_dir.")

if Path(sys.executable).exists():
    # Snakemake hands this path to the shell unquoted, so a .venv under a folder with a space would fail every job.
    sys.executable = shlex.quote(sys.executable)

if folder := os.environ.get("DENSITYPATHS_DATA"):
    # With --directory, a relative folder still means what it meant where it was typed.
    os.environ.update(DENSITYPATHS_DATA=str(Path(workflow.workdir_init, Path(folder).expanduser())))


wildcard_constraints:
    dataset="fred_md|inflation|growth",
    errors="normal|skew_normal|skew_t",
    first=r"\d+",
    stop=r"\d+",
    variant="[a-z0-9_]+",


onstart:
    for place in PLACES:
        if not os.access(place, os.W_OK):
            raise WorkflowError(f"{place}: cannot be written. Set output_dir to another folder.")
    try:
        RUN_LOCK.acquire(timeout=0)
    except Timeout:
        raise WorkflowError("Another run is working in this directory.") from None


def module_file(name):
    return Path(ROOT, "src", *name.split(":")[0].split(".")).with_suffix(".py")


@cache
def imported_by(path):
    nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    imports = [node for node in nodes if isinstance(node, ast.ImportFrom) and node.module.startswith("densitypaths")]
    names = [name for node in imports for name in (node.module, *(f"{node.module}.{a.name}" for a in node.names))]
    return [file for file in map(module_file, names) if file.is_file()]


def code(script, *functions):
    """The script, and every library file that it or the named functions import: Snakemake follows no imports."""
    found = [Path(ROOT, "workflow", "scripts", script), *map(module_file, functions)]
    for path in found:
        found.extend(other for other in imported_by(path) if other not in found)
    return sorted(map(str, set(found)))


def pick(section, *keys):
    return {key: config[section][key] for key in keys}


def without(section, *keys):
    return {key: value for key, value in config[section].items() if key not in keys}


def chunks(section, stem, iterations=None):
    """Chunks are named by their iterations, so a longer run reuses the finished ones."""
    total, size = iterations or config[section]["iterations"], config[section]["chunk"]
    return [f"{RESULTS}/{stem}/{first}-{min(first + size, total)}.npz" for first in range(0, total, size)]


def memory_with_workers(wildcards, threads):
    return 600 + 400 * threads


def model_settings(errors):
    return {} if errors == "normal" else config["skewed_model"]


def data_settings(wildcards):
    strict = pick("data", "strict", "fred_md_vintage")
    if wildcards.dataset == "growth":
        return pick("data", "strict", "growth_vintage") | pick("growth_at_risk", "start", "end")
    if wildcards.dataset == "inflation":
        return strict | pick("inflation_at_risk", "start", "end")
    # Before the first outcome come twelve horizons, the further lags and two differences.
    year, month = map(int, min(config["bivariate"]["samples"].values()).split("-"))
    year, month = divmod(12 * year + month - 1 - 13 - config["bivariate"]["max_lags"], 12)
    return strict | {"start": f"{year}-{month + 1:02}"} | pick("bivariate", "end")


def inflation_settings(wildcards):
    variants = {variant["name"]: variant for variant in config["inflation_at_risk"]["variants"]}
    return without("inflation_at_risk", "variants", "figure_years", "start", "end") | variants[wildcards.variant]


def figure_files(*numbers):
    return [f"{FIGURES}/{stem}.{kind}" for stem in FIGURE_TABLE if stem[3:5] in numbers for kind in ("pdf", "png")]


def figure(draw, tables, **options):
    """How to draw a figure, and the settings and data behind it, which its foot names if they are not the paper's."""
    behind = lineage(tables[0])
    return {
        "draw": f"densitypaths.plots.{draw}",
        "tables": [f"{RESULTS}/{table}.csv" for table in tables],
        "provenance": [f"{RESULTS}/data/{dataset}.provenance.csv" for dataset in behind.datasets],
        "changed": changed_settings(config, PAPER, behind.sections),
        "options": options,
    }


def stated(claim):
    return float(CLAIMS[claim]["paper"][0])
