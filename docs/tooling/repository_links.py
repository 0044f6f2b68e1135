"""Links are written as on GitHub. Here they are pointed into the site, which gets a page for each linked file."""

import csv
import html
import posixpath
import shutil
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from docutils import nodes
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer, TextLexer, find_lexer_class_for_filename
from sphinx.application import Sphinx
from sphinx.util import logging

logger = logging.getLogger(__name__)

FOLDER = "repository"
SHOWN_BY_BROWSERS = (".png", ".pdf", ".svg")


def point_into_site(app: Sphinx, tree: nodes.document) -> None:
    page = app.env.docname
    for section in tree.findall(nodes.section):
        if "slug" in section and section["slug"] not in section["ids"]:
            section["ids"].append(section["slug"])  # the heading's anchor on GitHub
    for link in tree.findall(nodes.reference):
        address = urlsplit(link.get("refuri", ""))
        if address.scheme or address.netloc or not address.path:
            continue
        path = posixpath.normpath(posixpath.join(posixpath.dirname(page), unquote(address.path)))
        if path.startswith(("..", "/")) or not Path(app.srcdir, path).exists():
            logger.warning("broken link: the repository has no %s", path, location=link)
            link["refuri"] = "#"
            continue
        if path.endswith(".md") and path.removesuffix(".md") in app.env.found_docs:
            target = path.removesuffix(".md") + ".html"
        else:
            target = _address(path)
            app.env.metadata[page].setdefault("linked_files", []).append(path)
        relative = posixpath.relpath(target, posixpath.dirname(page) or ".")
        link["refuri"] = quote(relative) + (f"#{address.fragment}" if address.fragment else "")


def _address(path: str) -> str:
    return f"{FOLDER}/{path}" + ("" if path.endswith(SHOWN_BY_BROWSERS) else ".html")


def file_pages(app: Sphinx) -> Iterator[tuple[str, dict[str, str], str]]:
    root = Path(app.srcdir)
    waiting = {root / path for page in app.env.metadata.values() for path in page.get("linked_files", [])}
    done = set()
    while waiting:
        done.add(path := waiting.pop())
        name = path.relative_to(root).as_posix()
        if path.is_dir():
            children = sorted(
                child for child in path.iterdir() if not child.name.startswith((".", "__pycache__"))
            )
            waiting.update(set(children) - done)
            body = _listing(path, children)
        else:
            copy = Path(app.outdir, FOLDER, name)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, copy)
            if name.endswith(SHOWN_BY_BROWSERS):
                continue
            body = _table(path) if path.suffix == ".csv" else _numbered_lines(path)
        body = f'<div class="repository-file"><h1>{html.escape(name)}</h1>{body}</div>'
        yield f"{FOLDER}/{name}", {"title": name, "body": body}, "page.html"


def _listing(folder: Path, children: list[Path]) -> str:
    items = []
    for child in children:
        address = _address(f"{folder.name}/{child.name}").removeprefix(f"{FOLDER}/")
        items.append(f'<li><a href="{quote(address)}">{html.escape(child.name)}</a></li>')
    return f"<ul>{''.join(items)}</ul>"


def _table(path: Path) -> str:
    with path.open(encoding="utf-8", newline="") as file:
        rows = [
            "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in row)
            for number, row in enumerate(csv.reader(file))
            for tag in ["td" if number else "th"]
        ]
    table = f'<table class="docutils"><tr>{"</tr><tr>".join(rows)}</tr></table>'
    return f'<p><a href="{quote(path.name)}" download>The file itself</a></p><div class="table-wrapper">{table}</div>'


def _numbered_lines(path: Path) -> str:
    is_workflow = path.suffix == ".smk" or path.name == "Snakefile"
    lexer = PythonLexer if is_workflow else find_lexer_class_for_filename(path.name) or TextLexer
    code = highlight(
        path.read_text(encoding="utf-8"), lexer(), HtmlFormatter(linenos="inline", linespans="L")
    )
    return code.replace('<span id="L-', '<span id="L')  # GitHub's anchors of lines


def setup(app: Sphinx) -> None:
    app.connect("doctree-read", point_into_site)
    app.connect("html-collect-pages", file_pages)
