"""Self-contained HTML pages. Whatever goes into a template is escaped."""

import base64
from typing import Any

import pandas as pd
from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup


def render(package: str, template: str, /, **values: Any) -> str:
    """Render a template from the package's folder `templates`. It may extend the templates beside this module."""
    loader = ChoiceLoader([PackageLoader(package), PackageLoader("densitypaths.display")])
    environment = Environment(loader=loader, autoescape=True, undefined=StrictUndefined)
    environment.filters.update(png=_data_url, table=_table)
    return environment.get_template(template).render(**values)


def _data_url(image: bytes) -> str:
    return f"data:image/png;base64,{base64.b64encode(image).decode()}"


def _table(table: pd.DataFrame, digits: str = ".4g", **by_column: str) -> Markup:
    """Return the table as HTML. `digits` is the format of the numbers, and `by_column` overrides it."""
    formats = {column: f"{{:{form}}}".format for column, form in by_column.items()}
    return Markup(
        table.to_html(
            index=False, border=0, float_format=f"{{:{digits}}}".format, formatters=formats, na_rep=""
        )
    )
