"""A pytest plugin that offers a quick subset of the tests, and starts the slowest files first."""

# These run Snakemake, run pip, build the package or compile from nothing.
SLOWEST = (
    "tests/workflow/",
    "tests/replication/data/test_downloads.py",
    "tests/test_compiled.py",
    "tests/test_installing.py",
    "tests/test_wheel.py",
)
LONGEST = "tests/workflow/test_workflow.py"


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="run a subset of the tests, in about a minute")


def pytest_collection_modifyitems(config, items):
    if config.getoption("quick"):
        chosen = quick_subset(items)
        config.hook.pytest_deselected(items=[item for item in items if item not in chosen])
        items[:] = [item for item in items if item in chosen]
    # Handed out first, the long files leave the short ones to even out the workers.
    items.sort(key=lambda item: (not item.nodeid.startswith(LONGEST), not item.nodeid.startswith(SLOWEST)))


def quick_subset(items):
    """The first case of each test, outside the slow files."""
    first_cases = {}
    for item in items:
        if not item.nodeid.startswith(SLOWEST):
            first_cases.setdefault(item.nodeid.partition("[")[0], item)
    return set(first_cases.values())
