"""Checked settings, paths, and the helpers that the rules share."""

import atexit
import json
import os
import sys
import zlib
from functools import cache
from pathlib import Path

import yaml
from filelock import FileLock, Timeout
from snakemake.exceptions import WorkflowError
from snakemake.utils import update_config

from densitypaths.errors import listed
from densitypaths.replication.audit.changes import changed_settings
from densitypaths.replication.audit.claims import read_claims
from densitypaths.replication.audit.lineage import lineage
from densitypaths.replication.audit.manifest import MANIFEST, reference_files
from densitypaths.replication.configuration import read_configuration
from densitypaths.replication.running.bytecode import check_bytecode_by_content
from densitypaths.replication.running.frame import quoted_for_shell
from densitypaths.replication.running.job_records import plan_job
from densitypaths.replication.running.library_files import checksum, code_listing, require_the_clones_code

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
WRITE_ELSEWHERE = "If the project is read-only, add --directory FOLDER, and the run writes everything there."
RUN_LOCK = FileLock(Path(".snakemake", f"run-{zlib.crc32(os.fsencode(Path(RESULTS).resolve())):x}.lock"))

# Of each output folder, the part that exists.
PLACES = [next(p for p in (Path(name), *Path(name).parents) if p.exists()) for name in (RESULTS, FIGURES)]
for place in PLACES:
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
    for place in PLACES:
        if not os.access(place, os.W_OK):
            raise WorkflowError(f"{place}: cannot be written. Set output_dir to another folder. {WRITE_ELSEWHERE}")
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
    """The input by which a job runs again when its code changes, or a file that it read or wrote.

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
            raise WorkflowError(f"The listing of {script} cannot be written to {folder}: {error}. {WRITE_ELSEWHERE}") from None
        if plan.changed_outputs:
            print(f"WARNING: Changed since its job wrote it, so made again: {listed(plan.changed_outputs, 2)}.", file=sys.stderr)
        return plan.listing.as_posix()

    return lambda wildcards: listing(tuple(str(value) for _, value in sorted(wildcards.items())))


def project_file(path):
    """Relative, so that a finished project can be moved."""
    return Path(os.path.relpath(path) if path.anchor == Path.cwd().anchor else path).as_posix()


def existing(*paths):
    return [path for path in paths if Path(path).exists()]


def pick(section, *keys):
    """A job takes only the settings that it uses, so that no other setting reruns it."""
    return {key: config[section][key] for key in keys}


def params_for(model, *sources):
    """The keys that a settings model takes. Later sources win."""
    merged = {key: value for source in sources for key, value in source.items()}
    return {key: merged[key] for key in model.model_fields if key in merged}


def model_for(errors):
    """Skewed errors are forecast by equation (12), which has settings of its own."""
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
    """Such as ["0-500", "500-1000"]. Chunks are named by their iterations, so a longer run reuses the finished ones."""
    total, size = total or config[section]["iterations"], config[section]["chunk"]
    return [f"{first}-{min(first + size, total)}" for first in range(0, total, size)]


def workers(share=0.5, jobs=None):
    """The number of joblib workers for a long job: this share of --cores, unless the setting `threads` is a number.

    With half the cores, another job can work while this one loads its libraries. A rule whose single job keeps a
    figure waiting takes them all.
    """

    def threads(wildcards):
        if SETTINGS.threads != "auto":
            return SETTINGS.threads
        if workflow.remote_exec:  # on a cluster, --cores does not describe a node
            return 1
        return max(1, int(workflow.cores * (1 / jobs if jobs else share)))

    return threads


def chunk_workers(wildcards):
    return workers()(wildcards)


# Tables and figures


def variant_tables(section, variant, tables):
    return {table: f"{RESULTS}/{section}/variants/{variant}/{table}.csv" for table in tables}


def joined_tables(section, variants, tables):
    """Each table with all the variants, and the parts that the variants beside the baseline have in it."""
    further = [name for name in variants if name != "baseline"]
    parts = [path for name in further for path in variant_tables(section, name, tables).values()]
    return {table: f"{RESULTS}/{section}/{table}.csv" for table in tables} | {"parts": parts}


def table_name(path):
    """Such as "robustness/summary"."""
    return path.removeprefix(f"{RESULTS}/").removesuffix(".csv")


def figure(stem, category):
    png = report(f"{FIGURES}/{stem}.png", caption="../report/figure.rst", category=category, labels={"figure": stem})
    return [f"{FIGURES}/{stem}.pdf", png]


def picture(figure_rule):
    return str(figure_rule.output[1])


def changed_behind(table, variants=("baseline",)):
    """The settings behind a table that are not the paper's, which a figure names at its foot. None is all variants."""
    return changed_settings(config, PAPER, lineage(table).sections, variants)


def stated(claim):
    """The paper's value, or the ends of its range."""
    return [float(value) for value in CLAIMS[claim].paper]


# What the certificate and the report need to know of the workflow


def requested(target):
    """For input functions only: Snakemake reads the rules before it takes in the targets."""
    return target in workflow.dag_settings.targets


def tables_to_verify(wildcards):
    """The target `verify` also brings up to date, and compares, the targets apart that have been run."""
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


def maker(table):
    """The rule that writes a table, and its file."""
    for candidate in workflow.rules:
        if candidate.is_producer(f"{RESULTS}/{table}.csv"):
            return {"rule": candidate.name, "snakefile": os.path.relpath(candidate.snakefile, ROOT)}
    raise WorkflowError(f"{CLAIMS_FILE}: no rule makes the table {table}")
