"""How a run's settings and data depart from the reference run's."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

from densitypaths.replication.audit.lineage import lineage
from densitypaths.replication.settings import BASELINE

REFERENCE, OTHER_DATA, OTHER_SETTINGS = "reference", "other data", "other settings"
_FIGURES_ONLY = (".optimal", ".figure_years")
_VARIANT = ".variants."

# A checked configuration as plain values, with every default filled in. It is only ever compared.
Dumped = Mapping[str, object]


def changed_settings(
    config: Dumped, reference: Dumped, sections: Iterable[str], variants: Collection[str] | None = (BASELINE,)
) -> list[str]:
    """The keys of these sections that differ from the reference's, such as `monte_carlo.iterations`.

    The size of a chunk changes no result, and adding or removing a variant changes no other. A variant that both
    have, but with other settings, reads `bivariate.variants.NAME`. It counts if it is among `variants`; None means all.
    """
    changed = []
    for section in sections:
        ours, theirs = config[section], reference.get(section)
        if not (isinstance(ours, dict) and isinstance(theirs, dict)):
            changed += [section] if ours != theirs else []
            continue
        for key in ours | theirs:
            if key != "variants" and not key.endswith("chunk") and ours.get(key) != theirs.get(key):
                changed.append(f"{section}.{key}")
        recorded = _variants(theirs)
        for name, variant in _variants(ours).items():
            if variant != recorded.get(name, variant) and (variants is None or name in variants):
                changed.append(f"{section}{_VARIANT}{name}")
    return changed


def omitted_variants(config: Dumped, reference: Dumped) -> list[str]:
    """The reference's variants that this run leaves out, named as by `changed_settings`."""
    return [
        f"{section}{_VARIANT}{name}"
        for section in reference
        for name in _variants(reference[section])
        if name not in _variants(config.get(section))
    ]


def _variants(section: object) -> dict[str, object]:
    entries = section.get("variants", []) if isinstance(section, dict) else []
    return {entry if isinstance(entry, str) else entry["name"]: entry for entry in entries}


@dataclass(frozen=True)
class Departures:
    """The settings, named as by `changed_settings`, and the datasets that are not the reference run's."""

    settings: Sequence[str] = ()
    datasets: Sequence[str] = ()

    def behind(self, table: str, variants: Collection[str] = (BASELINE,)) -> "Departures":
        """Those that can move the rows of these variants in a table."""
        made_from = lineage(table)
        sections = ("seed", *made_from.sections) if made_from.seeded else made_from.sections
        return Departures(
            [
                key
                for key in self.settings
                if key.partition(".")[0] in sections
                and not key.endswith(_FIGURES_ONLY)
                and (_VARIANT not in key or key.partition(_VARIANT)[2] in variants)
            ],
            [name for name in self.datasets if name in made_from.datasets],
        )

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
