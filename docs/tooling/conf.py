"""Sphinx's settings. The source folder is the repository, so that the README is the home page."""

import sys
from pathlib import Path

import densitypaths

HERE = Path(__file__).parent
sys.path.insert(0, str(HERE))

project = "densitypaths"
release = densitypaths.__version__

extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "generated_pages",
    "formulas",
    "repository_links",
    "site_check",
    "quoted_numbers",
]
root_doc = "README"
include_patterns = ["README.md", "docs/*.md"]
exclude_patterns = [".*", "site", "results", "runs", "resources"]

myst_enable_extensions = ["dollarmath"]
myst_dmath_allow_space = False  # as on GitHub
myst_heading_anchors = 6
myst_all_links_external = True  # repository_links resolves them
highlight_language = "text"
smartquotes = False  # or --flag would become a dash

default_role = "py:obj"  # in a docstring, a public name in backticks becomes a link
autodoc_member_order = "bysource"
autodoc_typehints = "description"
autodoc_typehints_description_target = "documented"
napoleon_google_docstring = False
napoleon_use_ivar = True
napoleon_preprocess_types = True
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"{project} {release}"
html_math_renderer = "mathml"
html_static_path = ["static"]
html_css_files = ["site.css"]
html_show_copyright = False
html_copy_source = False
