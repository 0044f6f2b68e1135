"""What the columns of a forecaster's files may be called, as `column_key` writes them. The first is the usual name."""

import re

ORIGIN = ("origin", "reference_date", "origin_date", "forecast_date", "forecast_origin")
HORIZON = ("horizon", "h", "step", "lead")
TARGET_DATE = ("target_date", "target_end_date", "target_period")
DATE = ("date", "observation_date", "period", "time_period", *TARGET_DATE)
VALUE = ("value", "observation", "actual", "obs_value")
QUANTILE = ("quantile", "quantile_level", "tau")
DRAW = ("draw", "sample", "draw_id", "sample_id")
LOWER, UPPER = ("lower", "bin_lower", "bin_start"), ("upper", "bin_upper", "bin_end")
PROBABILITY = ("probability", "prob")
HUB_LABELS = ("model_id", "target", "location", "age_group", "scenario_id")
_SKEW = ("skew", "skewness")
# In the order in which they are tried, so that a family comes before those whose columns it may share.
FAMILIES = {
    "skew-t": (
        ("location", "xi", "loc", "mu"),
        ("scale", "omega", "sigma"),
        ("slant", "alpha", "shape"),
        ("dof", "nu", "df"),
    ),
    "two-piece": (
        ("mode",),
        ("sd_left", "sigma_left", "sd1", "sigma1"),
        ("sd_right", "sigma_right", "sd2", "sigma2"),
    ),
    "bank": (("mode",), ("uncertainty",), _SKEW),
    "normal": (("mean", "mu"), ("sd", "std", "stdev", "sigma")),
}
SHAPES = (*_SKEW, *FAMILIES["skew-t"][2], *FAMILIES["skew-t"][3], "kurtosis")
POSITIVE = ("scale", "dof", "sd", "sd_left", "sd_right", "uncertainty")
DRAW_COLUMN = re.compile(r"(draw|sample)[ _]?\d+", re.IGNORECASE)
_LEVEL = re.compile(r"(q|p|quantile)?[ _]?(\d*\.?\d+(?:e-\d+)?) ?(%)?")


def quantile_levels(names: list[str]) -> dict[str, float]:
    """The levels that names such as q05, p5, q2.5, q025, 0.05, 5% and median stand for. Others are left out."""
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
