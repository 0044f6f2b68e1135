"""The probabilities that names such as q05, p5, q2.5, q025, 0.05, 5% and median stand for."""

import re

_LEVEL = re.compile(r"(q|p|quantile)?[ _]?(\d*\.?\d+(?:e-\d+)?) ?(%)?")


def quantile_levels(names: list[str]) -> dict[str, float]:
    """The level of each name that has one."""
    parts = {name: m.groups() for name in names if (m := _LEVEL.fullmatch(name.casefold().replace(",", ".")))}
    # The same digits mean 2.5% in q025, q500, q975 and 25% in q025, q050, q075, so the names are read together.
    padded = all(re.fullmatch(r"0\d\d", digits) for _, digits, _ in parts.values())
    per_cent = any(float(digits) > 1 for _, digits, sign in parts.values() if not sign)
    levels = {}
    for name, (prefix, digits, sign) in parts.items():
        if prefix and not sign and not padded and digits.isdigit() and len(digits) > 2 and digits != "100":
            levels[name] = int(digits) / 10 ** len(digits)
        else:
            levels[name] = float(digits) / (100 if sign or per_cent else 1)
    levels = {name: round(level, 10) for name, level in levels.items() if level <= 1}
    if levels and 0.5 not in levels.values():
        levels |= {name: 0.5 for name in names if name.casefold() == "median"}
    return levels


def around_the_median(levels: dict[str, float]) -> bool:
    return bool(levels) and 0 < min(levels.values()) < 0.5 < max(levels.values()) < 1
