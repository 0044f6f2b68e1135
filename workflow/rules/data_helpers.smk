"""The settings of each dataset, and what else decides whether it is made again."""

from functools import cache

from snakemake.logging import logger

from densitypaths.replication.data.fingerprint import fingerprint
from densitypaths.replication.data.retry_note import RetryNote


def retry_note(dataset):
    return f"{RESULTS}/data/{dataset}.retry.json"


@cache
def retrier():
    from densitypaths.replication.data.retry import Retrier  # loads pandas, which most plans do without

    logger.warning("Trying again the downloads that failed last time.")
    return Retrier()


@cache
def state_of_sources(dataset):
    """Changes with the allowed sources, the local files, and the arrival of a download that had failed."""
    note = Path(retry_note(dataset))
    will_run = workflow.is_main_process and workflow.executor_plugin and not (workflow.dryrun or workflow.touch)
    if will_run and RetryNote.read(note).requests:
        retrier().retry(note)
    return fingerprint(dataset), RetryNote.read(note).arrivals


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
