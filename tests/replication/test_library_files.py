import pytest

from densitypaths.replication.library_files import library_files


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
