"""Every function, rule and test that docs/paper-map.md names exists."""

import re


def test_the_map_names_what_exists_and_leaves_out_no_equation_or_figure(repository):
    docs = repository / "docs"
    rows = [
        line.split("|")[1:5]
        for line in (docs / "paper-map.md").read_text("utf-8").splitlines()
        if "src/" in line and line[0] == "|"
    ]
    rules = "".join(path.read_text("utf-8") for path in repository.glob("workflow/rules/*.smk"))
    for _, function, rule, test in rows:
        name, path = re.fullmatch(r" \[`(\w+)`\]\((.*)\) ", function).groups()
        assert re.search(rf"^(def |class )?{name}\b", (docs / path).read_text("utf-8"), re.M), name
        for name in re.findall(r"`(\w+)`", rule):
            assert f"rule {name}:" in rules or f'"{name}_' in rules, name
        for words, path in re.findall(r"\[(.*)\]\((.*)\)", test):
            assert f"def test_{words.replace(' ', '_')}(" in (docs / path).read_text("utf-8"), words
    parts, named_rules = ("".join(row[column] for row in rows) for column in (0, 2))
    assert all(f"({number})" in parts for number in range(1, 21))
    assert all(f"`fig{number}`" in named_rules for number in [*(f"{n:02}" for n in range(1, 14)), "A1", "A2"])
