"""The list of the reference run's files with their checksums, by which a missing or edited file is noticed."""

from pathlib import Path

from densitypaths.replication.running.library_files import ABSENT, checksum

MANIFEST = "manifest.sha256"  # in the format that `sha256sum --check` reads
_LISTED_SUFFIXES = (".csv", ".json", ".png")  # the article is built from these afterwards


def reference_files(reference: Path) -> list[Path]:
    """Return the tables, figures and run record that are in the folder."""
    return sorted(path for path in reference.rglob("*") if path.suffix in _LISTED_SUFFIXES)


def write_manifest(reference: Path) -> None:
    """Write the checksum of each of the reference run's files to its manifest."""
    lines = [f"{found}  {name}\n" for name, found in _checksums(reference).items()]
    (reference / MANIFEST).write_text("".join(lines), encoding="utf-8", newline="\n")


def reference_faults(reference: Path) -> dict[str, str]:
    """Say, by file name, how the folder differs from its manifest."""
    if not (reference / MANIFEST).exists():
        return {MANIFEST: "is missing, so the reference may be incomplete"}
    lines = (reference / MANIFEST).read_text(encoding="utf-8", errors="replace").splitlines()
    expected = {name: recorded for recorded, _, name in (line.partition("  ") for line in lines) if name}
    present = _checksums(reference)
    faults = {name: "is not in the manifest" for name in present if name not in expected}
    for name, recorded in expected.items():
        found = present.get(name, ABSENT)
        if found != recorded:
            faults[name] = "is missing" if found == ABSENT else "is not the file that the manifest lists"
    return faults


def _checksums(reference: Path) -> dict[str, str]:
    return {path.relative_to(reference).as_posix(): checksum(path) for path in reference_files(reference)}
