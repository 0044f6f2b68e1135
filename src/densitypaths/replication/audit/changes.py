"""Find the settings and data in which a run departs from the reference run."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from densitypaths.replication.audit.inputs import other_datasets
from densitypaths.replication.audit.lineage import lineage
from densitypaths.replication.settings import BASELINE

REFERENCE, OTHER_DATA, OTHER_SETTINGS = "reference", "other data", "other settings"
# These settings choose what a figure shows, and change no table.
_FIGURE_KEYS = ("optimal", "figure_years")
# These keys hold lists of named entries. Each entry has its own rows, so adding or removing one changes no other.
_LIST_KEYS = ("variants", "designs")

# A validated configuration as plain values, with every default filled in.
PlainConfig = Mapping[str, object]


def changed_settings(
    config: PlainConfig,
    reference: PlainConfig,
    sections: Iterable[str],
    variants: Collection[str] | None = (BASELINE,),
) -> list[str]:
    """List the keys of these sections that differ from the reference's, such as `monte_carlo.iterations`.

    A variant or design that both runs have, but with other settings, is listed as `bivariate.variants.NAME`. Only
    the variants in `variants` are compared, or all of them if it is None. Chunk sizes change no result, and are
    left out.
    """
    changed = []
    for section in sections:
        ours, theirs = config[section], reference.get(section)
        if not (isinstance(ours, dict) and isinstance(theirs, dict)):  # a single value, such as the seed
            if ours != theirs:
                changed.append(section)
            continue
        for key in ours | theirs:
            if key in _LIST_KEYS:
                names = _changed_entries(ours, theirs, key)
                if key == "variants" and variants is not None:
                    names = [name for name in names if name in variants]
                changed += [f"{section}.{key}.{name}" for name in names]
            elif ours.get(key) != theirs.get(key) and not key.endswith("chunk"):
                changed.append(f"{section}.{key}")
    return changed


def omitted_entries(config: PlainConfig, reference: PlainConfig) -> list[str]:
    """List the reference's variants and designs that this run leaves out, named as in `changed_settings`."""
    return [
        f"{section}.{key}.{name}"
        for section in reference
        for key in _LIST_KEYS
        for name in _entries_by_name(reference[section], key)
        if name not in _entries_by_name(config.get(section), key)
    ]


def _changed_entries(ours: object, theirs: object, key: str) -> list[str]:
    """Name the variants or designs that both sections have, but with different settings."""
    recorded = _entries_by_name(theirs, key)
    entries = _entries_by_name(ours, key)
    return [name for name, entry in entries.items() if name in recorded and entry != recorded[name]]


def _entries_by_name(section: object, key: str) -> dict[str, object]:
    entries = section.get(key, []) if isinstance(section, dict) else []
    return {entry if isinstance(entry, str) else entry["name"]: entry for entry in entries}


@dataclass(frozen=True)
class Departures:
    """The settings, named as in `changed_settings`, and the datasets that are not the reference run's."""

    settings: Sequence[str] = ()
    datasets: Sequence[str] = ()

    @classmethod
    def of_run(cls, settings: Sequence[str], provenance: str | Path, reference: Path) -> "Departures":
        """Combine a run's changed settings with the datasets that its provenance.csv shows to be different.

        `reference` is the folder of the reference run.
        """
        return cls(settings, other_datasets(Path(provenance), reference / "run.json"))

    def affecting(self, table: str, entries: Collection[str] = (BASELINE,)) -> "Departures":
        """Return the departures that can change a table's rows for the variants or designs in `entries`."""
        made_from = lineage(table)
        sections = ("seed", *made_from.sections) if made_from.seeded else made_from.sections

        def affects_rows(setting: str) -> bool:
            section, _, rest = setting.partition(".")
            key, _, entry = rest.partition(".")
            return section in sections and key not in _FIGURE_KEYS and (not entry or entry in entries)

        return Departures(
            [setting for setting in self.settings if affects_rows(setting)],
            [name for name in self.datasets if name in made_from.datasets],
        )

    @property
    def basis(self) -> str:
        """The value of the column `basis` in claims.csv."""
        if self.settings:
            return OTHER_SETTINGS
        return OTHER_DATA if self.datasets else REFERENCE

    @property
    def names(self) -> list[str]:
        """Each setting and dataset, such as "monte_carlo.iterations" and "growth data"."""
        return [*self.settings, *(f"{name} data" for name in self.datasets)]

    @property
    def section_names(self) -> list[str]:
        """Each section of settings and each dataset, such as "monte_carlo settings" and "growth data"."""
        sections = dict.fromkeys(key.partition(".")[0] for key in self.settings)
        return [*(f"{name} settings" for name in sections), *(f"{name} data" for name in self.datasets)]
