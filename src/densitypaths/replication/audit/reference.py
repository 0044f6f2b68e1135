"""Make a run the reference."""

import logging
import re
import shutil
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from densitypaths.errors import InputError
from densitypaths.replication.audit.changes import REFERENCE
from densitypaths.replication.audit.digests import DIGEST_SUFFIX, LONG_TABLES, digest
from densitypaths.replication.audit.manifest import write_manifest
from densitypaths.replication.audit.tally import read_rows, tally_table
from densitypaths.replication.drawing.saving import smaller_copy

# These are only ever overwritten. The seeds take too long to be run for every update, the later years need other
# sources, and the article is a target of its own.
_KEPT = ("seeds", "since_the_paper", "figures", "article.pdf")
_TALLY = re.compile(r"(?<=<!-- tally -->\n\n).*?(?=\n\n<!-- end of tally -->)", re.S)

logger = logging.getLogger(__name__)


def require_the_papers_settings(changed: Sequence[str]) -> None:
    """Raise InputError if any settings are `changed`, since such a run cannot become the reference."""
    if changed:
        raise InputError(
            f"The reference needs the paper's settings, and this run changes or omits {', '.join(changed)}."
        )


def replace_reference(
    results: Path, tables: Sequence[Path], figures: Sequence[Path], record: str, readme: Path
) -> None:
    """Replace reference/, which lies beside the README, and the README's tally."""
    reference = readme.parent / "reference"
    reference.mkdir(exist_ok=True)
    for entry in reference.iterdir():
        if entry.name in _KEPT:
            continue
        if entry.is_file():
            entry.unlink()
        else:
            shutil.rmtree(entry)
    for path in tables:
        if "variants" not in path.relative_to(results).parts:  # a variant's part is in the joined table too
            _keep_table(path, reference / path.relative_to(results), reference)
    (reference / "figures").mkdir(exist_ok=True)
    for path in figures:
        (reference / "figures" / path.name).write_bytes(smaller_copy(path))
    (reference / "run.json").write_text(record, encoding="utf-8")

    # The claims were compared with the previous reference. From now on, they are their own reference.
    rows = read_rows(reference / "claims.csv")
    if departures := sorted({row.departures for row in rows} - {""}):
        logger.warning("The new reference departs from the one before: %s.", ", ".join(departures))
    rows = [
        row._replace(basis=REFERENCE, departures="", reference_ours=row.ours, reference_verdict=row.verdict)
        for row in rows
    ]
    by_variant = pd.read_csv(reference / "claims_by_variant.csv", dtype=str).assign(basis=REFERENCE)
    for name, table in (("claims", pd.DataFrame(rows)), ("claims_by_variant", by_variant)):
        table.to_csv(reference / f"{name}.csv", index=False, lineterminator="\n")
    write_manifest(reference)
    text = _TALLY.sub(lambda _: tally_table(rows), readme.read_text(encoding="utf-8"))
    readme.write_text(text, encoding="utf-8")


def _keep_table(path: Path, place: Path, reference: Path) -> None:
    """Copy a table to `place` in the reference. A long table is replaced by its digest."""
    place.parent.mkdir(parents=True, exist_ok=True)
    if kind := LONG_TABLES.get(place.relative_to(reference).with_suffix("").as_posix()):
        digest(path, kind).to_csv(place.with_suffix(DIGEST_SUFFIX), index=False, lineterminator="\n")
    else:
        shutil.copyfile(path, place)
