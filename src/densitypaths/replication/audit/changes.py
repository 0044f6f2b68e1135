"""How a run's settings and data depart from the reference run's."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

from densitypaths.replication.audit.lineage import lineage
from densitypaths.replication.settings import BASELINE

REFERENCE, OTHER_DATA, OTHER_SETTINGS = "reference", "other data", "other settings"
_FIGURES_ONLY = ("optimal", "figure_years")
# Lists of named entries, each of which makes rows of its own: adding or removing one moves no other.
_LISTS = ("variants", "designs")

# A checked configuration as plain values, with every default filled in. It is only ever compared.
Dumped = Mapping[str, object]


def changed_settings(
    config: Dumped, reference: Dumped, sections: Iterable[str], variants: Collection[str] | None = (BASELINE,)
) -> list[str]:
    """The keys of these sections that differ from the reference's, such as `monte_carlo.iterations`.

    The size of a chunk changes no result. A variant or design that both runs have, but with other settings, reads
    `bivariate.variants.NAME`. A variant counts only if it is among `variants`; None means all.
    """
    changed = []
    for section in sections:
        ours, theirs = config[section], reference.get(section)
        if not (isinstance(ours, dict) and isinstance(theirs, dict)):
            changed += [section] if ours != theirs else []
            continue
        for key in ours | theirs:
            if key in _LISTS:
                recorded = _by_name(theirs, key)
                changed += [
                    f"{section}.{key}.{name}"
                    for name, entry in _by_name(ours, key).items()
                    if entry != recorded.get(name, entry)
                    and (key != "variants" or variants is None or name in variants)
                ]
            elif ours.get(key) != theirs.get(key) and not key.endswith("chunk"):
                changed.append(f"{section}.{key}")
    return changed


def omitted_entries(config: Dumped, reference: Dumped) -> list[str]:
    """The reference's variants and designs that this run leaves out, named as by `changed_settings`."""
    return [
        f"{section}.{key}.{name}"
        for section in reference
        for key in _LISTS
        for name in _by_name(reference[section], key)
        if name not in _by_name(config.get(section), key)
    ]


def _by_name(section: object, key: str) -> dict[str, object]:
    entries = section.get(key, []) if isinstance(section, dict) else []
    return {entry if isinstance(entry, str) else entry["name"]: entry for entry in entries}


@dataclass(frozen=True)
class Departures:
    """The settings, named as by `changed_settings`, and the datasets that are not the reference run's."""

    settings: Sequence[str] = ()
    datasets: Sequence[str] = ()

    def behind(self, table: str, entries: Collection[str] = (BASELINE,)) -> "Departures":
        """Those that can move the rows of these variants or designs in a table."""
        made_from = lineage(table)
        sections = ("seed", *made_from.sections) if made_from.seeded else made_from.sections

        def can_move(setting: str) -> bool:
            section, _, rest = setting.partition(".")
            key, _, entry = rest.partition(".")
            return section in sections and key not in _FIGURES_ONLY and (not entry or entry in entries)

        datasets = [name for name in self.datasets if name in made_from.datasets]
        return Departures(list(filter(can_move, self.settings)), datasets)

    @property
    def basis(self) -> str:
        return OTHER_SETTINGS if self.settings else OTHER_DATA if self.datasets else REFERENCE

    @property
    def names(self) -> list[str]:
        return [*self.settings, *(f"{name} data" for name in self.datasets)]

    @property
    def in_short(self) -> list[str]:
        """As `names`, with the settings by section."""
        sections = dict.fromkeys(key.partition(".")[0] for key in self.settings)
        return [*(f"{name} settings" for name in sections), *(f"{name} data" for name in self.datasets)]
