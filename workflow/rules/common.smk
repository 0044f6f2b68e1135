"""Checked settings, paths, and the helpers that the rules share."""

import os
import sys
import zlib
from pathlib import Path

from filelock import FileLock, Timeout
from snakemake.exceptions import WorkflowError

from densitypaths.replication.configuration import read_configuration
from densitypaths.replication.running.library_files import library_files, write_listing
from densitypaths.replication.running.quoting import quoted_for_shell

ROOT = Path(workflow.basedir)
try:
    SETTINGS = read_configuration(config)
except ValueError as error:
    raise WorkflowError(str(error)) from None
config.update(SETTINGS.model_dump(exclude_none=True))

RESULTS, FIGURES = (Path(config["output_dir"], name).as_posix() for name in ("results", "figures"))
LOGS, TIMINGS = f"{RESULTS}/logs", f"{RESULTS}/timings"
ENVIRONMENT = str(ROOT / "environment.yml")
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
            raise WorkflowError(f"{place}: cannot be written. Set output_dir to another folder.")
    try:
        RUN_LOCK.acquire(timeout=0)
    except Timeout:
        raise WorkflowError(f"Another run is writing to {RESULTS}.") from None


def code(script, *functions):
    """A listing of the script, and of every library file that it or the named functions import."""
    modules = [function.split(":")[0] for function in functions]
    listing = Path(".snakemake", "code", "-".join([script, *modules]) + ".txt")
    write_listing(library_files(ROOT / "workflow" / "scripts" / script, modules, ROOT / "src"), ROOT, listing)
    return listing.as_posix()


def workers(jobs):
    """The threads of each of this many jobs, if they are to fill --cores. On a cluster, jobs alone fill the nodes."""
    if SETTINGS.threads != "auto":
        return SETTINGS.threads
    cores = 1 if workflow.remote_exec else workflow.resource_settings.cores or 1
    return max(1, cores // max(jobs, 1))


def chunk_workers(wildcards):
    """The few chunks of one figure share out all the cores. A whole run has chunks enough without workers."""
    planned = workflow.dag.needrun_jobs(exclude_finished=False)
    return workers(sum(job.rule.name.endswith("_chunk") for job in planned))


def params_for(model, *sources, **values):
    """Just the keys that a settings model takes, so that no other setting reruns the job. Later sources win."""
    merged = {key: value for source in (*sources, values) for key, value in source.items()}
    return {key: merged[key] for key in model.model_fields if key in merged}


def pick(section, *keys):
    return {key: config[section][key] for key in keys}


def without(section, *keys):
    return {key: value for key, value in config[section].items() if key not in keys}


def chunks(section, stem, iterations=None):
    """Chunks are named by their iterations, so a longer run reuses the finished ones."""
    total, size = iterations or config[section]["iterations"], config[section]["chunk"]
    return [f"{RESULTS}/{stem}/{first}-{min(first + size, total)}.npz" for first in range(0, total, size)]


def model_settings(errors):
    return {} if errors == "normal" else {"skewed_model": config["skewed_model"]}
