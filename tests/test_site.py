"""The site's tooling, on a small repository of its own. `make docs` runs it on the real pages."""

import io
import shutil

import pytest
from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace, patch_docutils

SOUND_PAGE = """# Guide

## Step 2: the `--flag`

[Home](../README.md#home), [here](#step-2-the---flag), [a line](../src/code.py#L2), [a folder](../src),
[2.5%](../reference/scores.csv "100*(1-ratio) where score=crps, year=1") and $\\sum_h w_h$.
"""
FAULTS = {
    "[gone](gone.md)": "the repository has no docs/gone.md",
    "[up](../../outside)": "the repository has no ../outside",
    "[heading](../README.md#gone)": "broken anchor ../README.html#gone",
    "[heading](#lost)": "broken anchor #lost",
    "[line](../src/code.py#L30)": "broken anchor ../repository/src/code.py.html#L30",
    "![picture](gone.png)": "image file not readable",
    '<img src="http://127.0.0.1/picture.png">': "fetches http://127.0.0.1/picture.png from the network",
    "$\\nosuch x$": "cannot typeset \\nosuch",
    '[0.5](../reference/scores.csv "ratio where year=2")': "0.5 is now 1.2",
}


@pytest.fixture
def small(tmp_path, repository, monkeypatch):
    monkeypatch.syspath_prepend(repository / "docs/tooling")
    root = tmp_path / "small"
    for folder in ("src", "reference"):
        (root / folder).mkdir(parents=True)
    shutil.copytree(repository / "docs/tooling", root / "docs/tooling")
    shutil.copy(repository / "pyproject.toml", root)
    (root / "README.md").write_text("# Home\n")
    (root / "src/code.py").write_text("one = 1\ntwo = 2\n")
    (root / "reference/scores.csv").write_text("score,year,ratio\ncrps,1,0.975\ncrps,2,1.234\n")
    return root


def built(root, page):
    (root / "docs/guide.md").write_text(page)
    warnings, settings = io.StringIO(), root / "docs/tooling"
    with patch_docutils(settings), docutils_namespace():
        folders = root, settings, root / "site", root / "site/.doctrees"
        app = Sphinx(*folders, "html", status=None, warning=warnings, warningiserror=True)
        app.build()
    return app.statuscode, warnings.getvalue()


def test_a_sound_page_builds_with_its_formulas_and_files(small):
    assert built(small, SOUND_PAGE) == (0, "")
    assert "<math" in (small / "site/docs/guide.html").read_text(encoding="utf-8")
    assert "<td>0.975</td>" in (small / "site/repository/reference/scores.csv.html").read_text(
        encoding="utf-8"
    )
    assert (small / "site/index.html").exists()


def test_a_name_in_a_docstring_links_to_its_entry(small):
    (small / "docs/api.md").write_text("# API")
    assert built(small, "# Guide") == (0, "")
    page = (small / "site/docs/api.html").read_text(encoding="utf-8")
    entry_of_transform = page.split('id="densitypaths.transform"')[1].split('class="py ')[0]
    assert 'href="#densitypaths.read_history"' in entry_of_transform


def test_each_fault_is_named(small):
    status, warnings = built(small, "\n\n".join([SOUND_PAGE, *FAULTS]))
    assert status == 1
    assert [message for message in FAULTS.values() if message not in warnings] == []


def test_a_broken_anchor_alone_fails_the_build(small):
    assert built(small, "# Guide\n\n[heading](#lost)")[0] == 1


def test_quoted_numbers_are_rewritten_in_their_own_style(small):
    from quoted_numbers import BadQuote, refreshed

    page = (
        '[+1.0%](reference/scores.csv "100*(1-ratio) where year=1"), [about 9,999][most], [other][link]\n\n'
        '[most]: reference/scores.csv "1000 * ratio.max() where score=crps"\n'
    )
    text, changes = refreshed(page, small)
    assert text == page.replace("+1.0%", "+2.5%").replace("9,999", "1,234")
    assert len(changes) == 2
    for title, message in [
        ("ratio", "gives 2 numbers"),
        ("ratio where year=3", "gives 0"),
        ("gain", "has no"),
    ]:
        with pytest.raises(BadQuote, match=message):
            refreshed(f'[1](reference/scores.csv "{title}")', small)
