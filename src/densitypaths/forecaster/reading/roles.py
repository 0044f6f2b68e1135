"""Which column is which: as the user says, and for a lone column of dates, as its cells show."""

from collections.abc import Mapping

from densitypaths.arguments import argument
from densitypaths.errors import InputError
from densitypaths.files.grid import column_key
from densitypaths.files.numerals import is_bare_number
from densitypaths.files.table import Table
from densitypaths.forecaster.reading import columns
from densitypaths.forecaster.reading.layouts import (
    draws,
    histogram,
    hub,
    intervals,
    parametric,
    quantiles,
    read_layout,
)
from densitypaths.forecaster.reading.layouts.levels import quantile_levels
from densitypaths.forecaster.reading.time_columns import holds_dates, may_hold_dates

# Each role's names, of which any may be used for it.
_TIMES = (columns.ORIGIN, columns.HORIZON, columns.DATE, columns.VINTAGE)
_DENSITIES = (
    *(quantiles.LEVEL, draws.DRAW, *histogram.COLUMNS),
    *(names for family in parametric.FAMILIES.values() for names in family),
)
_OTHERS = (("value",), (columns.OBSERVED,), ("median",), ("fold",), ("output_type",), ("output_type_id",))
_USUAL = list(dict.fromkeys(names[0] for names in (*_TIMES, *_DENSITIES, *_OTHERS)))


def checked(roles: Mapping[str, str] | None) -> dict[str, str]:
    """As text, since a data frame's column may be named by a number."""
    if not isinstance(roles, Mapping | None):
        raise InputError(f"Give {argument('columns')} like {argument('columns', {'origin': 'made_on'})}.")
    roles = {str(role): str(name) for role, name in (roles or {}).items()}
    for role in roles:
        if not is_role(role):
            raise InputError(
                f"{argument('columns')} has no role {role!r}. The roles are {', '.join(_USUAL)}, a quantile such as "
                "q05, and the end of an interval such as lo80. The role comes first, and then the column's name."
            )
    if len(set(map(column_key, roles.values()))) < len(roles):
        raise InputError(f"{argument('columns')} gives one column two roles.")
    return roles


def is_role(name: str) -> bool:
    return bool(_usual_name(name) or quantile_levels([name]) or intervals.end_of(name))


def is_of_time(role: str) -> bool:
    return _usual_name(role) in {names[0] for names in _TIMES}


def of_actuals(roles: Mapping[str, str]) -> dict[str, str]:
    """The others concern the forecasts alone, whose origin may well be called what the actuals call their date."""
    return {role: name for role, name in roles.items() if _usual_name(role) in ("date", "value", "vintage")}


def with_roles(table: Table, roles: Mapping[str, str], date: str) -> Table:
    """The columns under the names of their roles, where the table has them. `date` is that of the role date."""
    renames: dict[str, str] = {}
    for role, name in roles.items():
        usual = _usual_name(role) or role
        if table.find(name) and usual in ("draw", "quantile") and hub.recognises(table):
            renames[name] = "output_type_id"
        elif table.find(name):
            renames[name] = date if usual == "date" else usual
        elif usual == "draw":
            renames |= {member: f"draw{n}" for n, member in enumerate(_span(table, name), start=1)}
    # What the user has named outranks a column that would have had the role.
    taken = set(map(column_key, renames))
    for role in set(renames.values()):
        rivals = columns.DATE if role == date else (role,)
        renames |= {rival: f"{rival} (unused)" for rival in rivals if column_key(rival) not in taken}
    return table.renamed(renames)


def finds(table: Table, role: str, name: str) -> bool:
    return bool(table.find(name) or (_usual_name(role) == "draw" and _span(table, name)))


def outranked(table: Table, roles: Mapping[str, str]) -> list[str]:
    """Those roles in a density that have no effect, because the table has a layout that comes first."""
    usual = {role: _usual_name(role) or role for role in roles}
    # `location` is also a label, and `value` may be the actuals'.
    elsewhere = {names[0] for names in (*_TIMES, *_OTHERS)} | {"location"}
    if hub.recognises(table):
        elsewhere |= {"draw", "quantile"}  # which name its output_type_id
    if not (parts := [role for role in roles if usual[role] not in elsewhere]):
        return []
    try:
        used = set(map(column_key, read_layout(table.take([0])).read))
    except InputError:  # reported when the whole series is read
        return []
    return [role for role in parts if column_key(usual[role]) not in used and f"{usual[role]}1" not in used]


def with_lone_date(table: Table) -> Table:
    """The only column of dates that has no other role is the date, whatever its name."""
    if table.find(*columns.DATE):
        return table
    known = {table.find(name) for name in (*columns.ORIGIN, *columns.VINTAGE, "realtime_end")}
    dates = [name for name in table.unique_names if name not in known and may_hold_dates(table, name)]
    # A number can pass for a year or an Excel date, so it counts only failing all else, and best in the first column.
    plain = [name for name in dates if not is_bare_number(table.cell(name, 0))]
    first = [name for name in table.names[:1] if name in dates]
    candidates = plain or first or [name for name in dates if holds_dates(table, name)]
    return table.renamed({candidates[0]: "date"}) if len(candidates) == 1 else table


def _usual_name(role: str) -> str | None:
    key = column_key(role)
    if key in (*_USUAL, "mu", "sigma"):  # two families share the last two
        return key
    return next((names[0] for names in (*_TIMES, *_DENSITIES) if key in names), None)


def _span(table: Table, written: str) -> list[str]:
    """The columns from one to another, written FIRST:LAST."""
    first, _, last = written.partition(":")
    ends = [table.names.index(name) for end in (first, last) if (name := table.find(end))]
    return table.names[min(ends) : max(ends) + 1] if len(ends) == 2 else []
