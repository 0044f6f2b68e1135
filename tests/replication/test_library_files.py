import os

import pytest

from densitypaths.replication.running.library_files import library_files, write_listing


@pytest.mark.parametrize(
    "statement",
    [
        "import densitypaths.b.deep",
        "import os, densitypaths.b.deep as other",
        "from densitypaths.b import deep",
        "from densitypaths.b.deep import name",
        "from densitypaths.b.deep import *",
        "from ..b import deep",
        "from ..b.deep import name",
        "def later():\n    from ..b import deep",
        "try:\n    pass\nexcept OSError:\n    from ..b import deep",
    ],
)
def test_every_form_of_import_is_followed(statement, tmp_path):
    texts = {
        "script.py": "from densitypaths.a.first import run",
        "densitypaths/a/first.py": statement,
        "densitypaths/b/__init__.py": "from .offered import name",
        "densitypaths/b/offered.py": "",
        "densitypaths/b/deep.py": "from . import sibling",
        "densitypaths/b/sibling.py": "",
    }
    for name, text in (texts | {"densitypaths/b/unused.py": ""}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert library_files(tmp_path / "script.py", [], tmp_path) == sorted(tmp_path / name for name in texts)


def test_a_listing_changes_with_any_of_its_files_and_is_as_old_as_the_newest(tmp_path):
    listing, written = tmp_path / "code" / "script.txt", []
    for version, text in enumerate(["x = 1", "x = 1", "x = 2"], 1):
        root = tmp_path / str(version)  # a run reads each file once
        root.mkdir()
        for name, content, second in (("a.py", "", 0), ("b.py", text, version)):
            (root / name).write_text(content)
            os.utime(root / name, (second, second))
        write_listing(sorted(root.iterdir()), root, listing)
        written.append((listing.read_text(), listing.stat().st_mtime))
    assert written[0] == written[1] and written[1][1] == 1
    assert written[2][0] != written[1][0] and written[2][1] == 3
