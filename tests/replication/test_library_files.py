import os
import shutil
from platform import python_version

import numpy as np
import pytest
import yaml

from densitypaths import DensityPathsError
from densitypaths.replication.running.library_files import (
    checksum,
    code_listing,
    library_files,
    require_the_clones_code,
    require_the_listed_code,
)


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
    assert library_files(tmp_path / "script.py", tmp_path) == sorted(tmp_path / name for name in texts)


@pytest.fixture
def listing_of(tmp_path_factory):
    def listing(module="import numpy", table="a,b", date=1):
        root = tmp_path_factory.mktemp("clone")  # a run reads each file once
        for name, text in {
            "job.py": "import densitypaths.m",
            "src/densitypaths/m.py": module,
            "t.csv": table,
        }.items():
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_text(text)
            os.utime(root / name, (date, date))
        return code_listing(root / "job.py", [root / "t.csv"], root)

    return listing


def test_a_listing_follows_content_and_neither_date_nor_place(listing_of):
    assert listing_of() == listing_of(date=2)
    assert len({listing_of(), listing_of(module="import numpy#"), listing_of(table="a,c")}) == 3


def test_a_listing_has_the_versions_of_the_packages_that_the_code_imports(listing_of):
    lines = listing_of("import os, yaml\nfrom numpy import linalg").splitlines()
    assert lines[3:] == [
        f"{np.__version__}  numpy",
        f"{yaml.__version__}  yaml",
        f"{python_version()}  Python",
    ]


def test_every_package_that_the_replication_imports_has_a_version(repository):
    for script in repository.glob("workflow/scripts/*/*.py"):
        assert "absent" not in code_listing(script, [], repository), script


def test_a_job_refuses_other_code_than_it_was_planned_with(repository, tmp_path):
    listing = tmp_path / "listing.txt"
    listing.write_text(
        code_listing(repository / "workflow/scripts/ar_example/ar_example_gains.py", [], repository)
    )
    require_the_listed_code(listing)
    planned = checksum(repository / "src/densitypaths/replication/ar_example/gains.py")
    listing.write_text(listing.read_text().replace(planned, "0" * 64))
    with pytest.raises(DensityPathsError, match=r"differs in replication/ar_example/gains\.py\."):
        require_the_listed_code(listing)


def test_another_clones_package_is_refused_unless_it_is_a_true_copy(repository, tmp_path):
    shutil.copytree(repository / "src", tmp_path / "src", ignore=shutil.ignore_patterns("__pycache__"))
    require_the_clones_code(tmp_path)
    (tmp_path / "src/densitypaths/targets.py").write_text("")
    with pytest.raises(DensityPathsError, match=r"differs from this project's .* in targets\.py\."):
        require_the_clones_code(tmp_path)
