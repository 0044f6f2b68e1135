"""Find out which data a run used, and whether they are the reference run's."""

import csv
import json
from pathlib import Path
from typing import TypedDict

# The hashes of the tables of series in releases 0.1 and 0.2, whose run.json does not record them.
RELEASED_TABLES = {
    "fred_md": "0830721bdaaf9db2c1b5463db046bedc2bf0089d5b053eda4b6bdc208f7be629",
    "inflation": "9b0c7b8eec34288044cb132c6aafa464a52e0145f2506b22d5fc28211194a119",
}


class Inputs(TypedDict):
    """The hashes that run.json records for each dataset."""

    inputs: dict[str, dict[str, str]]  # the hash of each file
    numbers: dict[str, str]  # the hash of the observations, whatever files they came from
    series_tables: dict[str, str]  # the hash of the list of series, with their codes and groups


def inputs_of(provenance: Path) -> Inputs:
    """Read the hashes of the data that a run used from its provenance.csv."""
    found: Inputs = {"inputs": {}, "numbers": {}, "series_tables": {}}
    with provenance.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            if row["status"] == "used":
                found["inputs"].setdefault(row["dataset"], {})[row["file"]] = row["sha256"]
                if numbers := row.get("numbers_sha256"):
                    found["numbers"][row["dataset"]] = numbers
                if table := row.get("table_sha256"):
                    found["series_tables"][row["dataset"]] = table
    return found


def other_datasets(provenance: Path, reference_record: Path) -> list[str]:
    """Name the datasets that are not the reference run's.

    A dataset is the reference's if it has the same table of series, and either the same numbers or the same files.
    If there is no reference, every dataset is named.
    """
    ours = inputs_of(provenance)
    if not reference_record.exists():
        return list(ours["inputs"])
    theirs = json.loads(reference_record.read_text(encoding="utf-8"))
    recorded_numbers = theirs.get("numbers", {})  # a record of release 0.1 has none
    recorded_tables = theirs.get("series_tables", RELEASED_TABLES)

    def is_the_same(dataset: str) -> bool:
        if ours["series_tables"].get(dataset) != recorded_tables.get(dataset):
            return False
        if dataset in recorded_numbers and recorded_numbers[dataset] == ours["numbers"].get(dataset):
            return True
        # The same files give other numbers over another sample, which is a change of settings and not of data.
        return set(ours["inputs"][dataset].values()) == set(theirs["inputs"].get(dataset, {}).values())

    return [dataset for dataset in ours["inputs"] if not is_the_same(dataset)]
