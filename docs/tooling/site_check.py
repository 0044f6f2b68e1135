"""The built site is checked as a browser would meet it: every link and anchor is there, and nothing is fetched."""

from collections.abc import Iterator
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

from sphinx.application import Sphinx
from sphinx.util import logging

logger = logging.getLogger(__name__)


class Page(HTMLParser):
    def __init__(self, path: Path) -> None:
        super().__init__()
        self.anchors = {""}
        self.addresses: set[tuple[str, str]] = set()  # each with its tag
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag: str, attributes: list[tuple[str, str | None]]) -> None:
        for name, value in attributes:
            if value and name == "id":
                self.anchors.add(value)
            elif value and name in ("href", "src"):
                self.addresses.add((tag, value))


def faults(site: Path) -> Iterator[str]:
    # The copies of the repository's HTML templates are not pages, and have a page of their own beside them.
    paths = [path for path in site.resolve().rglob("*.html") if not path.with_suffix(".html.html").exists()]
    pages = {path: Page(path) for path in sorted(paths)}
    for path, page in pages.items():
        place = path.relative_to(site.resolve())
        for tag, written in sorted(page.addresses):
            address = urlsplit(written)
            target = (path.parent / unquote(address.path)).resolve() if address.path else path
            if address.scheme or address.netloc:
                if tag != "a":
                    yield f"{place}: fetches {written} from the network"
            elif not target.exists():
                yield f"{place}: broken link {written}"
            elif target in pages and unquote(address.fragment) not in pages[target].anchors:
                yield f"{place}: broken anchor {written}"


def check_site(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        for fault in faults(Path(app.outdir)):
            logger.warning(fault)
            app.statuscode = 1


def setup(app: Sphinx) -> None:
    app.connect("build-finished", check_site)
