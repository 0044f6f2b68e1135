"""Apply the roles that the user gives to columns with the option `columns`."""

from collections.abc import Mapping

from densitypaths.arguments import argument
from densitypaths.errors import InputError
from densitypaths.files.grid import column_key
from densitypaths.files.table import Table
from densitypaths.forecaster.reading.schema import names
from densitypaths.forecaster.reading.schema.layouts import (
    Layout,
    draws,
    histogram,
    hub,
    intervals,
    parametric,
    quantiles,
)
from densitypaths.forecaster.reading.schema.layouts.levels import quantile_levels

# Each role has several names, and the user may call it by any of them.
_TIMES = (names.ORIGIN, names.HORIZON, names.DATE, names.VINTAGE)
_DENSITIES = (
    *(quantiles.LEVEL, draws.DRAW, *histogram.COLUMNS),
    *(parameter for family in parametric.FAMILIES for parameter in family.parameters),
)
_OTHERS = (("value",), (names.OBSERVED,), ("median",), ("fold",), (hub.TYPE,), (hub.TYPE_ID,))
_USUAL = list(dict.fromkeys(role[0] for role in (*_TIMES, *_DENSITIES, *_OTHERS)))


def check_roles(roles: Mapping[str, str]) -> None:
    """Refuse an unknown role, or a column with two."""
    for role in roles:
        if not is_role(role):
            raise InputError(
                f"{argument('columns')} has no role {role!r}. The roles are {', '.join(_USUAL)}, a quantile such as "
                "q05, and the end of an interval such as lo80. The role comes first, and then the column's name."
            )
    if len(set(map(column_key, roles.values()))) < len(roles):
        raise InputError(f"{argument('columns')} gives one column two roles.")


def is_role(name: str) -> bool:
    """Return whether this is a role that `columns` accepts, such as origin, q05 or lo80."""
    return bool(_usual_name(name) or quantile_levels([name]) or intervals.end_of(name))


def is_time_role(role: str) -> bool:
    return _usual_name(role) in {time[0] for time in _TIMES}


def of_actuals(roles: Mapping[str, str]) -> dict[str, str]:
    """Return the roles that apply to the actuals too. The forecasts' origin may have the name of the actuals' date."""
    return {role: name for role, name in roles.items() if _usual_name(role) in ("date", "value", "vintage")}


def has_column(table: Table, role: str, name: str) -> bool:
    """Return whether the table has the column that the user named, or the range of columns for draws."""
    return bool(table.find(name) or (_usual_name(role) == "draw" and _column_range(table, name)))


def with_roles(table: Table, roles: Mapping[str, str], date: str) -> Table:
    """Rename the columns that the table has to the usual names of their roles. The role date gets the name `date`."""
    renames: dict[str, str] = {}
    for role, name in roles.items():
        usual = _usual_name(role) or role
        if table.find(name):
            renames[name] = date if usual == "date" else hub.column_for(usual, table)
        elif usual == "draw":
            renames |= {member: f"draw{n}" for n, member in enumerate(_column_range(table, name), start=1)}
    # A column that the user has named takes precedence over one that would have had the role by its name.
    taken = set(map(column_key, renames))
    for role in set(renames.values()):
        rivals = names.DATE if role == date else (role,)
        renames |= {rival: f"{rival} (unused)" for rival in rivals if column_key(rival) not in taken}
    return table.renamed(renames)


def without_effect(table: Table, roles: Mapping[str, str], layout: Layout) -> list[str]:
    """Return the roles in a density that are not used, because the table has a layout that comes first."""
    # `location` is also a label, and `value` may be that of the actuals.
    used = {role[0] for role in (*_TIMES, *_OTHERS)} | {"location", *map(column_key, layout.columns)}
    usual = {role: column_key(hub.column_for(_usual_name(role) or role, table)) for role in roles}
    return [role for role, name in usual.items() if name not in used and f"{name}1" not in used]


def _usual_name(role: str) -> str | None:
    key = column_key(role)
    if key in (*_USUAL, "mu", "sigma"):  # two families share the last two
        return key
    return next((aliases[0] for aliases in (*_TIMES, *_DENSITIES) if key in aliases), None)


def _column_range(table: Table, written: str) -> list[str]:
    """Return the columns from one to another, written FIRST:LAST."""
    first, _, last = written.partition(":")
    ends = [table.names.index(name) for end in (first, last) if (name := table.find(end))]
    return table.names[min(ends) : max(ends) + 1] if len(ends) == 2 else []
