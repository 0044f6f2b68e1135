"""Typeset the article. Typst reads the numbers from reference/ itself, and the figures are drawn here as vectors."""

import hashlib
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd
import typst

from densitypaths.display.style import save, use_style
from densitypaths.errors import DensityPathsError
from densitypaths.replication.audit.claims import read_claims
from densitypaths.replication.audit.manifest import MANIFEST
from densitypaths.replication.audit.overview import overview
from densitypaths.replication.since_the_paper.figures import cumulative_gains


def build_article(project: Path) -> bytes:
    """Return the PDF. It holds no date and uses only Typst's own fonts, so the same sources give the same file."""
    with TemporaryDirectory() as temporary:
        folder = Path(temporary)
        shutil.copytree(project / "article", folder, dirs_exist_ok=True)
        shutil.copytree(project / "reference", folder / "reference")
        _draw_figures(project, folder)
        try:
            return typst.compile(
                folder / "article.typ",
                ignore_system_fonts=True,
                sys_inputs={"sources": sources_checksum(project)},
            )
        except typst.TypstError as error:
            raise DensityPathsError(f"The article cannot be built:\n{error.diagnostic}") from None


def sources_checksum(project: Path) -> str:
    """Return a checksum of the text and the reference. The PDF carries it, which shows whether it is current."""
    sources = [*sorted(project.glob("article/*.typ")), project / "reference" / MANIFEST]
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]


def _draw_figures(project: Path, folder: Path) -> None:
    use_style()
    reference, claims = project / "reference", read_claims(project / "config" / "claims.yaml")
    later_years = cumulative_gains(pd.read_csv(reference / "since_the_paper" / "cumulative.csv"))
    later_years.set_figheight(2.2)
    figures = {
        "overview": overview(pd.read_csv(reference / "claims.csv"), claims),
        "later_years": later_years,
    }
    for name, figure in figures.items():
        save(figure, "", [str(folder / f"{name}.pdf")])
