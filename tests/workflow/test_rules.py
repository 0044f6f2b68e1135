"""A reader can follow each rule by its names."""

import re
from pathlib import Path

import pytest

WORKFLOW = Path(__file__).parents[2] / "workflow"
RULES = {
    name: (path, text)
    for path in sorted(WORKFLOW.glob("rules/*.smk"))
    for name, text in re.findall(r"^rule (\w+):\n((?: .*\n)+)", path.read_text(encoding="utf-8"), re.M)
}
DERIVED_RULES = {
    name: text
    for path in sorted(WORKFLOW.glob("rules/*.smk"))
    for name, text in re.findall(
        r"^use rule \w+ as (\w+) with:\n((?: .*\n)+)", path.read_text(encoding="utf-8"), re.M
    )
}
SCRIPTS = {
    name: found[1] for name, (_, text) in RULES.items() if (found := re.search(r'"../scripts/(.*)"', text))
}


@pytest.mark.parametrize("name", RULES)
def test_a_rule_says_what_it_is_and_lists_the_code_of_its_own_script(name):
    path, text = RULES[name]
    assert text.startswith('    """')
    if script := SCRIPTS.get(name):
        assert re.search(rf'code=code\(\s*"{script}"', text)
        assert Path(script).parent.name == path.stem


@pytest.mark.parametrize("name", [*SCRIPTS, *DERIVED_RULES])
def test_a_rule_keeps_the_records_of_its_jobs_under_its_own_name(name):
    """Two rules under one name would overwrite each other's records."""
    text = DERIVED_RULES.get(name) or RULES[name][1]
    script = re.search(r'code=code\(\s*"(.*?)"', text)[1]
    named = re.search(r'\brule="(\w+)"', text)
    assert name == (named[1] if named else Path(script).stem)


def test_every_script_belongs_to_a_rule():
    files = {path.relative_to(WORKFLOW / "scripts").as_posix() for path in WORKFLOW.glob("scripts/**/*.py")}
    assert files == set(SCRIPTS.values())
