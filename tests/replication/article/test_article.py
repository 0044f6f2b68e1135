"""The article follows the reference run."""

import shutil

import pandas as pd
import pytest
import typst

from densitypaths import DensityPathsError
from densitypaths.replication.article.build import build_article, sources_checksum


@pytest.fixture
def project(repository, tmp_path):
    for name in ("article", "config", "reference"):
        shutil.copytree(repository / name, tmp_path / name)
    return tmp_path


def edit_inflation_summary(project, column, score, number):
    path = project / "reference" / "inflation_at_risk" / "summary.csv"
    table = pd.read_csv(path)
    table.loc[(table["variant"] == "baseline") & (table["score"] == score), column] = number
    table.to_csv(path, index=False)


def test_the_committed_pdf_comes_from_todays_text_and_reference(repository):
    """If this fails, run `snakemake --cores 1 article`."""
    assert sources_checksum(repository).encode() in (repository / "reference" / "article.pdf").read_bytes()


def test_the_pdf_changes_with_a_number_of_the_reference_and_holds_no_bitmap(project):
    first = build_article(project)
    assert build_article(project) == first
    assert b"/Subtype/Image" not in first.replace(b" ", b"")
    edit_inflation_summary(project, "ratio", "crps", 0.87)
    assert build_article(project) != first


def test_a_reference_that_contradicts_the_text_stops_the_build(project):
    edit_inflation_summary(project, "p_value", "crps", 0.2)
    with pytest.raises(DensityPathsError, match="no longer shows that three of the four inflation gains"):
        build_article(project)


@pytest.mark.parametrize(
    ("call", "printed"),
    [
        ("fixed(0.7, 2)", "0.70"),
        ("fixed(-0.0142, 3)", "\N{MINUS SIGN}0.014"),
        ("fixed(-0.004, 1)", "0.0"),
        ("fixed(9.96, 1)", "10.0"),
        ("percent(0.226)", "23"),
        ("gain(0.7913)", "20.9"),
        ("span((15, 3.38), 1)", "3.4 to 15.0"),
    ],
)
def test_numbers_are_rounded_and_padded(repository, tmp_path, call, printed):
    shutil.copy(repository / "article" / "numbers.typ", tmp_path)
    (tmp_path / "main.typ").write_text(f'#import "numbers.typ": *\n#metadata({call}) <found>')
    assert typst.query(tmp_path / "main.typ", "<found>", field="value", one=True) == f'"{printed}"'
