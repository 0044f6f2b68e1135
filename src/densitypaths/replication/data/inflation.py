"""Assemble the price indices and the predictors of Inflation-at-Risk."""

import logging
from collections import defaultdict
from dataclasses import replace

import pandas as pd

from densitypaths.errors import InputError
from densitypaths.replication.data.predictor_files import NotInReferenceRun, PredictorFiles
from densitypaths.replication.data.provenance import Record
from densitypaths.replication.data.sample import Sample, clean_series, describe_gaps, record_of
from densitypaths.replication.data.series_tables import Predictor
from densitypaths.replication.data.source import Unavailable

logger = logging.getLogger(__name__)

CPI = "CPIAUCSL"
UNADJUSTED_CPI = Predictor("USACPIALLMINMEI", 5, "", "CPI for all items, not seasonally adjusted")


def inflation_panel(
    files: PredictorFiles, predictors: list[Predictor], sample: Sample
) -> tuple[pd.DataFrame, list[Record]]:
    """Return the monthly levels of the predictors and of the unadjusted CPI, and a record of each.

    Only the CPI is required. Any other series may have gaps, or be missing altogether.
    """
    cpi = next((predictor for predictor in predictors if predictor.name == CPI), None)
    if cpi is None:
        raise InputError(f"The table of inflation predictors must list {CPI}.")
    found_cpi = files.find(cpi)
    cpi_file, prices = found_cpi.file, found_cpi.values
    end = sample.last_period(prices.last_valid_index(), f"{CPI} in {cpi_file.name}")
    first_level = sample.start - 12  # year-on-year inflation needs the year before the sample
    usable_prices, _ = clean_series(prices, cpi.code, end)
    if gaps := describe_gaps(usable_prices, first_level, end):
        raise InputError(
            f"{cpi_file.name}: {CPI} must be positive in every month from {first_level} to {end}, "
            f"but is missing, zero or negative in {gaps}."
        )

    columns, records = {}, []
    unavailable = {}
    for predictor in [*predictors, UNADJUSTED_CPI]:
        try:
            file, values, substitution = found_cpi if predictor is cpi else files.find(predictor)
        except NotInReferenceRun:
            record = Record(predictor.name, "missing", note="left out, as in the reference run")
        except Unavailable as error:
            unavailable[predictor.name] = str(error)
            record = Record(predictor.name, "missing", note="no source has it")
        else:
            values, notes = clean_series(values, predictor.code, end)
            notes = [substitution, *notes] if substitution else notes
            if values.isna().all():
                record = Record(
                    predictor.name, "missing", note=f"{file.name} has no usable value up to {end}"
                )
            else:
                if gaps := describe_gaps(values, max(values.first_valid_index(), first_level), end):
                    notes.append(f"no usable value in {gaps}")
                columns[predictor.name] = values
                record = replace(record_of(predictor.name, "used", file, values), note="; ".join(notes))
        records.append(replace(record, code=predictor.code, description=predictor.description))
    _warn_of_unavailable(unavailable)
    panel = pd.DataFrame(columns)
    return panel.reindex(pd.period_range(panel.index.min(), end)), records


def _warn_of_unavailable(messages: dict[str, str]) -> None:
    """Warn once for all the series whose messages differ only in the series' name."""
    names_by_template = defaultdict(list)
    for name, message in messages.items():
        names_by_template[message.replace(name, "<ID>")].append(name)
    for first, *others in names_by_template.values():
        likewise = f"\nThe same holds for {', '.join(others)}." if others else ""
        logger.warning("%s%s", messages[first], likewise)
