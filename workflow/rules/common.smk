"""Checked settings, paths, and the helpers that the rules share.

Snakemake does not document `workflow.dag`, `dag_settings`, `remote_exec`, `workdir_init` or the run's mode.
They are used only where it offers no other way, and pyproject.toml keeps Snakemake below version 10 for that reason.
"""

import atexit
import json
import os
import sys
import zlib
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import yaml
from filelock import FileLock, Timeout
from snakemake.exceptions import WorkflowError
from snakemake.utils import update_config

from densitypaths.replication.audit.changes import changed_settings
from densitypaths.replication.audit.claims import read_claims
from densitypaths.replication.audit.lineage import lineage
from densitypaths.replication.audit.manifest import MANIFEST, reference_files
from densitypaths.replication.configuration import read_configuration
from densitypaths.replication.running.bytecode import check_bytecode_by_content
from densitypaths.replication.running.frame import quoted_for_shell
from densitypaths.replication.running.job_records import plan_job
from densitypaths.replication.running.library_files import code_listing, require_the_clones_code

# Snakemake keeps its own files in the working folder, and would stop with a traceback.
if not os.access(".snakemake" if Path(".snakemake").exists() else ".", os.W_OK):
    raise WorkflowError(f"{Path.cwd()}: cannot be written. Add --directory FOLDER, and the run writes everything there.")

check_bytecode_by_content()

ROOT = Path(workflow.basedir)
CLAIMS_FILE, PREDICTORS = ROOT / "config" / "claims.yaml", ROOT / "config" / "inflation_predictors.csv"
REFERENCE = ROOT / "reference"
TEMPLATES = sorted(Path(ROOT, "src", "densitypaths").glob("**/templates/*"))
CAPTIONS = yaml.safe_load(Path(ROOT, "workflow", "report", "captions.yaml").read_text(encoding="utf-8"))

PAPER = yaml.safe_load(Path(ROOT, "config", "config.yaml").read_text(encoding="utf-8"))
if (REFERENCE / "run.json").exists():
    # An edit of config.yaml itself must not pass for the paper's design.
    update_config(PAPER, json.loads((REFERENCE / "run.json").read_text(encoding="utf-8"))["config"])
try:
    require_the_clones_code(ROOT)
    SETTINGS = read_configuration(config)
    # Filled in as this run's settings are, so that a key which the reference predates is no change at its default.
    PAPER = read_configuration(PAPER).model_dump(exclude_none=True)
    CLAIMS = {claim.id: claim for claim in read_claims(CLAIMS_FILE)}
except ValueError as error:
    raise WorkflowError(str(error)) from None
config.update(SETTINGS.model_dump(exclude_none=True))

RESULTS, FIGURES = (Path(config["output_dir"], name).as_posix() for name in ("results", "figures"))
LOGS = f"{RESULTS}/logs"
ENVIRONMENT = "../../environment.yml"
JOB_RECORDS = Path(".snakemake", "jobs", f"{zlib.crc32(os.fsencode(RESULTS)):x}")
RUN_LOCK = FileLock(Path(".snakemake", f"run-{zlib.crc32(os.fsencode(Path(RESULTS).resolve())):x}.lock"))


def nearest_existing(path):
    """Return the path itself if it exists, or else the innermost folder above it that does."""
    return next(candidate for candidate in (Path(path), *Path(path).parents) if candidate.exists())


OUTPUT_PLACES = [nearest_existing(RESULTS), nearest_existing(FIGURES)]
for place in OUTPUT_PLACES:
    if not place.is_dir():
        raise WorkflowError(f"{place}: is a file, where a folder of output is to be. Move it, or set output_dir.")

if Path(sys.executable).exists():
    # Snakemake hands this path to the shell unquoted, so a .venv under a folder with a space would fail every job.
    sys.executable = quoted_for_shell(sys.executable, windows=os.name == "nt")


wildcard_constraints:
    errors="normal|skew_normal|skew_t",
    first=r"\d+",
    stop=r"\d+",
    variant="[a-z0-9_]+",


onstart:
    for place in OUTPUT_PLACES:
        if not os.access(place, os.W_OK):
            raise WorkflowError(f"{place}: cannot be written. Set output_dir to another folder, or add --directory FOLDER.")
    try:
        RUN_LOCK.acquire(timeout=0)
    except Timeout:
        raise WorkflowError(f"Another run is writing to {RESULTS}.") from None


@atexit.register
def print_closing_lines():
    """End a run that has an up-to-date report with its summary. `onsuccess` would miss one with nothing to do."""
    dag = workflow.dag
    if dag is None or not (workflow.is_main_process and workflow.executor_plugin) or workflow.dryrun or workflow.touch:
        return
    for job in dag.jobs:
        if job.rule.name == "html_report" and (dag.finished(job) or not dag.needrun(job)):
            print("", Path(job.output.summary).read_text(encoding="utf-8"), sep="\n", end="")


# What a job is made from


def code(script, *further, rule=None):
    """Return the input that makes a job run again when its code changes, or a file that it read or wrote.

    It lists the script, all that the script imports, and the `further` files of the project that it reads. `rule` is
    the rule's name, where that is not the script's.
    """
    folder = JOB_RECORDS / (rule or Path(script).stem)

    @cache
    def listing(wildcard_values):
        text = code_listing(ROOT / "workflow" / "scripts" / script, further, ROOT)
        try:
            plan = plan_job(folder.joinpath(*wildcard_values), text)
        except OSError as error:
            raise WorkflowError(f"The listing of {script} cannot be written to {folder}: {error}") from None
        if plan.warning:
            print(f"WARNING: {plan.warning}", file=sys.stderr)
        return plan.listing.as_posix()

    return lambda wildcards: listing(tuple(str(value) for _, value in sorted(wildcards.items())))


def project_file(path):
    """Return the path relative to the working folder, so that a finished project can be moved."""
    return Path(os.path.relpath(path) if path.anchor == Path.cwd().anchor else path).as_posix()


def existing(*paths):
    return [path for path in paths if Path(path).exists()]


def pick(section, *keys):
    """Return these keys of a section. A job takes only the settings that it uses, so that no other reruns it."""
    return {key: config[section][key] for key in keys}


def params_for(model, *sources):
    """Return the settings that a pydantic model takes. Where two sources have a key, the later one counts."""
    merged = {key: value for source in sources for key, value in source.items()}
    return {key: merged[key] for key in model.model_fields if key in merged}


def model_for(errors):
    """Return the further settings for this error distribution: skewed errors are forecast by equation (12)."""
    return {} if errors == "normal" else {"skewed_model": config["skewed_model"]}


def dataset_settings(wildcards):
    strict = pick("data", "strict", "fred_md_vintage")
    if wildcards.dataset == "growth":
        return pick("data", "strict", "growth_vintage") | pick("growth_at_risk", "start", "end")
    if wildcards.dataset == "inflation":
        return strict | pick("data", "inflation_vintage") | pick("inflation_at_risk", "start", "end")
    return strict | {"start": SETTINGS.bivariate.first_month_needed} | pick("bivariate", "end")


# Chunks and workers


def spans(section, total=None):
    """Name each chunk by its iterations, as in ["0-500", "500-1000"], so that a longer run reuses finished chunks."""
    total, size = total or config[section]["iterations"], config[section]["chunk"]
    return [f"{first}-{min(first + size, total)}" for first in range(0, total, size)]


def workers(share=0.5):
    """Give a long job this share of --cores as joblib workers, unless the setting `threads` is a number.

    With half the cores, another job can work while this one loads its libraries. A rule whose single job keeps a
    figure waiting takes them all.
    """

    def threads(wildcards):
        if SETTINGS.threads != "auto":
            return SETTINGS.threads
        if workflow.remote_exec:  # on a cluster, --cores does not describe a node
            return 1
        return max(1, int(workflow.cores * share))

    return threads


# Tables and figures


def variant_tables(section, variant, tables):
    return {table: f"{RESULTS}/{section}/variants/{variant}/{table}.csv" for table in tables}


def joined_tables(section, variants, tables):
    """Name the tables that hold all the variants, and under "parts" the own tables of each variant but the baseline."""
    further = [name for name in variants if name != "baseline"]
    parts = [path for name in further for path in variant_tables(section, name, tables).values()]
    return {table: f"{RESULTS}/{section}/{table}.csv" for table in tables} | {"parts": parts}


def table_name(path):
    """Return a table's path under results/ without its suffix, such as "robustness/summary"."""
    return path.removeprefix(f"{RESULTS}/").removesuffix(".csv")


def figure(stem, category):
    png = report(f"{FIGURES}/{stem}.png", caption="../report/figure.rst", category=category, labels={"figure": stem})
    return [f"{FIGURES}/{stem}.pdf", png]


def picture(figure_rule):
    return str(figure_rule.output[1])


def changed_behind(table, variants=("baseline",)):
    """Return the settings behind a table that are not the paper's, for a figure's foot. None means all variants."""
    return changed_settings(config, PAPER, lineage(table).sections, variants)


def stated(claim):
    """Return the value that the paper states for a claim, or the two ends of its range."""
    return [float(value) for value in CLAIMS[claim].paper]


# What the certificate and the report need to know of the workflow


def requested(target):
    """Say whether the user named this target. It works in input functions only, after the rules have been read."""
    return target in workflow.dag_settings.targets


def tables_to_verify(wildcards):
    """Return the default run's tables and, for the target `verify`, those of any optional target that has been run."""
    return DEFAULT_TABLES + (existing(*EXTENSION_TABLES, *SEEDS_AND_LATER_YEARS) if requested("verify") else [])


def exhibit(figure_rule):
    drawing = figure_rule.rule
    return {
        "rule": drawing.name,
        "png": picture(figure_rule),
        "caption": CAPTIONS[drawing.name],
        "tables": [table_name(path) for name, path in drawing.input.items() if name not in ("provenance", "code")],
        "script": drawing.script.replace("..", "workflow"),
    }


def article_text(wildcards):
    """Return the article's source. Stop at once without Typst, since a job would first delete the committed PDF."""
    if find_spec("typst") is None:
        raise WorkflowError("The article needs the package typst. Run `make article`, or `pip install typst`.")
    return project_file(ROOT / "article" / "article.typ")
