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
SCRIPTS = {
    name: found[1] for name, (_, text) in RULES.items() if (found := re.search(r'"../scripts/(.*)"', text))
}


@pytest.mark.parametrize("name", RULES)
def test_a_rule_says_what_it_is_and_lists_the_code_of_its_own_script(name):
    path, text = RULES[name]
    assert text.startswith('    """')
    if script := SCRIPTS.get(name):
        assert f'code=code("{script}"' in text
        assert Path(script).parent.name == path.stem


def test_every_script_belongs_to_a_rule():
    files = {path.relative_to(WORKFLOW / "scripts").as_posix() for path in WORKFLOW.glob("scripts/**/*.py")}
    assert files == set(SCRIPTS.values())
